"""A real Mosquitto on loopback, and the two ESP32 that publish to it."""

import json
import os
import shutil
import socket
import subprocess
import threading
import time
from itertools import count

import pytest
from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion


class Broker:
    def __init__(self, folder, anonymous=True):
        self._program = shutil.which("mosquitto", path=f"{os.environ['PATH']}:/usr/sbin")
        if self._program is None:
            pytest.skip("Needs the Debian package mosquitto")
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.spec = f"mqtt:127.0.0.1:{self.port}"
        self._settings = folder / "mosquitto.conf"
        self._settings.write_text(
            f"listener {self.port} 127.0.0.1\nallow_anonymous {str(anonymous).lower()}\n"
        )

    def start(self):
        command = [self._program, "-c", self._settings]
        self._process = subprocess.Popen(command, stderr=subprocess.DEVNULL)

    def stop(self):
        self._process.kill()
        self._process.wait()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        self.stop()


class FakeHands:
    """Between ON and OFF each of `sides` publishes at 90 Hz, in m/s². x tells the side."""

    def __init__(self, broker):
        self.sides = ["right", "left"]
        self.orders = []
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=self._publish, daemon=True)
        self._client = Client(CallbackAPIVersion.VERSION2)
        self._client.on_connect = lambda client, *_: client.subscribe("start")
        self._client.on_message = lambda _, __, message: self.orders.append(message.payload)
        self._client.reconnect_delay_set(0.1, 0.1)
        self._client.connect_async("127.0.0.1", broker.port)

    def __enter__(self):
        self._client.loop_start()
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._stopping.set()
        self._thread.join()
        self._client.disconnect()
        self._client.loop_stop()

    def _publish(self):
        started_s = time.monotonic()
        for number in count():
            if self._stopping.wait(started_s + number / 90 - time.monotonic()):
                return
            for side in self.sides if self.orders[-1:] == [b"ON"] else ():
                values = (1 if side == "right" else -1, number % 100 / 100, 9.8)
                fields = {axis + side: value for axis, value in zip("xyz", values, strict=True)}
                self._client.publish(f"{side}/acc/data", json.dumps(fields))
