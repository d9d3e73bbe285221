"""The server while it records: delays to five websocket clients, processor and memory."""

import asyncio
import json
import time
from multiprocessing import get_context
from pathlib import Path

import psutil
from websockets.asyncio.client import connect

from benchmarks.report import delays, figure, withheld
from benchmarks.rig import recording

CLIENTS = 5
MEASURE_S = 60
ENTRY_EVERY_S = 2


def _watch(url: str, token: str) -> list[list[tuple[float, str]]]:
    """Each client's messages with their arrival. In a process of its own, as screens are."""

    async def client() -> list[tuple[float, str]]:
        headers = {"Authorization": f"Bearer {token}"}
        async with connect(url, additional_headers=headers, max_size=None, proxy=None) as socket:
            heard = []
            end_s = time.time() + MEASURE_S + 4
            while time.time() < end_s:
                text = await socket.recv()
                heard.append((time.time(), text if len(text) < 50_000 else ""))
            return heard

    async def clients() -> list[list[tuple[float, str]]]:
        return await asyncio.gather(*(client() for _ in range(CLIENTS)))

    return asyncio.run(clients())


def measure(folder: Path, case_id: str | None) -> None:
    with recording(folder, case_id) as (case, teensy), get_context("spawn").Pool(1) as pool:
        server = psutil.Process(case.server.process.pid)
        url = f"{case.server.url.replace('http', 'ws')}/api/v1{case.path}/live"
        url += "?changed_tests_only=true"  # as screens ask
        pool.apply(time.time)
        watching = pool.apply_async(_watch, (url, case.server.token("viewer")))
        time.sleep(3)
        start_s = time.time()
        server.cpu_percent()
        for step in range(MEASURE_S // ENTRY_EVERY_S):
            case.enter("amplitude", amplitude_ma=1 + step % 8 / 2)
            time.sleep(ENTRY_EVERY_S)
        cpu_percent, memory_mb = server.cpu_percent(), server.memory_info().rss / 1e6
        clients = watching.get()
    delays_s, with_iq = [], 0
    for client in clients:
        heard = [(at_s, text) for at_s, text in client if start_s <= at_s < start_s + MEASURE_S]
        delays_s += teensy.delays_s([item for item in heard if '"type":"samples"' in item[1][:20]])
        with_iq += sum(
            json.loads(text)["iq"] is not None for _, text in heard if '"type":"preview"' in text
        )
    delays("Serial byte to websocket client", delays_s, {50: 10, 99: 25})
    previews = with_iq / CLIENTS / MEASURE_S
    figure("Previews with an IQ", f"{previews:.1f} a second", "10", round(previews, 1) >= 10)
    figure("Server processor", f"{cpu_percent:.1f} % of a core", "15 %", cpu_percent < 15)
    figure("Server memory", f"{memory_mb:.0f} MB", "250 MB", memory_mb < 250)
    withheld()
