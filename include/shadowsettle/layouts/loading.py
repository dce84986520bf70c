"""Finds the layout files and checks them."""

from pathlib import Path

import yaml
from pydantic import TypeAdapter, ValidationError

from shadowsettle.errors import ShadowsettleError
from shadowsettle.layouts._older_copies import completed
from shadowsettle.layouts.schema import Layout, MessageLayout

Layouts = dict[str, Layout]

_LAYOUT: TypeAdapter[Layout] = TypeAdapter(Layout)


class LayoutError(ShadowsettleError):
    """A layout file cannot be used."""


def load_layouts(override_dir: Path | None = None) -> Layouts:
    """Every layout, by the name of its file. A file in `override_dir` wins over the shipped one."""
    shipped = _files_in(Path(__file__).parent)
    paths = dict(shipped)
    if override_dir is not None:
        for name, path in _files_in(override_dir).items():
            if name not in paths:
                raise LayoutError(f"{path}: no layout has this name. The layouts are: {', '.join(paths)}.")
            paths[name] = path
    layouts = {name: _load(path) for name, path in paths.items()}
    for name, own in layouts.items():
        if (
            isinstance(own, MessageLayout)
            and own.body_prefix is None
            and type(usual := _load(shipped[name])) is type(own)
        ):
            assert isinstance(usual, MessageLayout)
            layouts[name] = _LAYOUT.validate_python(completed(own, usual))
    return layouts


def _files_in(folder: Path) -> dict[str, Path]:
    return {path.stem: path for path in sorted(folder.glob("[!.]*")) if path.suffix in {".yaml", ".yml"}}


def _load(path: Path) -> Layout:
    try:
        # The base loader keeps every value as text, so the code 01 stays 01 and NO does not become false.
        return _LAYOUT.validate_python(yaml.load(path.read_bytes(), getattr(yaml, "CBaseLoader", yaml.BaseLoader)))
    except yaml.YAMLError as error:
        raise LayoutError(f"{path} is not valid YAML: {error}") from error
    except ValidationError as error:
        faults = (
            f"{'.'.join(map(str, fault['loc'][1:])) or 'layout'}: {fault['msg'].removeprefix('Value error, ')}"
            for fault in error.errors()
        )
        raise LayoutError(f"{path}: {'; '.join(faults)}.") from error
