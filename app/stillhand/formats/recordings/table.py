"""What every kind of file is brought to: named columns that can be read in blocks."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np

from stillhand.formats.cells import DecimalMark, parse_number
from stillhand.formats.recordings.options import AmbiguousFileError
from stillhand.tremor.samples import FloatArray

# Turns a cell that is not a plain number into one. Raises ValueError.
Converter = Callable[[str], float]


@dataclass(eq=False)
class Table(ABC):
    name: str  # of the sheet or the member; empty for a file that is one table
    columns: list[str]
    units: list[str]  # from a row of units; empty where there is none
    head: list[list[str]]  # the first rows, each as wide as `columns`
    comments: list[str] = field(default_factory=list)
    decimal: DecimalMark = "."
    notes: list[str] = field(default_factory=list)

    @abstractmethod
    def blocks(self, wanted: Mapping[int, Converter | None]) -> Iterator[FloatArray]:
        """Arrays (rows, len(wanted)), with NaN for an empty cell."""

    def head_values(self, column: int) -> FloatArray:
        """NaN where a cell is no number."""
        return np.array([parse_number(row[column], self.decimal) for row in self.head], float)

    def find_column(self, name: str, option: str) -> int:
        names = [column.casefold() for column in self.columns]
        if name.strip().casefold() in names:
            return names.index(name.strip().casefold())
        if name.strip().isdecimal() and len(name) < 9 and 1 <= int(name) <= len(names):
            return int(name) - 1
        raise AmbiguousFileError(
            f"There is no column “{name}”; the file has {self.column_list()}.",
            "Name or number the columns",
            option,
        )

    def column_list(self) -> str:
        shown = ", ".join(name[:40] for name in self.columns[:12])
        return shown + ", …" * (len(self.columns) > 12)
