"""``python -m is31fl32xx_sim SKETCH.py``"""

import sys

from .runner.command import main

if __name__ == "__main__":
    sys.exit(main())
