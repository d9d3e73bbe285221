"""Fan-out from the recording's threads to the sockets. No subscriber can hold up a publisher."""

import asyncio
import threading
from collections import deque
from contextlib import suppress

from pydantic import BaseModel

# About ten seconds of one sensor's messages.
MAX_WAITING = 1000


class Subscriber:
    """Made and read on the event loop; filled from any thread."""

    def __init__(self, every_placement: bool = False) -> None:
        self.every_placement = every_placement
        self.fell_behind = False
        self._waiting: deque[str] = deque()
        self._loop = asyncio.get_running_loop()
        self._ready = asyncio.Event()

    def put(self, text: str) -> None:
        if self.fell_behind:
            return
        if len(self._waiting) >= MAX_WAITING:
            self.fell_behind = True
        else:
            self._waiting.append(text)
        with suppress(RuntimeError):  # the loop has closed
            self._loop.call_soon_threadsafe(self._ready.set)

    def restart(self) -> None:
        self._waiting.clear()
        self.fell_behind = False

    async def take(self, timeout_s: float) -> str | None:
        """The next message. None after `timeout_s`, or once a new snapshot is needed."""
        with suppress(TimeoutError):
            while not self._waiting and not self.fell_behind:
                self._ready.clear()
                async with asyncio.timeout(timeout_s):
                    await self._ready.wait()
        return self._waiting.popleft() if self._waiting and not self.fell_behind else None


class Broadcast:
    def __init__(self) -> None:
        # Held while state changes and its message is queued, so that a snapshot taken under it
        # is followed by exactly the changes it lacks. Never held during I/O or analysis.
        self.lock = threading.RLock()
        self._subscribers: frozenset[Subscriber] = frozenset()

    @property
    def watched(self) -> bool:
        return bool(self._subscribers)

    def add(self, subscriber: Subscriber) -> None:
        with self.lock:
            subscriber.restart()
            self._subscribers |= {subscriber}

    def remove(self, subscriber: Subscriber) -> None:
        with self.lock:
            self._subscribers -= {subscriber}

    def publish(self, message: BaseModel | str, *, other_placement: bool = False) -> None:
        """`other_placement` marks samples of a sensor that the present test does not use."""
        with self.lock:
            to = [s for s in self._subscribers if s.every_placement or not other_placement]
            if to:
                text = message if isinstance(message, str) else message.model_dump_json()
                for subscriber in to:
                    subscriber.put(text)
