"""Several screens, reloads and a network that fails."""

import re

import pytest
from playwright.sync_api import expect

from stillhand.errors import StorageError
from stillhand.store import cases
from tests.support.link import Link
from tests.support.server import eventually
from tests.support.theatre import TheatreScreen, entered, recording_case

A_NUMBER = re.compile(r"^−?\d+$")


@pytest.fixture
def link(server, screens):
    screens.allow("net::ERR_|WebSocket connection")
    with Link(server) as opened:
        yield opened


def clock_s(case):
    return case.results()["recording"]["duration_s"]


def test_screens_stay_in_step_and_a_viewer_has_no_controls(screens, server):
    case = recording_case(server)
    first, second = (TheatreScreen.open(screens, case) for _ in range(2))
    viewer = TheatreScreen.open(screens, case, "viewer")
    first.press("n", "b", "ArrowUp")
    expect(second["current"]).to_have_text("0.5")
    second.press("ArrowUp")
    for screen in (first, viewer):
        expect(screen["current"]).to_have_text("1.0")
        expect(screen.place).to_contain_text("5 mm above target")

    viewer.press("ArrowUp", "z", "h")
    expect(viewer.page.get_by_label("Entries").get_by_role("listitem")).to_have_count(4)
    expect(viewer.page.get_by_role("button", name=re.compile("Step up|Correct"))).to_have_count(0)
    viewer.press("Escape")

    # A side effect begun at one position must not land at the next.
    first.press("s")
    second.press("n")
    expect(first.page.get_by_role("heading", name="Side effect at")).to_be_hidden()
    assert entered(case) == ["position", "baseline", "amplitude", "amplitude", "position"]
    for screen in (first, second):
        screen.page.close()
    viewer.inspect("viewer")


def test_a_dropped_link_greys_the_screen_and_entries_wait_through_a_reload(screens, server, link):
    case = recording_case(server)
    screen = TheatreScreen.open(screens, case, origin=link.url)
    screen.press("n", "b")
    screen.wait_for("Baseline is long enough")
    screen.press("ArrowUp")
    expect(screen["iq"]).to_have_text(A_NUMBER)

    # A reload in the middle of a test comes back to the same place.
    screen.page.reload()
    expect(screen["current"]).to_have_text("0.5")
    expect(screen["iq"]).to_have_text(A_NUMBER)
    expect(screen.place).to_contain_text("5 mm above target")

    link.drop()
    expect(screen.alarm("No connection")).to_be_visible()
    expect(screen["iq"]).to_have_text("–")
    expect(screen.page.get_by_label("Readings")).to_have_css("filter", "grayscale(1)")
    before_s = clock_s(case)
    screen.press("ArrowUp", "2", "ArrowUp", "z")
    pressed_by_s = case.enter("marker")["time_s"]
    expect(screen["saving"]).to_have_text("4 waiting")
    expect(screen["current"]).to_have_text("1.0")
    screen.inspect("unlinked")

    screen.page.goto("about:blank")
    case.wait_for_samples(pressed_by_s + 2)
    assert len(case.events()) == 4
    link.restore()
    screen.page.goto(link.url + case.path)
    screen.wait_until_saved()
    assert entered(case, "amplitude_ma", "rating")[4:] == [
        "amplitude 1.0",
        "rating 2",
        "amplitude 1.5",
        "undo",
    ]
    assert all(before_s - 1 < event["time_s"] <= pressed_by_s for event in case.events()[4:])
    expect(screen["iq"]).to_have_text(A_NUMBER)
    expect(screen.page.get_by_role("alert")).to_have_count(0)


def test_an_entry_whose_answer_is_lost_is_not_shown_as_saved_and_is_stored_once(
    screens, server, link
):
    case = recording_case(server)
    screen = TheatreScreen.open(screens, case, origin=link.url)
    link.lose_answers()
    screen.press("m")
    eventually(case.events)
    expect(screen["saving"]).to_have_text("1 waiting")
    link.restore()
    screen.wait_until_saved()
    assert entered(case) == ["marker"]


def test_a_waiting_entry_that_the_server_refuses_stays_on_screen(screens, server, link):
    case = recording_case(server)
    screen = TheatreScreen.open(screens, case, origin=link.url)
    link.drop()
    screen.press("c")
    screen.page.keyboard.type("Speech slurred\n")
    case.call("POST", "/close")
    link.restore()
    refusal = screen.alarm("Not saved: Note")
    expect(refusal).to_contain_text("The case is closed")
    screen.page.reload()
    expect(refusal).to_contain_text("Speech slurred")
    screen.inspect("refused")
    screen.button("Dismiss").click()
    expect(refusal).to_be_hidden()


def test_while_the_disk_takes_no_entry_the_last_tests_iq_is_not_shown_for_the_next(
    screens, server, monkeypatch
):
    def refuse(*_):
        raise StorageError("The disk is full. Free some space.")

    screens.allow("status of 507")
    case = recording_case(server)
    screen = TheatreScreen.open(screens, case)
    screen.press("n", "b")
    screen.wait_for("Baseline is long enough")
    screen.press("ArrowUp")
    expect(screen["iq"]).to_have_text(A_NUMBER)
    with monkeypatch.context() as patch:
        patch.setattr(cases, "append_events", refuse)
        screen.press("n", "b", "ArrowUp")
        expect(screen.alarm("3 entries wait on this device. The disk is full")).to_be_visible()
        expect(screen["iq"]).to_have_text("–")
    screen.wait_until_saved()
    assert entered(case) == ["position", "baseline", "amplitude"] * 2


def test_a_tablet_that_wakes_takes_a_new_snapshot(screens, server):
    screen = TheatreScreen.open(screens, recording_case(server))
    with screen.page.expect_websocket():
        screen.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    screen.press("m")
    screen.wait_until_saved()


def test_a_case_that_does_not_exist_says_so(screens, server):
    screens.allow("WebSocket connection")
    page = screens.open()
    page.context.add_cookies([server.cookie()])
    page.goto(f"{server.url}/cases/nothing")
    expect(page.get_by_role("heading", name="This case cannot be opened")).to_be_visible()
