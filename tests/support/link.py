"""The network between a browser and a test's own server, which the test can break."""

import socket
import threading
from contextlib import suppress


class Link:
    """Browsers go to `url`. A broken link swallows bytes and closes nothing, as Wi-Fi does."""

    def __init__(self, server):
        self._port = server.port
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.url = f"http://127.0.0.1:{self._listener.getsockname()[1]}"
        self._passing = {"requests", "answers"}
        self._sockets = []
        threading.Thread(target=self._accept, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._hang_up([self._listener, *self._sockets])

    def drop(self):
        self._passing = set()

    def lose_answers(self):
        self._passing = {"requests"}

    def restore(self):
        """Connections that lost bytes are of no more use."""
        self._hang_up(self._sockets)
        self._passing = {"requests", "answers"}

    def _accept(self):
        with suppress(OSError):
            while True:
                browser, _ = self._listener.accept()
                server = socket.create_connection(("127.0.0.1", self._port))
                self._sockets += [browser, server]
                for way in ((browser, server, "requests"), (server, browser, "answers")):
                    threading.Thread(target=self._carry, args=way, daemon=True).start()

    def _carry(self, source, target, direction):
        with suppress(OSError):
            while data := source.recv(1 << 16):
                if direction in self._passing:
                    target.sendall(data)
        if direction in self._passing:
            self._hang_up([source, target])

    @staticmethod
    def _hang_up(sockets):
        for end in list(sockets):
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()
