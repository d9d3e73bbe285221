"""Delays as Chromium shows them, and the time it takes to open a review."""

import time
from pathlib import Path
from statistics import median

from benchmarks.report import delays, figure, withheld
from benchmarks.rig import recording
from benchmarks.tabs import Browser, Tab
from tests.support.server import CaseClient, ServerProcess

TRACE_S = 30
PRESSES = 100


def _theatre(browser: Browser, case: CaseClient) -> Tab:
    page = Tab(browser, case)
    page.call("Page.navigate", url=case.server.url + case.path)
    page.evaluate("probe.firstShown")
    time.sleep(3)
    return page


def measure(browser: Browser, folder: Path, case_id: str | None) -> None:
    with recording(folder, case_id) as (case, teensy):
        first = _theatre(browser, case)
        first.evaluate("probe.drawn = []")
        time.sleep(TRACE_S)
        drawn = [(at_s, text) for at_s, texts in first.evaluate("probe.drawn") for text in texts]
        delays("Serial byte to drawn frame", teensy.delays_s(drawn), {95: 50})

        second = _theatre(browser, case)
        second.evaluate("probe.shown = []")
        for press in range(PRESSES):
            first.press("ArrowUp" if press % 10 < 5 else "ArrowDown")
            time.sleep(0.7)
        pairs = zip(first.evaluate("probe.pressed"), second.evaluate("probe.shown"), strict=True)
        shown_s = [shown - pressed for pressed, shown in pairs]
        delays("Key to committed and shown on a second screen", shown_s, {95: 50})
        second.close()

        reloads_s = []
        for _ in range(5):
            reloads_s.append(_seconds_to_show(first, case.server.url + case.path))
            time.sleep(2)
        _time_to_show("Reloading the theatre screen", reloads_s)
        first.close()
    withheld()


def _seconds_to_show(page: Tab, url: str) -> float:
    started_s = time.time()
    page.call("Page.navigate", url=url)
    return page.evaluate("probe.firstShown") - started_s


def _time_to_show(name: str, times_s: list[float]) -> None:
    value = f"median {median(times_s):.2f} s, worst {max(times_s):.2f} s"
    figure(name, value, "1 s", max(times_s) <= 1)


def open_review(browser: Browser, folder: Path, case_id: str) -> None:
    """Each time on a newly started server, and in a browser with an empty cache."""
    times_s = []
    for _ in range(5):
        with ServerProcess(folder, []) as server:
            case = CaseClient(server, case_id)
            page = Tab(browser, case)
            time.sleep(1)
            times_s.append(_seconds_to_show(page, f"{server.url}{case.path}/review"))
            page.close()
    _time_to_show("Opening the review", times_s)
    withheld()
