"""Shared by the property tests of the sensors' parsers."""

from hypothesis import settings

quick = settings(max_examples=150, derandomize=True, deadline=None)


def in_chunks(data, size):
    return [data[start : start + size] for start in range(0, len(data), size)]


def rows_g(parser, *chunks):
    """What a one-channel parser makes of the chunks."""
    return [
        row for chunk in chunks for reading in parser.feed(chunk) for row in reading.acc_g.tolist()
    ]
