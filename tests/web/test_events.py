from concurrent.futures import ThreadPoolExecutor
from uuid import uuid4

import pytest

from tests.support.server import ServerThread

PLACE = {"kind": "position", "hemisphere": "left", "trajectory": "central", "depth_mm": -2}


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with ServerThread(tmp_path_factory.mktemp("data")) as shared:
        yield shared


def post(case, **options):
    return case.server.api.post(f"{case.path}/events", **options)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ({"kind": "rating", "rating": "2-"}, "'2-' is not on the scale"),
        ({"kind": "amplitude", "amplitude_ma": 5.5}, "from 0 to 5 mA"),
        ({"kind": "amplitude", "amplitude_ma": -1}, "amplitude_ma must be 0 or more"),
        ({"kind": "amplitude", "amplitude_ma": "NaN"}, "finite number"),
        ({"kind": "amplitude", "amplitude_ma": True}, "where a number belongs"),
        ({"kind": "amplitude"}, "needs amplitude_ma"),
        ({"kind": "amplitude", "amplitude": 1}, "Did you mean 'amplitude_ma'"),
        ({"kind": "baseline", "amplitude_ma": 1}, "takes no amplitude_ma"),
        ({"kind": "side_effect", "effect": " "}, "needs effect"),
        ({"kind": "dance"}, "kind must be 'position'"),
        (PLACE | {"hemisphere": "both"}, "'left' or 'right'"),
        (PLACE | {"depth_mm": 200}, "50 or less"),
        ({"kind": "note", "text": "x" * 10_001}, "10000 characters"),
        ({"kind": "note", "text": "a\0b"}, "NUL"),
        ({"kind": "marker", "time_s": -1}, "0 or more"),
        ({"kind": "marker", "id": "7"}, "must be a UUID"),
        ({"kind": "marker", "author": "someone else"}, "not a known key"),
        ({"kind": "exclude", "time_s": 5, "end_s": 4}, "ends before it starts"),
        ({"kind": "undo", "supersedes": str(uuid4())}, "not in this case"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_event_that_makes_no_sense_is_refused_with_its_cause(server, entry, cause):
    case = server.new_case()
    stored = [case.position(), case.enter("baseline")]
    response = post(case, json=entry)
    assert response.status_code == 422
    assert cause in response.json()["detail"]
    assert case.events() == stored


@pytest.mark.parametrize(
    "body",
    [b"{", b"[]", b"\xff", b'{"kind":"note","text":"\\ud800"}', b'{"kind":"stop","time_s":NaN}'],
)
def test_a_broken_body_is_refused_in_the_same_shape(server, body):
    case = server.new_case()
    response = post(case, content=body, headers={"Content-Type": "application/json"})
    assert response.is_client_error
    assert response.json()["errors"][0]["message"]
    assert case.events() == []


def test_an_amplitude_needs_a_position(server):
    case = server.new_case()
    response = post(case, json={"kind": "amplitude", "amplitude_ma": 1})
    assert (response.status_code, case.events()) == (422, [])
    assert "Enter the position first" in response.json()["detail"]


def test_a_retry_is_stored_once_even_in_a_race_or_after_closing(server):
    case, entry = server.new_case(), PLACE | {"id": str(uuid4())}
    with ThreadPoolExecutor(6) as pool:
        codes = sorted(pool.map(lambda _: post(case, json=entry).status_code, range(6)))
    assert codes == [200] * 5 + [201]
    assert post(case, json=entry | {"depth_mm": 1}).status_code == 409
    case.call("POST", "/close")
    assert [post(case, json=entry).json()] == case.events()


def test_the_server_adds_the_author_the_limb_and_the_levels_spelling(server):
    side = {"hemisphere": "left", "limb": "right_foot", "trajectories": ["medial"]}
    case = server.new_case(plan=[side | {"depths_mm": [0]}])
    position = case.position()
    assert (position["limb"], position["author"]) == ("right_foot", "clinician")
    assert case.position(hemisphere="right")["limb"] == "left_hand"
    case.enter("amplitude", amplitude_ma=1)
    assert [case.enter("rating", rating=typed)["rating"] for typed in ("2,5", 3.0)] == ["2.5", "3"]


def test_a_correction_keeps_the_time_unless_it_gives_one(server):
    case = server.new_case()
    marker = case.enter("marker", time_s=3)
    case.enter("marker", time_s=9)
    assert case.enter("marker", text="again", supersedes=marker["id"])["time_s"] == 3


def test_a_time_that_has_not_come_is_refused_while_recording(server):
    case = server.new_case()
    case.record()
    response = post(case, json={"kind": "marker", "time_s": 5000})
    case.stop()
    assert (response.status_code, response.json()["errors"][0]["field"]) == (422, "time_s")


def test_a_closed_case_is_read_only_until_reopened(server):
    case = server.new_case()
    case.record()
    assert case.call("POST", "/close")["recording"] is False
    assert post(case, json={"kind": "marker"}).status_code == 409
    assert server.api.post(f"{case.path}/recording").status_code == 409
    assert server.api.put(case.path, json={"pseudonym": "Q"}).status_code == 409
    case.call("POST", "/reopen")
    assert post(case, json={"kind": "marker"}).status_code == 201


def test_cases_are_found_by_any_word_in_any_script(server):
    wanted = server.new_case(pseudonym="ΩΜΈΓΑ 100%_'", diagnosis="Dystonic tremor")
    for search, ids in [("ωμέγα dystonic", [wanted.id]), ("%", [wanted.id]), ("' OR 1=1", [])]:
        found = server.api.get("/cases", params={"search": search}).json()
        assert [case["id"] for case in found] == ids


def test_an_unknown_profile_or_case_is_named(server):
    response = server.api.post("/cases", json={"pseudonym": "P", "profile": "centre-2"})
    assert response.status_code == 422
    assert "center-2" in response.json()["detail"]
    assert server.api.get("/cases/nowhere/results").status_code == 404
