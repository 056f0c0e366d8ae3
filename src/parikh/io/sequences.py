"""FASTA and FASTQ, which native/io parses."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import chain

from parikh import _core
from parikh.io.batch import MAX_HEADER, Batch, ReadOptions
from parikh.io.encoding import WHITE_SPACE, Decoder
from parikh.io.stream import Chunks, Origin
from parikh.printable import printable


def sequence_batches(
    chunks: Chunks, origin: Origin, options: ReadOptions, is_fastq: bool, first_line: int
) -> Iterator[Batch]:
    decoder = Decoder(origin)

    def decode_name(header: bytes, line: int) -> str:
        text = decoder.decode(header, line).lstrip(WHITE_SPACE)
        return re.split(f"[{WHITE_SPACE}]", text, maxsplit=1)[0]

    parser = _core.RecordParser(
        is_fastq, options.keep_case, MAX_HEADER, options.max_length, first_line, decode_name
    )
    prose_line = 0
    for chunk in chain(chunks, [b""]):
        names, words, error = parser.feed(chunk)
        if not prose_line and (prose_line := parser.prose_line()):
            origin.warn(
                "this looks like a title, but is read as letters; ';' makes it a comment",
                prose_line,
            )
        if names:
            yield Batch(names, words, is_sequence=True)
        if error:
            line, cause = error
            raise origin.error(printable(cause.decode(errors="replace")), line)
