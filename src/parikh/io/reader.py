"""The one reader that the library and every command share."""

from __future__ import annotations

import warnings
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from typing import NamedTuple

from parikh import _core
from parikh.arguments import check_choice, limit
from parikh.errors import InputWarning
from parikh.io.batch import DEFAULT_MAX_LENGTH, FORMATS, Batch, Format, ReadOptions, too_long
from parikh.io.compression import MAGIC_SIZE, compression_of, decompressed
from parikh.io.encoding import checked_encoding, in_utf8, wide_encoding_of
from parikh.io.stream import (
    Chunks,
    Origin,
    Source,
    ahead,
    chunks_of,
    label_of,
    opened,
    peek,
    size_of,
    skipped,
)

_WORTH_A_THREAD = 4 << 20  # compressed bytes


class Record(NamedTuple):
    """A named word: a str, or bytes in the format "bytes"."""

    name: str
    word: str | bytes


def read(
    source: Source,
    *,
    format: Format = "auto",
    keep_case: bool = False,
    encoding: str | None = None,
    join: bool = False,
    max_length: int = DEFAULT_MAX_LENGTH,
) -> Iterator[Record]:
    r"""Yield the records of a FASTA, FASTQ or text file, which may be compressed.

    `source` is a path, "-" for standard input, or a binary file. Its content decides the format
    and the encoding, unless they are given. Sequences are upper-cased unless `keep_case`; `join`
    makes one word of all the lines of a text. A bad file, or a record of over `max_length`
    letters, raises `InputError`. Takes O(n) time, and memory for about one record.

    >>> import io
    >>> list(read(io.BytesIO(b">x first\nacgt\nTGCA\n")))
    [Record(name='x', word='ACGTTGCA')]
    """
    check_choice("format", format, FORMATS)
    options = ReadOptions(
        format,
        bool(keep_case),
        None if encoding is None else checked_encoding(encoding),
        bool(join),
        limit("max_length", max_length, 0),
    )
    origin = Origin(label_of(source), lambda message: warnings.warn(message, InputWarning, 2))
    return _records(read_batches(source, origin, options))


def _records(batches: Iterator[Batch]) -> Iterator[Record]:
    for batch in batches:
        yield from map(Record, batch.names, batch.words)


def read_batches(
    source: Source,
    origin: Origin,
    options: ReadOptions,
    on_progress: Callable[[float | None], object] = lambda share: None,
) -> Iterator[Batch]:
    """Yield the records in batches. Each is emptied before the next is read, to free its words."""
    with opened(source, origin) as file, ExitStack() as helpers:
        size, positions = size_of(file), deque([0], maxlen=1)
        chunks = chunks_of(file, origin, positions.append)
        if options.format != "bytes":
            head, chunks = peek(chunks, MAGIC_SIZE)
            chunks = decompressed(chunks, origin)
            if options.threaded and compression_of(head) and (size or 0) > _WORTH_A_THREAD:
                chunks = helpers.enter_context(closing(ahead(chunks)))

        def watched(chunks: Chunks) -> Chunks:
            for chunk in chunks:
                on_progress(positions[0] / size if size else None)
                yield chunk

        parse = _whole_file if options.format == "bytes" else _by_content
        for batch in parse(watched(chunks), origin, options):
            if batch.names:
                yield batch
                batch.words.clear()


def _whole_file(chunks: Chunks, origin: Origin, options: ReadOptions) -> Iterator[Batch]:
    word = _core.GrowingWord(False)
    for chunk in chunks:
        word.append(chunk)
        if len(word) > options.max_length:
            raise origin.error(too_long("the file", options))
    yield Batch([origin.label], [word.take()])


def _by_content(chunks: Chunks, origin: Origin, options: ReadOptions) -> Iterator[Batch]:
    # Imported here, so that a program that reads no file does not wait for them.
    from parikh.io.detect import HEAD_SIZE, find_first_record, wrapped_width
    from parikh.io.foreign import foreign_format
    from parikh.io.sequences import sequence_batches
    from parikh.io.text import text_batches

    head, chunks = peek(chunks, HEAD_SIZE)
    if encoding := options.encoding or wide_encoding_of(head):
        head, chunks = peek(in_utf8(chunks, encoding, origin), HEAD_SIZE)
    if options.format == "auto" and (foreign := foreign_format(head)):
        raise origin.error("this seems to be {}, which parikh does not read; {}".format(*foreign))
    found, offset, line = (
        ("text", 0, 1)
        if options.format == "text"
        else find_first_record(head, options.format, origin)
    )
    if found != "text":
        if options.join:
            origin.warn(f"--join has no effect on {found.upper()}")
        return sequence_batches(skipped(chunks, offset), origin, options, found == "fastq", line)
    if not options.join and (width := wrapped_width(head)):
        origin.warn(f"each line of {width} letters is read as a word; if they are one, use --join")
    return text_batches(chunks, origin, options)
