"""`python -m toothstress`."""

import sys

from toothstress.cli import program

sys.exit(program())
