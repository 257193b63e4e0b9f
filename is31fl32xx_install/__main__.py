"""``python -m is31fl32xx_install``."""

import sys

from .command import main

sys.exit(main())
