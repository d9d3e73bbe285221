"""One module per device: a byte parser that needs no port, and its transport."""
