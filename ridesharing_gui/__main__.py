"""`python -m ridesharing_gui` is the `ridesharing-gui` command. The Start menu's entry uses it."""

import sys

from .command import main

sys.exit(main())
