"""Splits a project's files into the things that dbt knows by name, which are what an overlay replaces."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.project._overlay import entries
from shadowsettle.warehouse.project._overlay.files import FIXTURES, YAML, is_rule, text_of

ADDED_ROWS = ".extra.csv"
_KIND_OF_FOLDER = {"models": "model", "seeds": "seed", "tests": "test"}
_KIND_OF_SECTION = {"unit_tests": "unit_test", "sources": "source", "exposures": "exposure"}
_KIND_OF_SECTION |= {"models": "yaml", "seeds": "yaml", "macros": "macro_yaml", "data_tests": "test_yaml"}
_PREFIX_OF_BLOCK = {"macro": "", "test": "test_", "data_test": "test_", "materialization": "materialization_"}


@dataclass(frozen=True)
class Part:
    """A whole file, a block of Jinja in a file, or an entry in a section of a YAML file."""

    kind: str
    name: str
    path: Path
    text: str
    section: str | None = None
    entry: entries.Entry | None = None
    comment: str = ""  # What stands above a block.

    @property
    def label(self) -> str:
        return f"{self.kind}:{self.name}"

    @property
    def key(self) -> str:
        """What it replaces by. `ref` finds models and seeds alike, so either can replace the other."""
        return f"model:{self.name}" if self.kind == "seed" else self.label

    @property
    def is_block(self) -> bool:
        return self.kind in ("macro", "doc")


def parts_of(files: dict[Path, bytes], folder: Path) -> list[Part]:
    """`folder` is where the files came from, for errors."""
    return [
        part
        for path, content in files.items()
        if is_rule(path)
        for part in _parts_of_file(path, text_of(content, folder / path), folder)
    ]


def holds_macros(path: Path) -> bool:
    return path.suffix == ".sql" and (path.parts[0] == "macros" or path.is_relative_to("tests/generic"))


def _parts_of_file(path: Path, text: str, folder: Path) -> Iterator[Part]:
    if path.suffix in YAML:
        for section, listed in entries.load(text, folder / path).items():
            for entry in listed:
                kind = _KIND_OF_SECTION.get(section, section)
                yield Part(kind, str(entry["name"]), path, entries.dump({section: [entry]}), section, entry)
    elif path.suffix == ".md" or holds_macros(path):
        yield from _blocks(path, text, folder)
    elif path.is_relative_to(FIXTURES):
        yield Part("fixture", path.stem, path, text)
    elif path.name.endswith(ADDED_ROWS):
        yield Part("rows", path.name.removesuffix(ADDED_ROWS), path, text)
    else:
        yield Part(_KIND_OF_FOLDER[path.parts[0]], path.stem, path, text)


def _blocks(path: Path, text: str, folder: Path) -> Iterator[Part]:
    from dbt_common.clients.jinja import extract_toplevel_blocks
    from dbt_common.exceptions import DbtRuntimeError

    is_docs = path.suffix == ".md"
    try:
        blocks = extract_toplevel_blocks(text, {"docs"} if is_docs else set(_PREFIX_OF_BLOCK))
    except DbtRuntimeError as error:
        raise ShadowsettleError(f"{folder / path}: {error.msg}") from None
    above = ""
    for block in blocks:
        whole = block.full_block or ""
        if name := getattr(block, "block_name", None):
            name = _PREFIX_OF_BLOCK.get(block.block_type_name, "") + name
            yield Part("doc" if is_docs else "macro", name, path, whole, comment=above.lstrip())
        above = "" if name else whole
