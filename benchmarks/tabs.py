"""Chromium, driven over its bare debugging protocol.

Playwright has the browser copy it every websocket message, which slows what is being timed.
"""

import json
import os
import re
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from websockets.sync.client import ClientConnection, connect

from tests.support.browser import LAPTOP, find_chromium
from tests.support.server import CaseClient, eventually

PROBE = Path(__file__).with_name("probe.js")
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-extensions",
    "--remote-debugging-port=0",
]
TIMEOUT_S = 60


class Browser:
    def __init__(self, socket: ClientConnection) -> None:
        self._socket = socket

    def call(self, method: str, session: str | None = None, **params: Any) -> Any:
        request = {"id": 1, "method": method, "params": params}
        self._socket.send(json.dumps(request | ({"sessionId": session} if session else {})))
        while "id" not in (answer := json.loads(self._socket.recv(TIMEOUT_S))):
            pass
        assert "error" not in answer, answer
        return answer["result"]


class Tab:
    """Signed in, with storage and a cache of its own."""

    def __init__(self, browser: Browser, case: CaseClient, probed: bool = True) -> None:
        self._browser = browser
        self._context = browser.call("Target.createBrowserContext")
        browser.call("Storage.setCookies", cookies=[case.server.cookie()], **self._context)
        target = browser.call("Target.createTarget", url="about:blank", **self._context)
        self._session = browser.call("Target.attachToTarget", flatten=True, **target)["sessionId"]
        self.call("Emulation.setDeviceMetricsOverride", deviceScaleFactor=1, mobile=False, **LAPTOP)
        if probed:
            self.call("Page.enable")
            self.call("Page.addScriptToEvaluateOnNewDocument", source=PROBE.read_text("utf-8"))

    def call(self, method: str, **params: Any) -> Any:
        return self._browser.call(method, self._session, **params)

    def evaluate(self, expression: str) -> Any:
        answer = self.call(
            "Runtime.evaluate", expression=expression, returnByValue=True, awaitPromise=True
        )
        assert "exceptionDetails" not in answer, answer
        return answer["result"].get("value")

    def press(self, key: str) -> None:
        for kind in ("rawKeyDown", "keyUp"):
            self.call("Input.dispatchKeyEvent", type=kind, key=key, code=key)

    def close(self) -> None:
        self._browser.call("Target.disposeBrowserContext", **self._context)


@contextmanager
def chromium() -> Iterator[Browser]:
    as_root = ["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []
    with TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        log = Path(profile) / "log"
        command = [find_chromium(), *FLAGS, *as_root, f"--user-data-dir={profile}", "about:blank"]
        with log.open("w") as errors, subprocess.Popen(command, stderr=errors) as process:
            try:
                url = eventually(lambda: re.search(r"ws://\S+(?=\n)", log.read_text()))[0]
                with connect(url, max_size=None, proxy=None) as socket:
                    yield Browser(socket)
            finally:
                process.terminate()
