"""Bytes onto wires. Nothing here knows a register map."""
