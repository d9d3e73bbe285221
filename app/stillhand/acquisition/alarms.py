"""The laptop's own troubles: disk space and battery."""

import shutil
from pathlib import Path

import psutil

from stillhand.acquisition.messages import Alarm

# Several hours of two sensors at 400 Hz.
LOW_DISK_MB = 500
LOW_BATTERY_PERCENT = 25
CRITICAL_BATTERY_PERCENT = 10


def machine_alarms(folder: Path) -> list[Alarm]:
    return [alarm for alarm in (_disk_alarm(folder), _battery_alarm()) if alarm]


def _disk_alarm(folder: Path) -> Alarm | None:
    try:
        free_mb = shutil.disk_usage(folder).free // 1_000_000
    except OSError:
        message = "The data folder cannot be reached. Reconnect its drive."
        return Alarm(key="disk", severity="critical", message=message)
    if free_mb >= LOW_DISK_MB:
        return None
    message = f"The disk has only {free_mb} MB left. Free some space now."
    return Alarm(key="disk", severity="warning", message=message)


def _battery_alarm() -> Alarm | None:
    try:
        battery = psutil.sensors_battery()
    except (AttributeError, OSError, NotImplementedError):  # the system cannot tell
        return None
    if battery is None or battery.power_plugged or battery.percent > LOW_BATTERY_PERCENT:
        return None
    return Alarm(
        key="battery",
        severity="critical" if battery.percent <= CRITICAL_BATTERY_PERCENT else "warning",
        message=f"The laptop's battery is at {battery.percent:.0f} %. Plug it in.",
    )
