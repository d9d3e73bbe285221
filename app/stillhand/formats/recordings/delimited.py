"""Tables of delimited text, read a block at a time so that a long file is never held whole."""

import io
import math
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from typing import IO

import numpy as np

from stillhand.errors import InvalidInputError
from stillhand.formats import limits
from stillhand.formats.cells import find_decimal_mark, is_comment, is_missing, parse_number
from stillhand.formats.recordings.layout import Layout, find_layout, split_line
from stillhand.formats.recordings.logs import Log, find_log
from stillhand.formats.recordings.table import Converter, Table
from stillhand.formats.text import detect_encoding
from stillhand.tremor.samples import FloatArray

Opener = Callable[[], AbstractContextManager[IO[bytes]]]

_HEAD_BYTES = 256_000
_HEAD_LINES = 2000
_BLOCK_CHARS = 1_000_000


@dataclass(eq=False, kw_only=True)
class DelimitedTable(Table):
    opener: Opener
    encoding: str
    layout: Layout
    estimated_rows: float
    log: Log | None

    def blocks(self, wanted: Mapping[int, Converter | None]) -> Iterator[FloatArray]:
        limits.check_rows(self.estimated_rows / 2)
        with self.opener() as stream:
            text = io.TextIOWrapper(stream, self.encoding, errors="replace")
            for _ in range(self.layout.first_line):
                text.readline()
            line_number = self.layout.first_line + 1
            while block := text.read(_BLOCK_CHARS):
                rest = text.readline(_BLOCK_CHARS)
                if len(rest) == _BLOCK_CHARS:
                    raise InvalidInputError(
                        f"A line after line {line_number} does not end: the file is damaged. "
                        "Export it again."
                    )
                block += rest
                if self.log:
                    block = "\n".join(map(self.log.rewrite, block.split("\n")))
                try:
                    yield self._read_clean(block, wanted)
                except ValueError:
                    yield self._read_untidy(block, wanted, line_number)
                line_number += block.count("\n")
                limits.check_rows(line_number / 2)

    def _read_clean(self, block: str, wanted: Mapping[int, Converter | None]) -> FloatArray:
        """Ten times as fast as `_read_untidy`. Raises ValueError at anything irregular."""
        separator = self.layout.separator
        if self.decimal == ",":
            if separator == "," or ("." in block and not any(wanted.values())):
                raise ValueError("quoted decimal commas, or points between thousands")
            block = block.replace(",", ".")
        lines = block.split("\n")
        with warnings.catch_warnings(action="ignore"):
            values = np.loadtxt(
                lines,
                delimiter=separator,
                usecols=list(wanted),
                converters={column: read for column, read in wanted.items() if read},
                quotechar='"',
                comments=None,
                ndmin=2,
            )
        if separator and block.count(separator) != len(values) * lines[0].count(separator):
            raise ValueError("rows of unequal length")
        return values

    def _read_untidy(
        self, block: str, wanted: Mapping[int, Converter | None], first_number: int
    ) -> FloatArray:
        rows = []
        for number, line in enumerate(block.split("\n"), first_number):
            cells = split_line(line.strip("\0\x1a\ufeff"), self.layout.separator)
            if not any(cells) or is_comment(line):
                continue
            surplus = any(cells[len(self.columns) :])
            cells += [""] * (len(self.columns) - len(cells))
            row = {column: self._value(cells[column], read) for column, read in wanted.items()}
            unread = [column for column, value in row.items() if value is None]
            plain = [row[column] for column, read in wanted.items() if read is None]
            if unread and all(value is None or math.isnan(value) for value in plain):
                continue  # a repeated header, or a closing remark
            if unread:
                raise InvalidInputError(
                    f"Line {number} has “{cells[unread[0]][:40]}” in column "
                    f"“{self.columns[unread[0]]}”, which is not a number. Correct or empty it."
                )
            if surplus and parse_number(cells[len(self.columns)]) is not None:
                raise InvalidInputError(
                    f"Line {number} has more values than the {len(self.columns)} columns of the "
                    "table. Correct the line or delete it."
                )
            rows.append(list(row.values()))
        return np.array(rows, dtype=np.float64).reshape(len(rows), len(wanted))

    def _value(self, cell: str, read: Converter | None) -> float | None:
        try:
            if read is not None:
                return read(cell)
            if self.decimal == ".":
                return float(cell)
        except ValueError:
            pass
        if is_missing(cell):
            return math.nan
        return None if read else parse_number(cell, self.decimal)


def open_delimited(name: str, opener: Opener, size_bytes: int = 0) -> DelimitedTable | None:
    """None if the text holds no table of numbers."""
    with opener() as stream:
        start = stream.read(_HEAD_BYTES)
    encoding = detect_encoding(start)
    lines = io.TextIOWrapper(io.BytesIO(start), encoding, errors="replace").read().split("\n")
    if len(start) == _HEAD_BYTES:
        lines.pop()
    head = [line.strip("\ufeff") for line in lines[:_HEAD_LINES]]
    if log := find_log(head):
        head = [log.header, *map(log.rewrite, head)]
    layout = find_layout(head)
    if layout is None:
        return None
    if log:
        layout = replace(layout, first_line=layout.first_line - 1)
    return DelimitedTable(
        name,
        layout.columns,
        layout.units,
        layout.rows,
        layout.comments,
        find_decimal_mark(
            cell for row in layout.rows[:: len(layout.rows) // 200 + 1] for cell in row
        ),
        opener=opener,
        encoding=encoding,
        layout=layout,
        estimated_rows=len(lines) * size_bytes / len(start),
        log=log,
    )
