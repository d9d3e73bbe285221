"""Reads another system's record, by its content and whatever its name."""

from collections.abc import Sequence
from pathlib import Path

from stillhand.formats.limits import check_size
from stillhand.protocol.timeline import Timeline
from stillhand.sync.alignment import Aligner
from stillhand.sync.nex_file import SUFFIXES, read_nex
from stillhand.sync.pulses import Pulse
from stillhand.sync.record import OtherRecord
from stillhand.sync.results import Alignment
from stillhand.sync.table_file import MAX_TABLE_BYTES, read_table
from stillhand.sync.table_record import record_from

MAX_RECORD_BYTES = 2_000_000_000


def read_record(scratch: Path) -> OtherRecord:
    """`scratch` is a copy that may be renamed. It must last as long as the record is used."""
    with scratch.open("rb") as file:
        suffix = SUFFIXES.get(file.read(4))
    if suffix:
        return read_nex(scratch.replace(scratch.with_suffix(suffix)))
    check_size(scratch.stat().st_size, MAX_TABLE_BYTES, "The table")
    return record_from(read_table(scratch.read_bytes()))


def align_file(
    scratch: Path,
    timeline: Timeline,
    pulses: Sequence[Pulse],
    starts_s: Sequence[float] = (),
    channel: str | None = None,
    amplitude_channel: str | None = None,
) -> Alignment:
    record = read_record(scratch)
    return Aligner(record, timeline, pulses, starts_s, channel, amplitude_channel).align()
