"""Builds and tests the Windows installer on Linux, with Wine. See docs/install.md."""
