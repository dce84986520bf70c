"""Finds the marts that a part of the package reads, from the text of its queries."""

import ast
import re
from pathlib import Path

import shadowsettle

PACKAGE = Path(shadowsettle.__file__).parent
SELECTED = re.compile(r"\b(?:from|join)\s+(?:marts\.|\{\w+\}\.)?(\w+)(?![\w.])")
# These put a mart's name into a query when they run, so there a string that is just the name counts too.
BY_NAME = ("desk/pages/diagnostics.py", "reports/entered.py", "reports/month.py", "warehouse/results/month_end.py")


def marts_read(part, marts):
    found = set()
    for path in (PACKAGE / part).rglob("*"):
        if path.suffix == ".sql":
            found.update(SELECTED.findall(re.sub("--.*", "", path.read_text())))
        elif path.suffix == ".py":
            texts = _texts(ast.parse(path.read_text()))
            found.update(name for text in texts if _is_query(text) for name in SELECTED.findall(text))
            if path.relative_to(PACKAGE).as_posix() in BY_NAME:
                prefixes = ["", *(text.partition("{}")[0] for text in texts if re.fullmatch(r"\w+_\{\}", text))]
                found.update(prefix + text for prefix in prefixes for text in texts)
    return found & set(marts)


def _is_query(text):
    return re.search(r"\bselect\b|\bjoin\b|^\s*from\b", text)


def _texts(node):
    """Every string, with {} for each value that an f-string takes."""
    if isinstance(node, ast.Constant):
        return [node.value] if isinstance(node.value, str) else []
    if isinstance(node, ast.JoinedStr):
        return ["".join(part.value if isinstance(part, ast.Constant) else "{}" for part in node.values)]
    return [text for child in ast.iter_child_nodes(node) for text in _texts(child)]
