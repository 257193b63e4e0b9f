"""Drivers for the IS31FL3218, 3224, 3248, 3252 and 3265A. Import the module of your chip."""

__version__ = "1.0.0"
