import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stillhand.sensors.mqtt_messages import HandParser, parse_message
from tests.support.broker import Broker, FakeHands
from tests.support.listening import Listening, wait_for
from tests.support.parsing import quick, rows_g

MOTION_G = np.array([0.1, -0.2, 0.97]) + np.random.default_rng(0).normal(0, 0.3, (60, 3))


def message(x, y, z):
    return json.dumps({"xleft": x, "yleft": y, "zleft": z}).encode()


@pytest.mark.parametrize("units_per_g", [1, 9.80665, 256, 1000])
@pytest.mark.parametrize("form", ["numbers", "text", "lists"])
def test_the_unit_is_found_from_gravity_in_any_form(units_per_g, form):
    values = MOTION_G * units_per_g
    messages = {
        "numbers": [message(*row) for row in values],
        "text": [message(*map(str, row)) for row in values],
        "lists": [message(*part.T.tolist()) for part in np.split(values, 12)],
    }[form]
    assert np.array(rows_g(HandParser(1, "left"), *messages)) == pytest.approx(MOTION_G)


anything = st.recursive(
    st.none() | st.booleans() | st.floats() | st.integers() | st.text("1.e-x", max_size=4),
    st.lists,
    max_leaves=4,
)


@quick
@given(st.binary(max_size=40) | st.builds(message, anything, anything, anything))
def test_any_message_gives_finite_triples_or_nothing(payload):
    values = parse_message(payload, "left")
    assert values is None or (values.shape[1:] == (3,) and np.isfinite(values).all())


@pytest.mark.parametrize(
    "payload",
    [b"[1]", b"[" * 50_000, message(1, None, 1), message("nan", 0, 1), message([1, 2], [1], [1])],
    ids=range(5),
)
def test_a_bad_message_is_dropped_and_named(payload):
    parser = HandParser(1, "left")
    assert parser.feed(payload) == []
    assert "xleft, yleft, zleft" in parser.problem


def test_values_without_gravity_are_not_believed_nor_kept():
    parser = HandParser(1, "left")
    assert rows_g(parser, *[message(0, 0, 0)] * 500) == []
    assert "gravity" in parser.problem
    assert len(parser._waiting) < 50


def test_an_axis_stuck_at_the_end_of_a_range_is_clipped():
    z = [1.0] * 40 + [1.99, 2.044, 2.044, 1.5]
    (reading,) = HandParser(1, "left").feed(message([0] * 44, [0] * 44, z))
    assert np.flatnonzero(reading.clipped).tolist() == [42]


def test_both_hands_are_started_recorded_through_a_broker_restart_and_stopped(tmp_path):
    with Broker(tmp_path) as broker, FakeHands(broker) as hands:
        with Listening(broker.spec) as heard:
            heard.wait_for_more(90, channel=1)
            broker.stop()
            heard.wait_for_state("disconnected", "broker cannot be reached")
            broker.start()
            heard.wait_for_more(90)
            hands.sides = ["right"]
            heard.wait_for_state("streaming", "No samples come from: Left hand")
        wait_for(lambda: hands.orders[-1] == b"OFF")
    assert heard.kept(0).acc_g[:, 0] == pytest.approx(1 / 9.80665)
    assert heard.kept(1).acc_g[:, 0] == pytest.approx(-1 / 9.80665)
    assert len(heard.kept(0).spans) >= 2


def test_a_broker_that_wants_a_password_says_so(tmp_path):
    with Broker(tmp_path, anonymous=False) as broker, Listening(broker.spec) as heard:
        heard.wait_for_state("disconnected", "refused the connection")
