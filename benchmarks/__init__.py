"""Our cost beside that of other LED drivers. Run ``python3 dev.py benchmark``."""
