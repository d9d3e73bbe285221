"""Stillhand. The command line, the HTTP API and the file formats are public; modules are not."""

from importlib.metadata import version

__version__ = version("stillhand")
