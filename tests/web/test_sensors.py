"""Sensors as the server offers and records them."""

import json
import socket
import struct
import time
from contextlib import closing

import numpy as np
import pytest

from stillhand.sensors import ports
from stillhand.sensors.patient import SimulatedPatient
from stillhand.sensors.ports import Port
from stillhand.store.database import Database
from stillhand.store.samples import stored_streams
from tests.support.firmware import EmulatedBoard
from tests.support.server import TIMEOUT_S, eventually
from tests.support.teensy import FakeTeensy

WAVE = np.sin(2 * np.pi * np.arange(20) / 20)[:, None]
FLAT_G = np.array([0.0, 0.0, 1.0])


def stored(case, placement):
    with closing(Database(case.server.folder)) as database:
        return stored_streams(database, case.id)[placement].between(0, 1e9)


def alarms(case, key):
    return [alarm for alarm in case.status()["alarms"] if alarm["key"].startswith(key)]


def offered(server):
    return server.api.get("/sensors").json()


def test_the_real_firmware_records_into_the_real_server(start_server):
    counts = np.round(SimulatedPatient().advance(30).acc_g * 256)
    with EmulatedBoard(counts) as board:
        case = start_server(board.spec).new_case()
        case.record()
        case.wait_for_samples(2.5)
        assert alarms(case, "gravity") == []
        case.stop()
    kept = stored(case, "tested").acc_g * 256
    first = np.flatnonzero((counts[:-1] == kept[0]).all(1) & (counts[1:] == kept[1]).all(1))[0]
    assert (kept == counts[(first + np.arange(len(kept))) % len(counts)]).all()
    assert case.call("GET")["origin"] == "live"


def test_three_limbs_record_at_once_and_a_test_uses_its_hemispheres_limb(start_server):
    with FakeTeensy() as hands, FakeTeensy(100) as foot:
        hands.play(FLAT_G + 0.1 * WAVE, FLAT_G + 0.3 * WAVE, repeat=True)
        foot.play(FLAT_G + 0.2 * WAVE, repeat=True)
        server = start_server(hands.spec, foot.spec)
        case = server.new_case()
        first, second = (sensor["id"] for sensor in offered(server)[:2])
        case.record(
            [
                {"id": first, "placements": ["left_hand", "right_hand"]},
                {"id": second, "placements": ["left_foot", None]},
            ]
        )
        for hemisphere, limb in [("left", "right_hand"), ("right", "left_hand")]:
            case.position(hemisphere=hemisphere)
            with case.socket() as live:
                messages = (json.loads(live.recv(TIMEOUT_S)) for _ in range(1000))
                assert next(m for m in messages if m["type"] == "samples")["placement"] == limb
        eventually(lambda: all(sensor["rate_hz"] for sensor in case.status()["sensors"]))
        foot.unplug()
        (alarm,) = eventually(lambda: [a for a in alarms(case, "sensor") if "unpl" in a["message"]])
        assert alarm["message"].startswith("Left foot: ")
        case.stop()
    for placement, size_g in {"left_hand": 0.1, "right_hand": 0.3, "left_foot": 0.2}.items():
        assert stored(case, placement).acc_g[:, 0].max() == pytest.approx(size_g, abs=0.01)


def test_an_unplugging_raises_an_alarm_is_logged_and_ends_by_itself(start_server):
    with FakeTeensy() as teensy:
        teensy.play(FLAT_G + 0.2 * WAVE, repeat=True)
        case = start_server(teensy.spec).new_case()
        case.record()
        case.wait_for_samples(0.5)
        teensy.unplug()
        assert eventually(lambda: alarms(case, "sensor"))[0]["severity"] == "critical"
        teensy.plug_in()
        eventually(lambda: case.status()["sensors"][0]["rate_hz"] and not alarms(case, "sensor"))
        case.stop()
    log = case.call("GET", "/recording")["log"]
    lost = next(note for note in log if note["state"] == "disconnected")
    before, *_, after = stored(case, "tested").spans
    assert before[1] < lost["time_s"] < after[0]
    assert "unplugged" in lost["message"]


def test_wrong_gravity_warns_until_the_first_baseline(start_server):
    with FakeTeensy() as teensy:
        teensy.play(1.67 * FLAT_G + 0.1 * WAVE, repeat=True)
        case = start_server(teensy.spec).new_case()
        case.record()
        (alarm,) = eventually(lambda: alarms(case, "gravity"))
        assert alarm["severity"] == "warning"
        assert alarm["message"].startswith("Gravity reads 1.7 g on the tested limb")
        case.position()
        case.enter("baseline")
        eventually(lambda: not alarms(case, "gravity"))


def test_a_detected_port_is_offered_by_description_and_serves_one_case(server, monkeypatch):
    with FakeTeensy() as teensy:
        teensy.play(FLAT_G + 0.2 * WAVE, repeat=True)
        found = [Port(teensy.device, "USB Serial", (0x16C0, 0x0483)), Port("/dev/ttyS0", "None")]
        monkeypatch.setattr(ports, "detect_ports", lambda: found)
        detected = {s["kind"]: s for s in offered(server) if s["source"] == "detected"}
        assert [kind for kind, sensor in detected.items() if not sensor["unlikely"]] == ["teensy"]
        assert detected["teensy"]["detail"].startswith("USB Serial (")
        case, other = server.new_case(), server.new_case(pseudonym="P-02")

        def refusal(*ids):
            body = {"sensors": [{"id": sensor_id} for sensor_id in ids]}
            return server.api.post(f"{other.path}/recording", json=body).json()["detail"]

        assert "on one port" in refusal(detected["st"]["id"], detected["teensy"]["id"])
        assert "not on offer" in refusal(teensy.spec)
        case.record([{"id": detected["teensy"]["id"]}])
        assert "recording the case 'P-01'" in refusal(detected["st"]["id"])
        eventually(lambda: case.status()["sensors"][0]["state"] == "streaming")
        case.stop()


def test_only_an_admin_configures_a_sensor_and_it_outlasts_a_restart(server):
    new = {"name": "Theatre 2", "kind": "mqtt", "address": "127.0.0.1:1883"}
    assert server.api.post("/sensors", json=new).status_code == 403
    for wrong in ({"address": "127.0.0.1"}, {"kind": "replay"}, {"name": " "}):
        refused = server.client("admin").post("/sensors", json=new | wrong).json()
        assert [error["field"] for error in refused["errors"]] == list(wrong)
    added = server.client("admin").post("/sensors", json=new).json()
    server.stop()
    server.start()
    assert added in offered(server)
    assert "127.0.0.1" not in json.dumps(offered(server))
    statuses = [server.client("admin").delete(f"/sensors/{added['id']}").status_code for _ in "12"]
    assert statuses == [204, 404]
    assert added not in offered(server)


def test_forwarding_is_off_until_an_admin_sets_it_and_evens_out_bursts(start_server):
    ramp_g = np.repeat(np.arange(-300, 300)[:, None] / 102.4, 3, axis=1)
    with FakeTeensy() as teensy, socket.socket(type=socket.SOCK_DGRAM) as receiver:
        receiver.bind(("127.0.0.1", 0))
        receiver.settimeout(TIMEOUT_S)
        to = {"host": "127.0.0.1", "port": receiver.getsockname()[1]}
        teensy.play(ramp_g, repeat=True, burst_s=0.5)
        server = start_server(teensy.spec)
        admin, path = server.client("admin"), "/sensors/forwarding"
        assert admin.get(path).json() is None
        assert server.api.put(path, json=to).status_code == 403
        assert admin.put(path, json=to | {"host": "not an address"}).status_code == 422
        server.new_case().record(
            [{"id": offered(server)[0]["id"], "placements": ["left_foot", None]}]
        )
        admin.put(path, json=to)
        heard = [(*struct.unpack("<6d", receiver.recv(99)), time.monotonic()) for _ in range(130)]
        assert admin.delete(path).is_success
        assert admin.get(path).json() is None
    time_s, x_g, _, _, placement, origin, heard_s = np.array(heard).T
    assert set(np.round(np.diff(x_g) * 102.4) % 600) == {1}
    assert (np.diff(time_s) > 0).all()
    assert (set(placement), set(origin)) == ({3}, {0})
    # Unpaced, they would come in three lumps.
    assert (np.diff(heard_s) > 0.004).sum() > 10
