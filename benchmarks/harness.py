"""Timing, peak memory and the printed tables."""

import math
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from pathlib import Path

from parikh import words

missed: list[str] = []


def best_times(*jobs: Callable[[], object], rounds: int = 7) -> list[float]:
    """Return each job's best time. The jobs take turns, so that noise falls on them alike."""
    best = [math.inf] * len(jobs)
    for _ in range(rounds):
        for k, job in enumerate(jobs):
            start = time.perf_counter()
            job()
            best[k] = min(best[k], time.perf_counter() - start)
    return best


def check(what: str, found: object, expected: object) -> None:
    if found != expected:
        sys.exit(f"wrong answer: {what}")


def heading(title: str, *columns: str) -> None:
    print(f"\n## {title}\n")
    row(*columns)
    row(*["---"] * len(columns))


def row(*cells: object) -> None:
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def target(what: str, measured: float, *, least: float = 0, most: float = math.inf) -> None:
    """Print a row for a table whose columns are TARGET_COLUMNS."""
    met = least <= measured <= most
    if not met:
        missed.append(what)
    bound = f"at least {least:g}" if least else f"at most {most:g}"
    shown = f"{measured:,.0f}" if measured >= 100 else f"{measured:.3g}"
    row(what, shown, bound + ("" if met else ": MISSED"))


TARGET_COLUMNS = ("Measure", "Measured", "Target")


def planted(length: int, letters: int, period: int, seed: int = 1) -> bytes:
    return words.planted(length // period * period, letters, period, seed=seed).encode()


def random_dna(length: int) -> bytes:
    return words.random(length, 4, seed=1).encode().translate(bytes.maketrans(b"abcd", b"ACGT"))


# Linux lets a process reset its peak, so the peak of one call can be told from what came before.
_CALL_PEAK = """
import re, sys, parikh
word = open(sys.argv[1], "rb").read()
{prepare}
def status(field):
    return 1024 * int(re.search(field + r":\\s*(\\d+)", open("/proc/self/status").read())[1])
with open("/proc/self/clear_refs", "w") as control:
    control.write("5")
before = status("VmRSS")
{call}
print(status("VmHWM") - before)
"""


def peak_of_call(word: bytes, call: str, prepare: str = "") -> int:
    """Return the bytes that `call` adds, at its peak, to a new process that holds `word`."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "word")
        path.write_bytes(word)
        script = _CALL_PEAK.format(call=call, prepare=prepare)
        return int(subprocess.check_output([sys.executable, "-c", script, path]))


def peak_of_command(command: Sequence[object]) -> int:
    """Return a command's peak bytes. A small process starts it, since a child inherits a peak."""
    script = (
        "import resource as r, subprocess as s, sys; s.run(sys.argv[1:], stdout=s.DEVNULL, "
        "check=True); print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss * 1024)"
    )
    return int(subprocess.check_output([sys.executable, "-c", script, *map(str, command)]))
