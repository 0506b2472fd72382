"""`python -m solver` is the `ridesharing` command."""

import sys

from .cli import main

sys.exit(main())
