"""Tremor assessment outside surgery: task protocols, measures of a span, and comparisons."""
