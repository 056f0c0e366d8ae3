"""Runs a command that turns records into rows, here or on a cluster."""

from __future__ import annotations

import sys
from abc import ABC, abstractmethod
from argparse import Namespace
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from functools import partial

from parikh.cli.console import Console, is_terminal
from parikh.cli.inputs import blaming, each_batch, input_files
from parikh.io.batch import Batch
from parikh.io.output import writing
from parikh.io.tables import TABLES
from parikh.periods.general import Progress
from parikh.word import Encoded, encode

ROWS_AT_ONCE = 4096
_WRITE_SIZE = 1 << 16


class Job(ABC):
    """The rows of one command. It is pickled to reach a cluster's workers."""

    def __init__(self, args: Namespace, columns: Sequence[str]) -> None:
        self.args = args
        self.table = TABLES[args.format](columns)

    @abstractmethod
    def batch_rows(self, label: str, batch: Batch, console: Console) -> Iterator[str]:
        """Yield the text of a batch's rows, in portions of bounded size."""


class RecordJob(Job):
    """A job that takes its records one by one."""

    def batch_rows(self, label: str, batch: Batch, console: Console) -> Iterator[str]:
        pieces, size = [], 0
        for name, word in zip(batch.names, batch.words, strict=True):
            progress = partial(console.progress, name)
            try:
                with blaming(label, name):
                    for text in self.rows(name, encode(word), batch, progress):
                        pieces.append(text)
                        if (size := size + len(text)) >= _WRITE_SIZE:
                            yield "".join(pieces)
                            pieces, size = [], 0
            except Exception:
                yield "".join(pieces)
                raise
        yield "".join(pieces)

    @abstractmethod
    def rows(self, name: str, word: Encoded, batch: Batch, progress: Progress) -> Iterator[str]:
        """Yield the text of one record's rows."""


def local_rows(job: Job, files: list[str], console: Console) -> Generator[str]:
    for label, batch in each_batch(job.args, files, console):
        yield from job.batch_rows(label, batch, console)


def tabulate(job: Job, console: Console) -> None:
    args = job.args
    files = input_files(args)
    if getattr(args, "scheduler", None) is None:
        texts = local_rows(job, files, console)
    else:
        from parikh.cli.cluster import cluster_rows

        texts = cluster_rows(job, files, console)
    shares_terminal = args.output in (None, "-") and is_terminal(sys.stdout)
    with writing(args.output) as write, closing(texts):
        # The header waits for the first row, so that a bad file gives a message and nothing else.
        header = job.table.header
        for text in filter(None, texts):
            if shares_terminal:
                console.hide_progress()
            write((header + text).encode())
            header = ""
        write(header.encode())
