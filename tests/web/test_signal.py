from tests.support.server import CaseClient
from tests.support.stored_cases import Script, changed_profile

SPAN = {"start_s": 0, "end_s": 14}


def test_the_signal_follows_what_if_and_names_a_wrong_placement(server):
    case = CaseClient(server, Script().test(-2, "CA").store(server.theatre.database))
    assert list(case.call("GET", "/signal", params=SPAN)["filtered"]["channels_g"]) == list("xyz")
    other = case.call("GET", "/signal", params={**SPAN, "method": "magnitude"})
    assert list(other["filtered"]["channels_g"]) == ["magnitude"]
    path = f"{case.path}/signal"
    assert server.api.get(path, params={**SPAN, "placement": "left_foot"}).status_code == 404
    for end_s in ("nan", "inf", -1, 4000):
        assert server.api.get(path, params={**SPAN, "end_s": end_s}).status_code == 422
    assert server.client().get(path, params=SPAN).status_code == 401


def test_a_blinded_case_shows_no_signal_until_it_is_closed(server):
    case_id = Script().test(-2, "CA").store(server.theatre.database, changed_profile(blinded=True))
    case = CaseClient(server, case_id)
    for query in (SPAN, {**SPAN, "window_s": 1}):
        assert server.api.get(f"{case.path}/signal", params=query).status_code == 409
    case.call("POST", "/close")
    assert case.call("GET", "/signal", params=SPAN)["raw"]["time_s"]
