"""Delays as Chromium shows them, and the time it takes to open a review."""

import json
import time
from pathlib import Path
from statistics import median

from playwright.sync_api import Browser, Page

from benchmarks.report import delays, figure
from benchmarks.rig import frame_number, recording
from tests.support.browser import LAPTOP
from tests.support.server import CaseClient, ServerProcess

PROBE = Path(__file__).with_name("probe.js")
TRACE_S = 30
PRESSES = 60


def signed_in_page(browser: Browser, case: CaseClient) -> Page:
    context = browser.new_context(viewport=LAPTOP)
    context.add_cookies([case.server.cookie()])
    return context.new_page()


def _theatre(browser: Browser, case: CaseClient) -> Page:
    page = signed_in_page(browser, case)
    page.add_init_script(path=PROBE)
    page.goto(case.server.url + case.path)
    page.locator(".readout.current").wait_for()
    time.sleep(3)
    return page


def measure(browser: Browser, folder: Path, case_id: str | None) -> None:
    with recording(folder, case_id) as (case, teensy):
        first = _theatre(browser, case)
        first.evaluate("probe.drawn = []")
        time.sleep(TRACE_S)
        drawn_s = [
            at_s - teensy.written_s[frame_number(acc_g)]
            for at_s, messages in first.evaluate("probe.drawn")
            for text in messages
            for acc_g in json.loads(text)["acc_g"]
        ]
        delays("Serial byte to drawn frame", drawn_s, {95: 50})

        second = _theatre(browser, case)
        second.evaluate("probe.shown = []")
        for press in range(PRESSES):
            first.keyboard.press("ArrowUp" if press % 10 < 5 else "ArrowDown")
            time.sleep(0.7)
        pairs = zip(first.evaluate("probe.pressed"), second.evaluate("probe.shown"), strict=True)
        shown_s = [shown - pressed for pressed, shown in pairs]
        delays("Key to committed and shown on a second screen", shown_s, {95: 50})
        first.context.close()
        second.context.close()


def open_review(browser: Browser, folder: Path, case_id: str) -> None:
    """Each time on a newly started server, and in a browser with an empty cache."""
    times_s = []
    for _ in range(5):
        with ServerProcess(folder, []) as server:
            case = CaseClient(server, case_id)
            page = signed_in_page(browser, case)
            time.sleep(1)
            page.add_init_script(path=PROBE)
            started_s = time.time()
            page.goto(f"{server.url}{case.path}/review", wait_until="commit")
            # The page notes the time itself: Playwright looks only every half second.
            times_s.append(page.evaluate("probe.reviewShown") - started_s)
            page.context.close()
    value = f"median {median(times_s):.2f} s, worst {max(times_s):.2f} s"
    figure("Opening the review", value, "1 s", max(times_s) <= 1)
