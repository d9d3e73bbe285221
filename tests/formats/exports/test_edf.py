from dataclasses import dataclass

import edfio
import numpy as np
import pyedflib
import pytest

from stillhand.formats.recordings import read_recording
from tests.support.exports import LONG_NOTE, event, export, store_case, times, tremor


@dataclass
class ReadBack:
    signals: dict
    headers: dict
    notes: list  # onset, duration, text


def read_back(path):
    """By EDFlib, which refuses a file that departs from the standard."""
    with pyedflib.EdfReader(str(path)) as reader:
        labels = reader.getSignalLabels()
        return ReadBack(
            {label: reader.readSignal(n) for n, label in enumerate(labels)},
            dict(zip(labels, reader.getSignalHeaders(), strict=True)),
            list(zip(*(column.tolist() for column in reader.readAnnotations()), strict=True)),
        )


@pytest.fixture(scope="module")
def path(shared, awkward):
    return export(shared, awkward.case, "edf")


@pytest.fixture(scope="module")
def edf(path):
    return read_back(path)


def test_even_samples_come_back_within_one_step(shared):
    samples = tremor(times(0, 130, 400), gyro=True)
    path = export(shared, store_case(shared, [("tested", samples)]), "edf")
    edf = read_back(path)
    for n, axis in enumerate("XYZ"):
        assert np.abs(edf.signals[f"Acc {axis}"] - samples.acc_g[:, n]).max() < 4 / 32767
        assert np.abs(edf.signals[f"Gyr {axis}"] - samples.gyro_dps[:, n]).max() < 250 / 32767
    assert edf.signals["Valid"].all()
    assert edf.notes == []


def test_a_drifting_rate_keeps_the_tremor_on_the_clock_of_the_events(edf):
    assert edf.headers["Acc X right hand"]["sample_frequency"] == 200
    time_s = times(90.5, 96.5, 200)
    signal_g = edf.signals["Acc X right hand"][18_100:19_300]
    assert np.abs(signal_g - 0.2 * np.sin(2 * np.pi * 5 * time_s)).max() < 0.01


def test_the_amplitude_is_a_channel(edf):
    amplitude_ma = edf.signals["Amplitude"][:6000].round(9)
    changes = np.flatnonzero(np.diff(amplitude_ma)) + 1
    assert (changes / 200).tolist() == [7, 13, 19, 25]
    assert amplitude_ma[changes].tolist() == [1, 2, 3, 0]


def test_a_gap_is_marked_three_ways(edf):
    for limb, rate_hz in (("right hand", 200), ("left hand", 104)):
        is_lost = edf.signals[f"Valid {limb}"] == 0
        marked = np.zeros(len(is_lost), bool)
        gaps = [note for note in edf.notes if note[2] == f"BAD_gap {limb}: no data"]
        for onset_s, duration_s, _ in gaps:
            marked[round(onset_s * rate_hz) : round((onset_s + duration_s) * rate_hz)] = True
        assert is_lost.sum() > 19 * rate_hz
        assert np.array_equal(marked, is_lost)
        assert np.array_equal(edf.signals[f"Acc Z {limb}"] < -3.9, is_lost)
    assert 8 <= edf.signals["Clip right hand"].sum() <= 12


def test_events_are_annotations_and_a_long_note_is_whole(edf):
    assert {
        (0, -1, "Position left central, 2 mm above target"),
        (11, -1, "Rating 2-"),
        (20, -1, "Side effect N/A at 2.0 mA"),
        (67.5, 4.75, "Excluded 4.8 s: arm held"),
    } <= set(edf.notes)
    assert not any("dysarthria" in text for _, _, text in edf.notes)
    parts = [text.removeprefix("...") for onset_s, _, text in edf.notes if onset_s == 99]
    assert "".join(parts) == f"Note: {LONG_NOTE.strip()}"


def test_the_header_says_replayed_and_gives_no_date(path, edf, awkward):
    other = edfio.read_edf(path)
    assert other.local_recording_identification.startswith("Startdate X ")
    assert "REPLAYED" in other.recording.additional
    assert other.patient.code == f"1-{awkward.case.id[:8]}"
    assert len(other.annotations) == len(edf.notes)
    assert any(text.startswith("REPLAYED.") for _, _, text in edf.notes)


def test_a_gap_of_days_is_cut_short_and_says_so(shared):
    parts = [("tested", tremor(times(0, 20))), ("tested", tremor(times(300_000, 300_020)))]
    log = [event(time_s, "marker") for time_s in (10, 9e4, 300_010)]
    path = export(shared, store_case(shared, parts, log), "edf")
    edf = read_back(path)
    assert len(edf.signals["Valid"]) == 5000
    assert edf.notes == [
        (10, -1, "Marker"),
        (20, 10, "BAD_gap: no data"),
        (
            25,
            -1,
            "Break: 299970 s without data are cut out. From here, case time = file time + 299970 s",
        ),
        (25, -1, "Marker (case time 90000.000 s)"),
        (40, -1, "Marker"),
    ]
    assert read_recording(path).samples.spans == [
        (0, pytest.approx(19.99)),
        (30, pytest.approx(49.99)),
    ]


def test_a_sensor_change_keeps_both_parts(shared):
    parts = [tremor(times(0, 5, 50), 9, gyro=True), tremor(times(6, 10, 400))]
    edf = read_back(export(shared, store_case(shared, [("tested", p) for p in parts]), "edf"))
    assert edf.signals["Acc X"][:1900].max() == pytest.approx(9, abs=0.05)
    assert edf.signals["Acc X"][2400:] == pytest.approx(parts[1].acc_g[:, 0], abs=1e-3)
    assert [note[2] for note in edf.notes] == ["BAD_gap: no data", "No gyroscope"]
