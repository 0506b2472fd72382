"""The main window: its layout, its actions, and the work that they start."""
