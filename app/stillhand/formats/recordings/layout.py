"""Finding the separator, the header and the first row of data in the first lines of a text."""

import csv
import re
from collections import Counter
from dataclasses import dataclass
from statistics import median

from stillhand.errors import InvalidInputError
from stillhand.formats.cells import is_comment, is_missing, parse_clock, parse_number
from stillhand.formats.recordings.clock import EPOCH_FROM_S
from stillhand.formats.recordings.names import axis_groups, unit_of

# None stands for runs of blanks.
_SEPARATORS = ("\t", ";", ",", "|", None)
_MAX_PREAMBLE_LINES = 1000
_LONE_VALUE = re.compile(r"[\d.eE+-]+(?: ?[,;\t]){3,} ?")


@dataclass(frozen=True)
class Layout:
    separator: str | None
    first_line: int  # of data, from 0
    columns: list[str]
    units: list[str]
    comments: list[str]
    rows: list[list[str]]


def split_line(line: str, separator: str | None) -> list[str]:
    if separator is None:
        return [cell.strip('"') for cell in line.split()]
    if separator == ",":
        line = line.removesuffix(";")
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return [line]
    return [cell.strip() for cell in cells]


def find_layout(lines: list[str]) -> Layout | None:
    """None if the lines hold no table of numbers."""
    numeric = [line for line in lines if re.search(r"\d", line) and not is_comment(line)]
    # Beside a faster channel, the axes end early and leave it alone in its rows.
    last_lines = ([line for line in numeric if not _LONE_VALUE.fullmatch(line)] or numeric)[-40:]
    if not last_lines:
        return None
    separator = max(_SEPARATORS, key=lambda candidate: _fit(last_lines, candidate))
    if not _fit(last_lines, separator):
        return None
    rows = [split_line(line, separator) for line in lines]
    usual = min(3, median(_value_count(split_line(line, separator)) for line in last_lines))

    def is_data(index: int) -> bool:
        return _value_count(rows[index]) >= usual and not is_comment(lines[index])

    top = range(min(len(lines), _MAX_PREAMBLE_LINES))
    headers = {index: _header(lines[index], separator) for index in top if not is_data(index)}
    named = [index for index, cells in headers.items() if axis_groups(cells)]
    data = [index for index in range(named[0] if named else 0, len(lines)) if is_data(index)]
    if not data:
        return None
    width = Counter(_width(rows[index]) for index in data).most_common(1)[0][0]
    # Without names to go by, a line of a device's settings could pass for data.
    first = next(index for index in data if named or _width(rows[index]) == width)
    settings = [] if named else _start_and_rate(rows[first : first + 2])
    first += 2 * bool(settings)
    above = [index for index in headers if index < first and any(headers[index])]
    titles = [index for index in named if index < first][-1:] or [
        index for index in above if _width(headers[index]) >= width and not _is_units(rows[index])
    ][-1:]
    names = _qualified(headers, titles[0]) if titles else []
    if separator == "," and names and width >= len(names) + 3 and "." not in lines[first]:
        raise InvalidInputError(
            f"Line {first + 1} has {width} values under {len(names)} column names: commas seem to "
            "part both the columns and the decimals. Export it with semicolons or decimal points."
        )
    if names and width == len(names) + 1 and lines[first].startswith('"1"'):
        names.insert(0, "row")  # R leaves its row names without a heading
    width = max(width, len(names))
    unit_rows = [headers[index] for index in above if _is_units(headers[index])]
    return Layout(
        separator,
        first,
        _distinct(_padded(names, width)),
        _padded(unit_rows[-1] if unit_rows else [], width),
        [lines[index] for index in range(first) if index not in titles] + settings,
        [_padded(rows[index], width) for index in data if index >= first],
    )


def _start_and_rate(rows: list[list[str]]) -> list[str]:
    """Two rows that give each channel the same start, then the same rate; as a comment."""
    if len(rows) < 2 or any(len(row) < 3 or len(set(row)) > 1 for row in rows):
        return []
    is_start = parse_clock(rows[0][0]) or (parse_number(rows[0][0]) or 0) > EPOCH_FROM_S
    return [f"Sampling rate: {rows[1][0]}"] if is_start else []


def _fit(lines: list[str], separator: str | None) -> float:
    """The share of cells that are values, if the separator parts a line at all."""
    shares = []
    for line in lines:
        cells = [cell for cell in split_line(line, separator) if not is_missing(cell)]
        count = _value_count(cells)
        shares.append(count / len(cells) if count >= 2 else 0.0)
    # Blanks also part a date from its time, or follow each comma.
    return median(shares) * (0.7 if separator is None else 1.0)


def _value_count(cells: list[str]) -> int:
    return sum(parse_number(cell) is not None or parse_clock(cell) is not None for cell in cells)


def _width(cells: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(cells) if cell), default=0)


def _padded(cells: list[str], width: int) -> list[str]:
    return (cells + [""] * width)[:width]


def _header(line: str, separator: str | None) -> list[str]:
    line = re.sub(r"^ *(?:#+|//|%) *(?=\w\w|[^\W\d])", "", line)
    line = re.sub(r"^;?(?:headers?|columns|fields)\s*[:,]\s*", "", line, flags=re.IGNORECASE)
    if separator is not None:
        cells = split_line(line, separator)
        return cells[: _width(cells)]
    if re.search(r"\S {2,}\S", line) and not re.search(r"\b[xyz] [xyz]\b", line, re.IGNORECASE):
        return re.split(r" {2,}|\t", line.strip())
    return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+(?: [(\[][^)\]]*[)\]])?', line)]


def _is_units(cells: list[str]) -> bool:
    return sum(unit_of(cell) is not None for cell in cells) >= 3


def _qualified(headers: dict[int, list[str]], index: int) -> list[str]:
    """Names that repeat, such as X, Y, Z, X, Y, Z, take the title in the row above them."""
    names, titles = headers[index], headers.get(index - 1, [])
    if len(set(names)) == len(names) or sum(map(bool, titles)) < 2:
        return list(names)
    qualified, title = [], ""
    for name, above in zip(names, _padded(titles, len(names)), strict=True):
        title = above or title
        qualified.append(f"{title} {name}".strip())
    return qualified


def _distinct(names: list[str]) -> list[str]:
    seen: Counter[str] = Counter()
    distinct = []
    for number, name in enumerate(names, 1):
        seen[name] += 1
        repeat = f" #{seen[name]}" if seen[name] > 1 else ""
        distinct.append(name + repeat if name else f"column {number}")
    return distinct
