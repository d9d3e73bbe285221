"""Opening a file as tables. Its first bytes say what it is; its extension is not trusted."""

import gzip
import io
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, TYPE_CHECKING

from stillhand.errors import InvalidInputError
from stillhand.formats import limits
from stillhand.formats.recordings.delimited import Opener, open_delimited
from stillhand.formats.recordings.edf import is_edf, open_edf
from stillhand.formats.recordings.table import Table
from stillhand.formats.workbook import XLS_SIGNATURE, ZIP_SIGNATURE, holds_workbook, read_sheets

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

# Told the share of the file that has been read, from 0 to 1.
Progress = Callable[[float], None]

_GZIP_SIGNATURE = b"\x1f\x8b"
_MAX_NESTING = 2
# Measurements shrink about tenfold. What shrinks a thousandfold is refused before it is unpacked.
_MAX_PACKING_RATIO = 500
_RATIO_APPLIES_FROM_BYTES = 200_000_000


@dataclass(frozen=True)
class _Source:
    name: str
    open: Opener
    size_bytes: int  # 0 if unknown
    path: Path | None = None


class _Watched(io.RawIOBase):
    """A stream that reports how many bytes have been read from it."""

    def __init__(self, stream: IO[bytes] | gzip.GzipFile, watch: Callable[[int], None]) -> None:
        self._stream, self._watch, self._count = stream, watch, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        view = memoryview(buffer)
        try:
            data = self._stream.read(len(view))
        except (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile) as error:
            raise _damaged_archive() from error
        view[: len(data)] = data
        self._count += len(data)
        self._watch(self._count)
        return len(data)


def open_tables(path: Path, progress: Progress) -> list[Table]:
    size_bytes = path.stat().st_size
    if not size_bytes:
        raise InvalidInputError("The file is empty. Export the recording again.")
    limits.check_size(size_bytes, limits.MAX_FILE_BYTES, "The file")
    return list(_tables(_Source("", lambda: path.open("rb"), size_bytes, path), progress, 0))


def _tables(source: _Source, progress: Progress, depth: int) -> Iterator[Table]:
    with source.open() as stream:
        start = stream.read(256)
    watched = partial(_open_watched, source, progress)
    if start.startswith((_GZIP_SIGNATURE, ZIP_SIGNATURE)) and depth > _MAX_NESTING:
        raise InvalidInputError("The file is an archive within archives. Unpack it first.")
    if start.startswith(_GZIP_SIGNATURE):
        unpacked = _Source(source.name, partial(_open_gzip, watched, source.size_bytes), 0)
        yield from _tables(unpacked, progress, depth + 1)
    elif start.startswith(ZIP_SIGNATURE):
        yield from _zip_tables(source, progress, depth)
    elif start.startswith(XLS_SIGNATURE):
        yield from _sheet_tables(source)
    elif is_edf(start):
        yield from open_edf(source.name, source.path or _read_whole(source), start)
    elif table := open_delimited(source.name, watched, source.size_bytes):
        yield table


def _zip_tables(source: _Source, progress: Progress, depth: int) -> Iterator[Table]:
    content = source.path or _read_whole(source)
    with _open_zip(content) as archive:
        is_workbook, members = holds_workbook(archive), archive.infolist()
    if is_workbook:
        yield from _sheet_tables(source)
        return
    members = [member for member in members if not _is_clutter(member)]
    if len(members) > limits.MAX_ARCHIVE_MEMBERS:
        raise InvalidInputError(
            f"The archive holds more than the limit of {limits.MAX_ARCHIVE_MEMBERS} files. "
            "Unpack it and choose the recording."
        )
    _check_unpacked(sum(member.file_size for member in members), source.size_bytes)
    for member in members:
        opener = partial(_open_member, content, member)
        yield from _tables(_Source(member.filename, opener, member.file_size), progress, depth + 1)


def _sheet_tables(source: _Source) -> Iterator[Table]:
    for sheet, rows in read_sheets(_read_whole(source)):
        # As text, a sheet also reads well when a whole line of CSV sits in each first cell.
        lines = ("\t".join(" ".join(cell.split()) for cell in row) for row in rows)
        opener = partial(io.BytesIO, "\n".join(lines).encode())
        if table := open_delimited(f"{source.name}/{sheet}".lstrip("/"), opener):
            yield table


def _is_clutter(member: zipfile.ZipInfo) -> bool:
    parts = PurePosixPath(member.filename).parts
    return member.is_dir() or not parts or "__MACOSX" in parts or parts[-1].startswith(".")


def _read_whole(source: _Source) -> bytes:
    what = "The workbook or packed file"
    limits.check_size(source.size_bytes, limits.MAX_WORKBOOK_BYTES, what)
    with source.open() as stream:
        data = stream.read(limits.MAX_WORKBOOK_BYTES + 1)
    limits.check_size(len(data), limits.MAX_WORKBOOK_BYTES, what)
    return data


def _check_unpacked(unpacked_bytes: int, packed_bytes: int) -> None:
    limits.check_size(unpacked_bytes, limits.MAX_UNPACKED_BYTES, "Unpacked, the file")
    if packed_bytes and unpacked_bytes > max(
        _RATIO_APPLIES_FROM_BYTES, _MAX_PACKING_RATIO * packed_bytes
    ):
        raise InvalidInputError(
            f"The file unpacks to more than the limit of {_MAX_PACKING_RATIO} times its size, "
            "which no recording does. Check that it is the right file."
        )


@contextmanager
def _open_watched(source: _Source, progress: Progress) -> Iterator[IO[bytes]]:
    def report(count: int) -> None:
        if source.size_bytes:
            progress(count / source.size_bytes)

    with source.open() as stream:
        yield io.BufferedReader(_Watched(stream, report), 1 << 18)


@contextmanager
def _open_gzip(opener: Opener, packed_bytes: int) -> Iterator[IO[bytes]]:
    with opener() as packed, gzip.GzipFile(fileobj=packed) as stream:
        yield io.BufferedReader(_Watched(stream, lambda n: _check_unpacked(n, packed_bytes)))


@contextmanager
def _open_zip(content: Path | bytes) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(
            io.BytesIO(content) if isinstance(content, bytes) else content
        ) as zip_:
            yield zip_
    except (zipfile.BadZipFile, NotImplementedError) as error:
        raise _damaged_archive() from error


@contextmanager
def _open_member(content: Path | bytes, member: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    if member.flag_bits & 1:
        raise InvalidInputError("The archive is locked with a password. Unpack it first.")
    with _open_zip(content) as archive, archive.open(member) as stream:
        yield io.BufferedReader(_Watched(stream, lambda _: None))


def _damaged_archive() -> InvalidInputError:
    return InvalidInputError("The archive is damaged or cut off. Copy or export it again.")
