"""The parts of the Studies window."""
