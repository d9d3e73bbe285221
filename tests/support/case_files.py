"""A case file of format 1, built from its description and without our writer.

Installations hold such files. When the tables change, teach the import to read this one; never
change it.
"""

import hashlib
import json
import struct
import zipfile
from pathlib import Path

import numpy as np

CASE_ID = "00000000-0000-4000-8000-000000000100"
COUNT = 1500


def format_1_tables():
    return json.loads(Path(__file__).with_name("case_file_format_1.json").read_text("utf-8"))


def sample_blocks(time_s=None):
    """15 s of a 5 Hz tremor that halves at 7.5 s. The second block has a gyroscope."""
    time_s = np.arange(COUNT) / 100 if time_s is None else time_s
    wave = np.where(time_s < 7.5, 0.3, 0.15) * np.sin(2 * np.pi * 5 * time_s)
    acc_g = np.column_stack([0 * wave, 0 * wave, 1 + wave]).astype("<f4")
    data = b""
    for rows, has_gyro in ((slice(0, 1000), False), (slice(1000, COUNT), True)):
        count = len(time_s[rows])
        data += struct.pack("<IB", count, has_gyro) + time_s[rows].astype("<f8").tobytes()
        data += acc_g[rows].tobytes() + bytes(count) + acc_g[rows].tobytes() * has_gyro
    return data


def write_format_1(path, tables=None, samples=None, **manifest_changes):
    members = {
        "tables.json": json.dumps(tables or format_1_tables()).encode(),
        "samples/right_hand.bin": samples or sample_blocks(),
    }
    manifest = {
        "format": "stillhand-case",
        "version": 1,
        "sample_counts": {"right_hand": COUNT},
        "sha256": {name: hashlib.sha256(data).hexdigest() for name, data in members.items()},
    }
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
        archive.writestr("manifest.json", json.dumps(manifest | manifest_changes))
    return path
