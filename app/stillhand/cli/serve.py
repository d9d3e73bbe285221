import gc
import signal
import sys
from contextlib import suppress
from typing import TYPE_CHECKING, Annotated

import typer

from stillhand.cli.options import DEFAULT_DATA, DEFAULT_PORT, DataFolder, Port

if TYPE_CHECKING:
    import socket

    from fastapi import FastAPI


def serve(
    data: DataFolder = DEFAULT_DATA,
    host: Annotated[str, typer.Option(metavar="H", help="The address to listen on.")] = "127.0.0.1",
    port: Port = DEFAULT_PORT,
    sensor: Annotated[
        list[str] | None,
        typer.Option(
            metavar="SPEC",
            help="simulator, replay:FILE, teensy:PORT, st:PORT, stillhand:PORT, "
            "mqtt:HOST:PORT or phone. May be given more than once.",
        ),
    ] = None,
    sync: Annotated[
        list[str] | None,
        typer.Option(
            metavar="OUTPUT",
            help="Where sync pulses go: rts:PORT, dtr:PORT, rts-inverted:PORT, dtr-inverted:PORT "
            "or phidget:CHANNEL. May be given more than once; a new case uses the first.",
        ),
    ] = None,
) -> None:
    """Run the server. A recording that nobody stopped resumes by itself."""
    from stillhand.web.app import create_app
    from stillhand.web.server import address_of, listen, open_theatre

    with open_theatre(data, sensor or []) as theatre, listen(host, port) as listener:
        theatre.sync_outputs.offer(sync or [])
        theatre.resume()
        print(f"Stillhand is at {address_of(listener)}", flush=True)
        run_until_stopped(create_app(theatre), listener)


def run_until_stopped(app: "FastAPI", listener: "socket.socket") -> None:
    from stillhand.web.server import server_for

    # Uvicorn raises the signal again once it has stopped. Left fatal, it would skip the last save.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    # Samples wait for the interpreter twice on their way out: 5 ms each time by default.
    sys.setswitchinterval(0.001)
    # A full collection stops every thread while it walks all that the imports made.
    gc.freeze()
    with suppress(KeyboardInterrupt):
        server_for(app).run([listener])
