"""Find Abelian runs: the places where a sequence repeats up to anagram.

columns, one row for each run, in order:
  name        the record's name, or the word itself
  start, end  the run is [start, end), counted from 0
  period      the letters in each block
  head        the letters before the first block
  blocks      the number of blocks
  vector      the letters of a block, as A1,T1

In BED, the fourth column is the vector and the fifth the number of blocks, up to 1000.

columns with --summary, one row for each record:
  name, length, runs, covered (the letters in any run), share (covered / length)

example:
  parikh runs genome.fa.gz --max-period 100 --min-blocks 4 --min-length 30 --primitive
"""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator

from parikh.cli.console import Console
from parikh.cli.jobs import RecordJob, Task
from parikh.cli.options import Parser, add_table_options
from parikh.cli.run_options import add_run_options, filter_for, run_filter
from parikh.cli.tabulate import tabulate
from parikh.errors import UsageError
from parikh.io.tables import Bed
from parikh.periods.runs import RunSearch


def configure(parser: Parser) -> None:
    parser.add_argument("--summary", action="store_true", help="give one row for each record")
    add_run_options(parser)
    add_table_options(parser, ("tsv", "jsonl", "bed"))


class RunsJob(RecordJob):
    def rows(self, task: Task) -> Iterator[str]:
        chosen = filter_for(self.args, task.word, task.is_sequence)
        search = RunSearch(task.word, chosen, task.threads, task.progress)
        if self.args.summary:
            count, covered = search.coverage()
            share = f"{covered / max(1, len(task.word)):.6f}"
            yield self.table.named_rows(task.name, [(len(task.word), count, covered, share)])
            return
        for runs in search.with_vectors(self.table.vector):
            if isinstance(self.table, Bed):
                cells = ((s, e, v, min(blocks, Bed.most_score)) for s, e, _, _, blocks, v in runs)
                yield self.table.named_rows(task.name, cells)
            else:
                yield self.table.named_rows(task.name, runs)


def run(args: Namespace, console: Console) -> None:
    run_filter(args)  # refuses bad options before any input is read
    if args.summary and args.format == "bed":
        raise UsageError("--summary has no intervals, so it cannot be written as BED")
    columns = (
        ("name", "length", "runs", "covered", "share")
        if args.summary
        else ("name", "start", "end", "period", "head", "blocks", "vector")
    )
    tabulate(RunsJob(args, columns), console)
