"""Find each word's regular Abelian periods: anagrams, then a tail contained in them.

columns:
  name     the record's name, or the word itself
  length   its number of letters
  count    the number of its regular periods
  periods  ascending, as 8,10,12,16-30; in JSON, pairs of first and last

example:
  parikh regular -w abaababa
"""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterator

from parikh.cli.console import Console
from parikh.cli.jobs import RecordJob, Task
from parikh.cli.options import Parser, add_table_options
from parikh.cli.tabulate import tabulate
from parikh.periods.regular import regular_periods


def configure(parser: Parser) -> None:
    add_table_options(parser)


class RegularJob(RecordJob):
    def rows(self, task: Task) -> Iterator[str]:
        periods = regular_periods(task.word)
        yield self.table.named_rows(
            task.name, [(len(task.word), len(periods), self.table.ranges(periods))]
        )


def run(args: Namespace, console: Console) -> None:
    tabulate(RegularJob(args, ("name", "length", "count", "periods")), console)
