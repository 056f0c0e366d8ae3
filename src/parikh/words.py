"""Words to try things on. Each is a str over a, b, c, ...; after z come A to Z, then U+4E00 on."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from parikh.arguments import integer
from parikh.machine import usable_memory

if TYPE_CHECKING:
    from numpy.random import Generator
    from numpy.typing import NDArray

__all__ = ["fibonacci", "morphic", "planted", "random", "thue_morse"]

_LARGEST_ALPHABET = 20_000
_PIECE = 1 << 20  # letters made at a time


def planted(length: int, alphabet_size: int, period: int, *, seed: int | None = None) -> str:
    """Return random shuffles of one random block: a word with that full period.

    The block has `period` letters drawn from the alphabet, so not all need occur.

    >>> word = planted(20, 3, 5, seed=1)
    >>> sorted(word[:5]) == sorted(word[15:])
    True
    """
    import numpy as np

    length, period = _checked_length(length), integer("period", period, 1)
    if length % period:
        raise ValueError(f"the period {period} does not divide the length {length}")
    letters, rng = _alphabet(alphabet_size), _generator(seed)
    block = rng.choice(letters, min(period, length))
    return _assembled(
        length,
        max(1, _PIECE // period) * period,
        lambda size: rng.permuted(np.tile(block, (size // period, 1)), axis=1),
    )


def random(length: int, alphabet_size: int, *, seed: int | None = None) -> str:
    """Return letters drawn independently, each as likely as any other.

    >>> random(9, 4, seed=1) == random(9, 4, seed=1)
    True
    """
    letters, rng = _alphabet(alphabet_size), _generator(seed)
    return _assembled(_checked_length(length), _PIECE, lambda size: rng.choice(letters, size))


def fibonacci(length: int) -> str:
    """Return a prefix of the fixed point of a -> ab, b -> a.

    >>> fibonacci(8)
    'abaababa'
    """
    return morphic(length, {"a": "ab", "b": "a"})


def thue_morse(length: int) -> str:
    """Return a prefix of the fixed point of a -> ab, b -> ba.

    >>> thue_morse(8)
    'abbabaab'
    """
    return morphic(length, {"a": "ab", "b": "ba"})


def morphic(length: int, morphism: Mapping[str, str], *, start: str | None = None) -> str:
    """Return a prefix of the morphism's fixed point that begins with `start`, or its first letter.

    The image of `start` must begin with `start`, and grow without end. Takes O(length) time.

    >>> morphic(9, {"0": "011", "1": "0001"})
    '011000100'
    """
    length = _checked_length(length)
    start = _checked_start(morphism, start)
    images = _power(morphism)
    # The fixed point is its own image, so each piece of it, mapped, gives a later piece.
    step = max(1, _PIECE // max(map(len, images.values())))
    pieces, waiting, size = [start], deque([images[ord(start)][1:]]), 1
    known = size + len(waiting[0])
    seen: dict[str, int] = {}
    while known < length:
        piece = waiting.popleft()
        if len(piece) > step:
            waiting.extendleft(piece[i : i + step] for i in reversed(range(0, len(piece), step)))
            continue
        # A word that grows only linearly comes round to the same piece.
        if not waiting and (first := seen.setdefault(piece, len(pieces))) < len(pieces):
            cycle = "".join(pieces[first:])
            pieces.append(cycle * ((length - size) // len(cycle) + 1))
            break
        pieces.append(piece)
        waiting.append(piece.translate(images))
        size, known = size + len(piece), known + len(waiting[-1])
    return "".join([*pieces, *waiting])[:length]


def _checked_start(morphism: Mapping[str, str], start: str | None) -> str:
    if not isinstance(morphism, Mapping) or not all(
        isinstance(text, str) for rule in morphism.items() for text in rule
    ):
        raise TypeError("a morphism maps letters to their images, each a str")
    if not morphism or any(len(letter) != 1 for letter in morphism):
        raise ValueError("a morphism maps one or more single letters to their images")
    start = next(iter(morphism)) if start is None else start
    if missing := {start, *"".join(morphism.values())} - set(morphism):
        raise ValueError(f"the morphism has no image for {min(missing, key=str)!r}")
    if not morphism[start].startswith(start):
        raise ValueError(f"the image of {start!r} must begin with {start!r}, for a fixed point")
    # A letter that outlasts as many rounds as there are letters never dies out.
    added = set(morphism[start][1:])
    for _ in morphism:
        added = set().union(*map(morphism.__getitem__, added))
    if not added:
        raise ValueError(f"the morphism does not grow from {start!r}")
    return start


def _power(morphism: Mapping[str, str]) -> dict[int, str]:
    """Return a power with the same fixed point and longer images, which maps faster."""
    images = {ord(letter): image for letter, image in morphism.items()}
    for _ in range(8):
        if max(map(len, images.values())) > 64:
            break
        images = {letter: image.translate(images) for letter, image in images.items()}
    return images


def _checked_length(length: int) -> int:
    length = integer("length", length, 0)
    if length > 64 * _PIECE and 3 * length > usable_memory():
        raise ValueError(f"a word of {length:,} letters would not fit in memory")
    return length


def _generator(seed: int | None) -> Generator:
    import numpy as np

    return np.random.default_rng(None if seed is None else integer("seed", seed, 0))


def _alphabet(size: int) -> NDArray[Any]:
    import numpy as np

    size = integer("alphabet_size", size, 1)
    if size > _LARGEST_ALPHABET:
        raise ValueError(f"alphabet_size must be at most {_LARGEST_ALPHABET}, not {size}")
    letters = np.r_[ord("a") : ord("z") + 1, ord("A") : ord("Z") + 1, 0x4E00 : 0x4E00 + size - 52]
    return np.asarray(letters[:size], np.uint8 if size <= 52 else "<u2")


def _assembled(length: int, step: int, make: Callable[[int], NDArray[Any]]) -> str:
    pieces = (make(min(step, length - done)) for done in range(0, length, step))
    return "".join(p.tobytes().decode("ascii" if p.itemsize == 1 else "utf-16-le") for p in pieces)
