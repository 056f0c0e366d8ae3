"""Words and data that several test modules use."""

import itertools
import json
import random
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
PAPER_WORD = "abaababbbabaabbabbaaabbababbaa"


def shared(name):
    """Return a path in the optional folder of reference data beside the clone, or skip."""
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"no ../shared/{name}")
    return path


def known(name):
    return json.loads(shared("known_answers.json").read_text())[name]


def all_words(alphabet, longest):
    for length in range(longest + 1):
        yield from map("".join, itertools.product(alphabet, repeat=length))


def anagrams(rng, block, count):
    return [letter for _ in range(count) for letter in rng.sample(block, len(block))]


def structured_words(seed, count, longest):
    """Yield words as lists of ints: nearly periodic, balanced, Sturmian and random ones."""
    rng = random.Random(seed)
    for _ in range(count):
        alphabet = rng.sample(range(256), rng.choice([1, 2, 2, 2, 3, 3, 4, 5, 9, 26]))
        n = rng.randint(1, longest)
        block = rng.choices(alphabet, k=rng.randint(1, rng.choice([4, 12, n // 2 + 1])))
        slope = rng.random()
        word = rng.choice(
            [
                anagrams(rng, block, n // len(block) + 1),
                block * (n // len(block) + 1),
                [alphabet[int((i + 1) * slope) - int(i * slope) - 1] for i in range(n)],
                rng.choices(alphabet, k=n),
            ]
        )
        if rng.random() < 0.4:
            word = word[rng.randrange(min(len(block), len(word))) : n + len(block)]
        for _ in range(rng.choice([0, 0, 1, 3])):
            i, j = rng.randrange(len(word)), rng.randrange(len(word))
            word[i], word[j] = word[j], rng.choice([word[i], word[i], rng.choice(alphabet)])
        yield word
