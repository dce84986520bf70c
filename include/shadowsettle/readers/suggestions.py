"""Guesses which unrecognised name stands for which field, and words the change to a layout that would say so."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

from shadowsettle.layouts.schema import plain_name

ALIKE = 0.75  # from this likeness on, one name is taken for a respelling of the other
LEAST_STEM = 5  # A name that is part of another counts as alike if it has at least this many letters.
MOST_NAMES = 200


class Suggestion(NamedTuple):
    layout: str  # the name of its file
    keys: tuple[str, ...]  # the way down to an entry
    value: object  # what the entry would become
    comment: str


def likeness(name: str, spellings: Iterable[str]) -> float:
    """Scores how like the nearest of the spellings a name is, from 0 to 1."""
    return max((_likeness(plain_name(name[:100]), plain_name(spelling)) for spelling in spellings), default=0)


def pair_names(wanted: Mapping[str, Sequence[str]], names: Sequence[str]) -> dict[str, str]:
    """Pairs each wanted field with one of the names, the most alike first, until either runs out.

    `wanted` gives each field's known spellings.
    """
    candidates = [(field, name) for field in wanted for name in names[:MOST_NAMES]]
    pairs: dict[str, str] = {}
    for field, name in sorted(candidates, key=lambda pair: -likeness(pair[1], wanted[pair[0]])):
        if field not in pairs and name not in pairs.values():
            pairs[field] = name
    return pairs


@lru_cache(maxsize=4096)
def _likeness(one: str, other: str) -> float:
    short, long = sorted((one, other), key=len)
    ratio = SequenceMatcher(None, one, other).ratio()
    return max(ratio, ALIKE) if len(short) >= LEAST_STEM and short in long else ratio
