"""Faults of a serial sensor, through pseudo-terminals."""

import errno
import fcntl
import os
from itertools import repeat

import numpy as np
import pytest
import serial

from stillhand.acquisition.reader import SensorReader
from stillhand.sensors import ports
from stillhand.sensors.base import Channel, Sensor, SensorInfo
from stillhand.sensors.ports import Port, find_again
from tests.support.listening import Listening, wait_for
from tests.support.serial_port import PacedPort
from tests.support.teensy import FakeTeensy, teensy_frames

RAMP_G = np.repeat(np.arange(-300, 300)[:, None] / 102.4, 3, axis=1)


def frame_numbers(samples):
    return np.round(samples.acc_g[:, 0] * 102.4 + 300).astype(int)


@pytest.fixture
def teensy():
    with FakeTeensy() as teensy:
        teensy.play(RAMP_G, repeat=True)
        yield teensy


def test_an_unplugged_sensor_resumes_by_itself_and_the_gap_is_as_long_as_it_was_away(teensy):
    with Listening(teensy.spec) as heard:
        heard.wait_for_more(50)
        teensy.unplug()
        heard.wait_for_state("disconnected", "unplugged")
        teensy.plug_in()
        heard.wait_for_more(50)
    kept = heard.kept()
    assert (np.diff(kept.time_s) > 0).all()
    assert kept.time_s[0] >= heard.started_s
    missed = np.diff(frame_numbers(kept)) % len(RAMP_G)
    (gap,) = np.flatnonzero(missed != 1)
    assert np.diff(kept.time_s)[gap] == pytest.approx(missed[gap] * 0.011, abs=0.1)


def test_a_plain_os_error_in_mid_read_is_an_unplugging(teensy, monkeypatch):
    def fail(_):
        raise OSError(errno.EIO, os.strerror(errno.EIO))

    with Listening(teensy.spec) as heard:
        heard.wait_for_state("streaming")
        with monkeypatch.context() as patch:
            patch.setattr(serial.Serial, "in_waiting", property(fail))
            heard.wait_for_state("disconnected", "unplugged")
        heard.wait_for_state("streaming")


def test_a_usb_device_is_followed_to_another_name(teensy, monkeypatch):
    def listed(device, serial_number="123"):
        return Port(device, "USB Serial", (0x16C0, 0x0483), serial_number)

    present = [listed(teensy.device)]
    monkeypatch.setattr(ports, "detect_ports", lambda: list(present))
    with FakeTeensy() as returned, Listening(teensy.spec) as heard:
        heard.wait_for_state("streaming")
        # Another board has taken the old name, and must not be recorded in its place.
        teensy.unplug()
        heard.wait_for_state("disconnected")
        present[:] = []
        teensy.plug_in()
        returned.play([[0.5, 0, 1]], repeat=True)
        present[:] = [listed(teensy.device, "456"), listed(returned.device)]
        wait_for(lambda: heard.shown().acc_g[-1, 2] != heard.shown().acc_g[-1, 0])


def test_of_look_alikes_with_no_serial_number_none_is_guessed_at():
    ours, other, new = (Port(f"COM{n}", "CH340", (0x1A86, 0x7523)) for n in (3, 4, 5))
    assert find_again(ours, [other], [other]) is None
    assert find_again(ours, [other], [other, new]) == new
    assert find_again(ours, [], [other, new]) is None


def test_a_second_reader_is_refused_and_the_first_loses_nothing(teensy):
    with Listening(teensy.spec) as first:
        first.wait_for_state("streaming")
        with Listening(teensy.spec) as second:
            second.wait_for_state("disconnected", "Another program")
            first.wait_for_more(100)
    assert len(second.shown()) == 0
    assert set(np.diff(frame_numbers(first.kept())) % len(RAMP_G)) == {1}


def test_a_real_port_is_barred_to_programs_that_take_no_lock(teensy, monkeypatch):
    def is_barred():
        # Root may open it all the same, so ask the kernel (TIOCGEXCL) instead of trying.
        return any(fcntl.ioctl(watcher, 0x80045440, bytes(4)))

    monkeypatch.setattr(ports, "detect_ports", lambda: [Port(teensy.device, "USB Serial")])
    watcher = os.open(teensy.device, os.O_RDONLY | os.O_NOCTTY)
    with Listening(teensy.spec) as heard:
        heard.wait_for_state("streaming")
        assert is_barred()
    assert not is_barred()
    os.close(watcher)


@pytest.mark.parametrize(
    ("kind", "data"),
    [
        ("teensy", bytes([0x00, 0xF8, 0x80, 0xFE] * 4)),  # as a wrong baud rate looks
        ("st", teensy_frames([[0, 0, 1]])[0]),
        ("stillhand", b"$GPGGA,123519,4807.038,N\r\n"),
    ],
)
def test_a_wrong_device_or_baud_rate_is_named(kind, data):
    with PacedPort(100) as port, Listening(f"{kind}:{port.path}") as heard:
        port.send(repeat(data))
        heard.wait_for_state("silent", "another device, or its baud rate is not 115200")
    assert len(heard.shown()) == 0


def test_a_sensor_too_slow_for_tremor_says_so():
    with FakeTeensy(12) as teensy, Listening(teensy.spec) as heard:
        teensy.play(RAMP_G, repeat=True)
        heard.wait_for_state("streaming", "too few for tremor")


def test_a_file_is_not_a_port(tmp_path):
    (tmp_path / "file").touch()
    with Listening(f"teensy:{tmp_path / 'file'}") as heard:
        heard.wait_for_state("disconnected", "cannot be set up as a serial port")


class Troubled(Sensor):
    """Says nothing for a quarter of a second of case time at each read, and then has a bug."""

    info = SensorInfo("test", "Test", (Channel("Only"),))
    now_s, opened = 0.0, 0

    def open(self):
        self.opened += 1

    def read(self, timeout_s):
        self.now_s += 0.25
        if self.now_s == 3:
            raise ZeroDivisionError
        return []

    def close(self):
        pass


def test_silence_is_told_within_two_seconds_and_no_bug_ends_the_reader():
    sensor, told = Troubled(), []

    class Listener:
        def state_changed(self, status):
            told.append((status.state, sensor.now_s))
            raise ValueError

    reader = SensorReader(sensor, lambda: sensor.now_s, Listener())
    reader.start()
    wait_for(lambda: len(told) > 2)
    reader.stop()
    assert told[:3] == [("silent", 1.25), ("disconnected", 3), ("silent", 4.25)]
    assert sensor.opened == 2
