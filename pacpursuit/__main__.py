"""`python -m pacpursuit`."""

import sys

from pacpursuit.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
