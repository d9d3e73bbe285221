"""Profiles, scales, events, tests, AV, AQ and the implant rules."""
