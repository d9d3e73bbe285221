"""Running the application: one server for each data folder."""

import os
import socket
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from filelock import FileLock, Timeout

from stillhand.acquisition.theatre import Theatre
from stillhand.errors import ConflictError
from stillhand.store.database import Database

# Clients have nothing to say on the live socket; a phone sends its samples in small batches.
MAX_SOCKET_MESSAGE_BYTES = 256 * 1024


@contextmanager
def open_theatre(folder: Path, sensor_specs: Sequence[str]) -> Iterator[Theatre]:
    with closing(Database(folder)) as database:
        try:
            lock = FileLock(folder / "server.lock", timeout=0).acquire()
        except Timeout:
            raise ConflictError(
                f"Another Stillhand server is using {folder}. Stop it, or give another --data."
            ) from None
        with lock:
            theatre = Theatre(database, sensor_specs)
            try:
                yield theatre
            finally:
                theatre.shut_down()


def listen(host: str, port: int) -> socket.socket:
    """Port 0 takes any free one."""
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise ConflictError(
            f"Stillhand cannot listen on {host} port {port} ({cause}). "
            "Give another --host or --port."
        ) from None
    # Accepted connections inherit this; without it small messages wait up to 40 ms.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def server_for(app: FastAPI) -> uvicorn.Server:
    config = uvicorn.Config(
        app,
        log_level="warning",
        # Addresses can hold a search for a pseudonym, or a one-time link.
        access_log=False,
        proxy_headers=False,
        server_header=False,
        ws_max_size=MAX_SOCKET_MESSAGE_BYTES,
        ws_per_message_deflate=False,
        timeout_graceful_shutdown=2,
    )
    return uvicorn.Server(config)
