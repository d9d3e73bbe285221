"""How every benchmark prints its figures."""

import os
import platform
from collections.abc import Sequence

import numpy as np
import psutil


def heading(title: str) -> None:
    machine = f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}"
    print(f"\n{title} ({machine}; {psutil.cpu_percent(0.5):.0f} % busy beforehand)", flush=True)
    psutil.cpu_times_percent()


def withheld() -> None:
    """Since the last call. A virtual machine's host may run others, and all is then slower."""
    stolen_percent = getattr(psutil.cpu_times_percent(), "steal", 0)
    print(f"    (meanwhile the host withheld {stolen_percent:.0f} % of the processors)", flush=True)


def figure(name: str, value: str, target: str | None = None, met: bool = True) -> None:
    verdict = f"   [{'met' if met else 'MISSED'}: {target}]" if target else ""
    print(f"  {name}: {value}{verdict}", flush=True)


def delays(name: str, delays_s: Sequence[float], limits_ms: dict[int, float]) -> None:
    """`limits_ms` gives the target for each percentile that has one."""
    found_ms = {rank: 1000 * float(np.percentile(delays_s, rank)) for rank in (50, 95, 99)}
    value = ", ".join(f"p{rank} {ms:.1f} ms" for rank, ms in found_ms.items())
    target = ", ".join(f"p{rank} {ms:g} ms" for rank, ms in limits_ms.items())
    met = all(found_ms[rank] <= ms for rank, ms in limits_ms.items())
    figure(name, f"{value} (n = {len(delays_s)})", target, met)
