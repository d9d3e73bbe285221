"""The stillhand command."""
