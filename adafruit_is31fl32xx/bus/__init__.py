"""Bytes onto wires, and the framing of the buses that only one chip has."""
