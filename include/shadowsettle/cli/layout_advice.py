"""Words the readers' suggestions as steps, with the lines to put in a layout file."""

import textwrap
from itertools import groupby
from pathlib import Path

import yaml

from shadowsettle.readers.suggestions import Suggestion

WIDTH = 116


def layout_advice(suggestions: list[Suggestion], folder: Path) -> str:
    """`folder` is where the user's own layouts are, or would be."""
    lines = []
    for layout, own in groupby(sorted(suggestions, key=lambda each: each[:2]), key=lambda each: each.layout):
        path = next(folder.glob(f"{layout}.y*ml"), folder / f"{layout}.yaml")
        copy = "In" if path.exists() else "Run `shadowsettle copy layouts`. Then in"
        lines += ["", "The layout can be changed to fit. These are guesses, so check each one."]
        lines += [f"{copy} {path}, put these entries in place of those of the same name:", ""]
        above: tuple[str, ...] = ()
        for suggestion in own:
            lines += _entry(suggestion, above)
            above = suggestion.keys
    return "\n".join(lines)


def _entry(suggestion: Suggestion, above: tuple[str, ...]) -> list[str]:
    *parents, key = suggestion.keys
    lines = [
        f"{'  ' * depth}{parent}:"
        for depth, parent in enumerate(parents)
        if suggestion.keys[: depth + 1] != above[: depth + 1]
    ]
    value = yaml.safe_dump(suggestion.value, default_flow_style=True, sort_keys=False, allow_unicode=True, width=WIDTH)
    comment = [f"# {line}" for line in textwrap.wrap(suggestion.comment, WIDTH)]
    return lines + ["  " * len(parents) + line for line in (*comment, *f"{key}: {value}".splitlines())]
