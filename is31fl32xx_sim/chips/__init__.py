"""The virtual chips, one module each, and the parts that they share."""
