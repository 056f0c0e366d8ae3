"""The options that choose among runs, for `runs` and `plot`."""

from __future__ import annotations

from argparse import Namespace

from parikh.cli.options import Parser, at_least
from parikh.errors import UsageError
from parikh.periods.runs import RunFilter
from parikh.word import Encoded

_BASES = frozenset("ACGTUNacgtun")
_AMINO_ACIDS_ONLY = frozenset("EFIJLOPQZ*efijlopqz")


def add_run_options(parser: Parser) -> None:
    add = parser.add_argument_group("choice of runs").add_argument
    add("--min-period", type=at_least(1), default=1, metavar="P", help="default: 1")
    add("--max-period", type=at_least(1), metavar="P", help="needed past a million letters")
    add("--min-blocks", type=at_least(2), default=2, metavar="K", help="default: 2")
    add("--min-length", type=at_least(0), default=0, metavar="N", help="with head and tail")
    add(
        "--primitive",
        action="store_true",
        help="drop a run whose blocks lie in one of smaller period and proportional vector",
    )
    add(
        "--break-at",
        metavar="LETTERS",
        help="letters that no run may hold (default: N in nucleotide records); '' for none",
    )


def run_filter(args: Namespace) -> RunFilter:
    if args.max_period is not None and args.max_period < args.min_period:
        raise UsageError(f"--max-period {args.max_period} is below --min-period {args.min_period}")
    options = args.min_period, args.max_period, args.min_blocks, args.min_length, args.primitive
    return RunFilter(*options, args.break_at or ())


def filter_for(args: Namespace, word: Encoded, is_sequence: bool) -> RunFilter:
    """Return the filter for one record, whose letters decide where it breaks."""
    chosen = run_filter(args)
    if is_sequence and args.break_at is None and _is_nucleotide(word):
        return chosen._replace(break_at="Nn")
    if is_sequence and args.break_at and not args.keep_case:
        return chosen._replace(break_at=args.break_at.upper())
    return chosen


def _is_nucleotide(word: Encoded) -> bool:
    counts = word.vector(0, len(word))
    bases = sum(count for letter, count in counts.items() if letter in _BASES)
    return _AMINO_ACIDS_ONLY.isdisjoint(counts) and 4 * bases >= 3 * len(word)
