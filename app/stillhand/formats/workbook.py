"""Sheets of xls, xlsx and ods workbooks, as rows of text."""

import io
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta

from python_calamine import CalamineError, CalamineWorkbook

from stillhand.errors import InvalidInputError
from stillhand.formats import limits

XLS_SIGNATURE = b"\xd0\xcf\x11\xe0"
ZIP_SIGNATURE = b"PK\x03\x04"


def holds_workbook(archive: zipfile.ZipFile) -> bool:
    return bool({"xl/workbook.xml", "xl/workbook.bin", "content.xml"} & set(archive.namelist()))


def read_sheets(data: bytes) -> Iterator[tuple[str, Iterator[list[str]]]]:
    """Each sheet's name and rows. Empty rows are kept, so that row numbers hold."""
    try:
        if data.startswith(ZIP_SIGNATURE):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                size = sum(member.file_size for member in archive.infolist())
            limits.check_size(size, limits.MAX_WORKBOOK_BYTES, "Unpacked, the workbook")
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in workbook.sheet_names:
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield name, ([_as_text(cell) for cell in row] for row in rows)
    except (CalamineError, zipfile.BadZipFile) as error:
        raise InvalidInputError(
            "The workbook is damaged or locked with a password. Open it and save it again as CSV."
        ) from error


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return repr(cell).removesuffix(".0")
    if isinstance(cell, datetime | time):
        return cell.isoformat(timespec="microseconds")
    if isinstance(cell, timedelta):
        return repr(cell.total_seconds())
    return str(cell)
