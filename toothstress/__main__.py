"""`python -m toothstress`."""

import sys

from toothstress.cli import main

sys.exit(main())
