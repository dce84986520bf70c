from collections import defaultdict
from importlib.resources import files
from types import SimpleNamespace

import pytest

from shadowsettle.layouts import load_layouts
from shadowsettle.readers import read_file


@pytest.fixture(scope="session")
def read(tmp_path_factory):
    """Reads text or bytes as the file `in`, giving its kind, count, notes and each table's rows as dicts."""
    path = tmp_path_factory.mktemp("readers") / "in"
    shipped = load_layouts(None)

    def read(content, layouts=shipped, name="in"):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        reading = read_file(path, name, layouts)
        tables = defaultdict(list)
        for batch in reading.batches:
            tables[batch.table] += [dict(zip(batch.columns, row, strict=True)) for row in batch.rows]
        return SimpleNamespace(kind=reading.kind, count=reading.record_count, notes=reading.unrecognised, **tables)

    return read


@pytest.fixture
def override(tmp_path):
    """The layouts, with a user's edited copy of one."""

    def override(name, old, new):
        text = (files("shadowsettle.layouts") / f"{name}.yaml").read_text()
        assert old in text
        (tmp_path / f"{name}.yaml").write_text(text.replace(old, new))
        return load_layouts(tmp_path)

    return override
