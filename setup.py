"""Everything is in pyproject.toml; this is for tools that still call setup.py."""

from setuptools import setup

setup()
