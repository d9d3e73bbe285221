"""Pulses out, and aligning another system's clock."""
