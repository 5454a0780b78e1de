"""`python -m pacpursuit`."""

import sys

from pacpursuit.support.process import current_folder

if __name__ == "__main__":
    current_folder.withhold()
    from pacpursuit.cli.main import main

    sys.exit(main())
