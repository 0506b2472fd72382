"""Start the window."""

import sys

from ridesharing_gui import main

if __name__ == "__main__":
    sys.exit(main())
