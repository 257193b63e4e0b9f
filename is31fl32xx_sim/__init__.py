"""A virtual bench: strict models of the IS31FL32xx chips, and buses to reach them.

The chips are written from the datasheets and see only bytes and pin edges.
"""

from .bench import Bench
from .chips.is31fl3218 import Virtual3218
from .chips.is31fl3224 import Virtual3224
from .chips.is31fl3248 import Virtual3248
from .chips.is31fl3252 import Virtual3252
from .chips.is31fl3265a import Virtual3265A
from .wire import DatasheetViolation, Wire

__all__ = [
    "Bench",
    "DatasheetViolation",
    "Virtual3218",
    "Virtual3224",
    "Virtual3248",
    "Virtual3252",
    "Virtual3265A",
    "Wire",
]
