"""The words that a command was given."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import contextmanager

from parikh.cli.console import Console
from parikh.errors import InputError, UsageError
from parikh.io.batch import Batch, ReadOptions, name_of, too_long
from parikh.io.output import refuse_to_overwrite
from parikh.io.reader import read_batches
from parikh.io.stream import Origin, label_of
from parikh.printable import shortened

TYPED = "-w"  # the label of the words on the command line


def input_files(args: Namespace) -> list[str]:
    """Return the files to read, having made sure that the output is none of them."""
    if not args.files and not args.word and sys.stdin is not None and sys.stdin.isatty():
        raise UsageError("no input; name a file, give a word with -w, or pipe something in")
    files: list[str] = args.files or ([] if args.word else ["-"])
    refuse_to_overwrite(args.output, files)
    return files


def _read_options(args: Namespace) -> ReadOptions:
    options = args.input_format, args.keep_case, args.encoding, args.join, args.max_length
    return ReadOptions(*options, threaded=args.threads != 1)


def typed_batch(args: Namespace) -> Batch:
    if any(len(word) > args.max_length for word in args.word):
        raise InputError(f"{TYPED}: {too_long('the word', _read_options(args))}")
    return Batch([name_of(word, "word", k) for k, word in enumerate(args.word, 1)], list(args.word))


def file_batches(path: str, label: str, args: Namespace, console: Console) -> Iterator[Batch]:
    origin = Origin(label, console.warn)
    with blaming(label):
        yield from read_batches(
            path, origin, _read_options(args), lambda share: console.progress(label, share)
        )


def each_batch(args: Namespace, files: list[str], console: Console) -> Iterator[tuple[str, Batch]]:
    """Yield the typed words and then the files' records, each batch with its source's label."""
    if args.word:
        yield TYPED, typed_batch(args)
    for path in files:
        label = label_of(path)
        for batch in file_batches(path, label, args, console):
            yield label, batch


@contextmanager
def blaming(label: str, name: str | None = None) -> Iterator[None]:
    """Name the input in the errors that the library raises without knowing it."""
    place = label if name is None else f"{label}, record '{shortened(name)}'"
    try:
        yield
    except MemoryError as error:
        raise InputError(f"{place}: out of memory") from error
    except ValueError as error:
        raise UsageError(f"{place}: {error}") from error
