"""Reduces Jinja SQL to what can affect its result, by leaving out comments and layout. When in doubt, text is kept."""

import re
from dataclasses import dataclass
from functools import cache

from jinja2 import Environment, TemplateSyntaxError

TAG = "\0"  # stands in for a Jinja tag while the SQL around it is read
SQL_PARTS = re.compile(
    r"""
    (?P<quoted> (?<![\w$])[eE]'(?:[^'\\]|\\.|'')*' | '[^']*' | "[^"]*" )
    | (?P<body> (?<![\w$])(?P<dollars>\$\w*\$).*?(?P=dollars) )
    | (?P<comment> --[^\n]*\n? | /\*.*?\*/ )
    | (?P<space> [ \t\r\n]+ )
    | (?P<unclosed> ['"] | \*/ )
    | \w+ | .
    """,
    re.VERBOSE | re.DOTALL,
)
WORD = re.compile(r"\w+")
NEEDS_NO_SPACE = frozenset("(),;")


@dataclass(frozen=True)
class Text:
    bare: str  # with neither comments nor layout
    exact: str  # with the SQL as it was written
    names: frozenset[str]  # the words in its Jinja tags
    quoted_names: frozenset[str]  # those in tags inside an SQL string, where layout counts


@cache
def read(source: str) -> Text:
    try:
        sql, tags = _without_tags(source)
    except TemplateSyntaxError:
        words = frozenset(WORD.findall(source))
        return Text(source, source, words, words)
    bare, quoted_tags = _without_layout(sql, tags)
    quoted = frozenset(WORD.findall(" ".join(quoted_tags)))
    # A quote that opens in one branch of an `if` cannot be followed, and nor can a block that is set and then quoted.
    if any(tag.startswith("{%") for tag in quoted_tags) or any(f"{{% set {name} %}}" in tags for name in quoted):
        bare = sql
    return Text(_with_tags(bare, tags), _with_tags(sql, tags), frozenset(WORD.findall(" ".join(tags))), quoted)


def _without_tags(source: str) -> tuple[str, list[str]]:
    sql: list[str] = []
    tags: list[list[str]] = []
    for _, kind, value in Environment(autoescape=False).lex(source):
        if kind == "data":
            sql.append(value)
        elif kind in ("block_begin", "variable_begin"):
            sql.append(TAG)
            tags.append([value.strip()[:2]])
        elif kind in ("block_end", "variable_end"):
            tags[-1].append(value.strip()[-2:])
        elif kind != "whitespace" and not kind.startswith(("comment", "raw")):
            tags[-1].append(value)
    return "".join(sql), [" ".join(tag) for tag in tags]


def _without_layout(sql: str, tags: list[str]) -> tuple[str, list[str]]:
    """Also gives the tags that are inside strings."""
    kept: list[str] = []
    quoted: list[str] = []
    tags_passed, is_spaced = 0, False
    for match in SQL_PARTS.finditer(sql):
        part, count = match.group(), match.group().count(TAG)
        if match["unclosed"]:
            return sql, tags
        if match["quoted"]:
            quoted += tags[tags_passed : tags_passed + count]
        tags_passed += count
        if match["space"] or (match["comment"] and not count):  # Jinja runs a tag even in an SQL comment.
            is_spaced = True
            continue
        if is_spaced and kept and not {kept[-1], part} & NEEDS_NO_SPACE:
            kept.append(" ")
        kept.append(part)
        is_spaced = False
    return "".join(kept), quoted


def _with_tags(sql: str, tags: list[str]) -> str:
    waiting = iter(tags)
    return re.sub(TAG, lambda _: next(waiting, TAG), sql)
