"""How a command turns a batch of records into rows."""

from __future__ import annotations

from abc import ABC, abstractmethod
from argparse import Namespace
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from functools import partial
from itertools import chain
from typing import NamedTuple

from parikh.cli.console import Console
from parikh.cli.inputs import blaming
from parikh.io.batch import Batch
from parikh.io.tables import TABLES
from parikh.machine import usable_cores
from parikh.periods.general import Progress
from parikh.word import Encoded, encode

ROWS_AT_ONCE = 4096
_WRITE_SIZE = 1 << 16
# Threads take whole records between these lengths. On shorter ones most of the time is Python's,
# which threads cannot share, and a longer one may use all the threads itself.
_SHORT, _LONG = 4_000, 1_000_000


class Job(ABC):
    """The rows of one command. It is pickled to reach a cluster's workers."""

    def __init__(self, args: Namespace, columns: Sequence[str]) -> None:
        self.args = args
        self.table = TABLES[args.format](columns)

    @abstractmethod
    def batch_rows(self, label: str, batch: Batch, console: Console) -> Iterator[str]:
        """Yield the text of a batch's rows, in portions of bounded size."""


class Task(NamedTuple):
    """One record, and the means to work on it."""

    name: str
    word: Encoded
    is_sequence: bool
    threads: int | None
    progress: Progress


class RecordJob(Job):
    """A job that takes its records one by one."""

    @abstractmethod
    def rows(self, task: Task) -> Iterator[str]:
        """Yield the text of one record's rows. Several threads may call this at once."""

    def batch_rows(self, label: str, batch: Batch, console: Console) -> Iterator[str]:
        lengths = list(map(len, batch.words))
        threads = min(len(lengths), self.args.threads or usable_cores())
        if threads > 1 and _SHORT * len(lengths) <= sum(lengths) and max(lengths) <= _LONG:
            texts = self._threaded_rows(label, batch, console, threads)
        else:
            texts = (
                text
                for k, name in enumerate(batch.names)
                for text in self._rows(
                    label, batch, k, self.args.threads, partial(console.progress, name)
                )
            )
        pieces, size = [], 0
        with closing(texts):
            try:
                for text in texts:
                    pieces.append(text)
                    if (size := size + len(text)) >= _WRITE_SIZE:
                        yield "".join(pieces)
                        pieces, size = [], 0
            except Exception:
                yield "".join(pieces)
                raise
        yield "".join(pieces)

    def _rows(
        self, label: str, batch: Batch, k: int, threads: int | None, progress: Progress
    ) -> Iterator[str]:
        with blaming(label, batch.names[k]):
            word = encode(batch.words[k])
            yield from self.rows(Task(batch.names[k], word, batch.is_sequence, threads, progress))

    def _threaded_rows(
        self, label: str, batch: Batch, console: Console, threads: int
    ) -> Generator[str]:
        """Take each record to its first rows on a helper thread: that is most of the work."""
        from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait

        is_over = False

        def stop_if_over(share: float) -> None:
            if is_over:
                raise CancelledError

        def start(k: int) -> Iterator[str]:
            texts = self._rows(label, batch, k, 1, stop_if_over)
            return chain([next(texts, "")], texts)

        count = len(batch.words)
        coming: deque[Future[Iterator[str]]] = deque()
        helpers = ThreadPoolExecutor(threads)
        try:
            for k in range(count):
                later = range(k + len(coming), min(count, k + 2 * threads))
                coming.extend(helpers.submit(start, index) for index in later)
                while not wait([coming[0]], 0.1).done:
                    console.progress(label, k / count)
                yield from coming.popleft().result()
        finally:
            is_over = True
            helpers.shutdown(cancel_futures=True)
