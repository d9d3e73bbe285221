import pytest

from stillhand.errors import InvalidInputError
from stillhand.formats.task_file import parse_task_protocol, shipped_task_protocols

CLEAN = """title = "Zürich"
dbs_states = ["on", "off"]

[[tasks]]
name = "Rest"
prompt = "Relax."
duration_s = 12.5
"""


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.replace("\n", "\r\n").encode("utf-16"),
        CLEAN.encode("cp1252"),
        CLEAN.replace("tasks", "Tasks").replace("name", "NAME").replace("off", "Off").encode(),
        CLEAN.replace("12.5", "12,5").replace(" =", "\xa0=").replace('"Rest"', "“Rest”").encode(),
    ],
    ids=["utf-16", "code page", "letter case", "word processor"],
)
def test_however_typed_the_settings_are_the_same(data):
    assert parse_task_protocol(data) == parse_task_protocol(CLEAN.encode())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (CLEAN.replace("12.5", "long"), "line 7"),
        (CLEAN.replace("prompt", "promt"), "Did you mean 'prompt'"),
        (CLEAN.replace('"off"', '"on"'), "same name"),
    ],
)
def test_a_fault_is_named(text, message):
    with pytest.raises(InvalidInputError, match=message):
        parse_task_protocol(text.encode())


def test_the_shipped_task_protocols_follow_the_method():
    states, postural, bilateral, _ = shipped_task_protocols()
    assert (len(states.tasks), states.dbs_states) == (3, ("on", "intermediate", "off"))
    assert [task.duration_s for task in postural.tasks] == [60, 60]
    assert [task.duration_s for task in bilateral.tasks] == [60, 30, 30, 30, 30, 60]
    assert (bilateral.pause_s, bilateral.tasks[2].pace_hz) == (20, 1.5)
