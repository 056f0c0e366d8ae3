"""Runs a command that turns records into rows, here or on a cluster."""

from __future__ import annotations

import sys
from collections.abc import Generator
from contextlib import closing

from parikh.cli.console import Console, is_terminal
from parikh.cli.inputs import each_batch, input_files
from parikh.cli.jobs import Job
from parikh.io.output import writing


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
