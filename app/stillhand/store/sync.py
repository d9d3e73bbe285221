"""Sync outputs, the pulses of each case, and the other system's records laid over it."""

from collections.abc import Iterable
from typing import Any

from sqlalchemy import JSON
from sqlmodel import Field, Session, SQLModel, col, select

from stillhand.sync.pulses import Pulse
from stillhand.sync.results import ImportedRecord


class SyncOutputRow(SQLModel, table=True):
    __tablename__ = "sync_outputs"

    spec: str = Field(primary_key=True)
    name: str


class SyncChoiceRow(SQLModel, table=True):
    """It names hardware of this computer, so it never travels with its case."""

    __tablename__ = "sync_choices"

    case_id: str = Field(primary_key=True, foreign_key="cases.id", ondelete="CASCADE")
    spec: str


class PulseRow(SQLModel, table=True):
    __tablename__ = "sync_pulses"

    id: int | None = Field(default=None, primary_key=True)
    case_id: str = Field(foreign_key="cases.id", ondelete="CASCADE", index=True)
    body: dict[str, Any] = Field(sa_type=JSON)


class AlignmentRow(SQLModel, table=True):
    __tablename__ = "sync_alignments"

    case_id: str = Field(primary_key=True, foreign_key="cases.id", ondelete="CASCADE")
    record_id: str = Field(primary_key=True)
    body: dict[str, Any] = Field(sa_type=JSON)


def append_pulses(session: Session, case_id: str, pulses: Iterable[Pulse]) -> None:
    session.add_all(PulseRow(case_id=case_id, body=p.model_dump(mode="json")) for p in pulses)


def read_pulses(session: Session, case_id: str) -> list[Pulse]:
    query = select(PulseRow).where(PulseRow.case_id == case_id).order_by(col(PulseRow.id))
    return [Pulse.model_validate(row.body) for row in session.exec(query)]


def write_record(session: Session, case_id: str, record: ImportedRecord) -> None:
    body = record.model_dump(mode="json")
    session.merge(AlignmentRow(case_id=case_id, record_id=str(record.id), body=body))


def read_records(session: Session, case_id: str) -> list[ImportedRecord]:
    """Oldest first."""
    rows = session.exec(select(AlignmentRow).where(AlignmentRow.case_id == case_id))
    records = [ImportedRecord.model_validate(row.body) for row in rows]
    return sorted(records, key=lambda record: record.imported_at)
