"""Times the algorithms on the paper's grids."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from random import Random
from typing import NamedTuple

from parikh import _core, words
from parikh.experiment import published
from parikh.periods.full import ALGORITHMS

TIMED = ("lfap", "qlfap", "auto")
# The algorithms take turns on about this many letters, so that noise falls on them alike.
_TURN = 400_000


class Cell(NamedTuple):
    """The mean seconds for one word. Factors of the genome have no period or alphabet size."""

    period: int | None
    alphabet_size: int | None
    length: int
    words: int
    lfap: float
    qlfap: float
    auto: float

    @property
    def ratio(self) -> float:
        return self.lfap / self.qlfap


def measure(
    genome: bytes, count: int, seed: int, progress: Callable[[float], object]
) -> list[Cell]:
    """Return the cells of all the grids, with `count` words in each."""
    rng = Random(seed)
    lengths = sorted({length for grid in published.GRIDS for length in grid.lengths})
    plan: list[tuple[int | None, int | None, int]] = [
        (period, size, length)
        for period in published.PERIODS
        for size in published.ALPHABET_SIZES
        for length in lengths
    ]
    plan += [(None, None, length) for length in published.GENOME_RATIOS if length <= len(genome)]
    total, done, cells = count * sum(length for _, _, length in plan), 0, []
    for period, size, length in plan:
        make = (
            partial(_planted, rng, length, size, period)
            if period and size
            else partial(_factor, rng, length, genome)
        )
        seconds = dict.fromkeys(TIMED, 0.0)
        step = max(1, _TURN // length)
        for first in range(0, count, step):
            turn = tuple(make() for _ in range(min(step, count - first)))
            for algorithm, taken in _timed(turn, period).items():
                seconds[algorithm] += taken / count
            done += length * len(turn)
            progress(done / total)
        cells.append(Cell(period, size, length, count, **seconds))
    return cells


def _planted(rng: Random, length: int, size: int, period: int) -> str | bytes:
    return words.planted(length, size, period, seed=rng.getrandbits(64))


def _factor(rng: Random, length: int, genome: bytes) -> str | bytes:
    start = rng.randint(0, len(genome) - length)
    return genome[start : start + length]


def _timed(turn: tuple[str | bytes, ...], period: int | None) -> dict[str, float]:
    """Return each algorithm's seconds for all these words, timed inside the core."""
    results = {name: _core.time_full_periods(turn, ALGORITHMS[name]) for name in TIMED}
    expected = results["qlfap"][1]
    for name, (_, answers) in results.items():
        if answers != expected or (period and not all(period in found for found in answers)):
            raise RuntimeError(f"{name} and qlfap disagree on a word of {len(turn[0])} letters")
    return {name: seconds for name, (seconds, _) in results.items()}


def series(cells: list[Cell], period: int | None, alphabet_size: int | None) -> list[Cell]:
    """Return the cells of one period and alphabet, by length; None and None for the genome."""
    return [cell for cell in cells if (cell.period, cell.alphabet_size) == (period, alphabet_size)]
