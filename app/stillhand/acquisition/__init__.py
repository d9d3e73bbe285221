"""The recording loop: clock, gaps, reconnecting, saving and fan-out."""
