"""What the readers of all formats take and give."""

from __future__ import annotations

from typing import Literal, NamedTuple

Format = Literal["auto", "fasta", "fastq", "text", "bytes"]
FORMATS: tuple[Format, ...] = ("auto", "fasta", "fastq", "text", "bytes")

MAX_HEADER = 1 << 20
DEFAULT_MAX_LENGTH = 16 << 30
_LONGEST_OWN_NAME = 60


class ReadOptions(NamedTuple):
    format: Format = "auto"
    keep_case: bool = False
    encoding: str | None = None
    join: bool = False
    max_length: int = DEFAULT_MAX_LENGTH
    threaded: bool = False  # decompress beside parsing


class Batch(NamedTuple):
    """Consecutive records. One Python call for each would be too slow for millions of reads."""

    names: list[str]
    words: list[str | bytes]
    is_sequence: bool = False  # read from FASTA or FASTQ


def name_of(word: str, label: str, line: int) -> str:
    return word if len(word) <= _LONGEST_OWN_NAME else f"{label}:{line}"


def too_long(what: str, options: ReadOptions) -> str:
    return f"{what} has more than {options.max_length} letters; --max-length raises the limit"
