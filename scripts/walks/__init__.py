"""Follows the manual's walks in the real window. Each walk is a module, named as its page is."""
