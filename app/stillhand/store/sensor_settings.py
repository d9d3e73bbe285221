"""What admins have set up for the sensors, kept as one document."""

from datetime import datetime
from typing import Any

from pydantic import BaseModel
from sqlalchemy import JSON
from sqlmodel import Field, Session, SQLModel

from stillhand.sensors.calibration import Calibration


class SensorSettingsRow(SQLModel, table=True):
    __tablename__ = "sensor_settings"

    id: int = Field(default=1, primary_key=True)
    body: dict[str, Any] = Field(sa_type=JSON)


class DatedCalibration(BaseModel, frozen=True):
    calibration: Calibration
    made_at: datetime
    made_by: str


class PairedPhone(BaseModel, frozen=True):
    key_hash: str
    until: datetime


class SensorSettings(BaseModel, frozen=True):
    configured: dict[str, str] = {}  # the name of each spec
    calibrations: dict[str, dict[int, DatedCalibration]] = {}  # by identity, then by channel
    forward_to: tuple[str, int] | None = None
    phone: PairedPhone | None = None


def read_sensor_settings(session: Session) -> SensorSettings:
    row = session.get(SensorSettingsRow, 1)
    return SensorSettings.model_validate(row.body if row else {})


def write_sensor_settings(session: Session, settings: SensorSettings) -> None:
    session.merge(SensorSettingsRow(body=settings.model_dump(mode="json")))
