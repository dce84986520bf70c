"""One home's parse serves the next, and a cache that cannot be used stops nothing."""

import pytest

from shadowsettle.warehouse.project import parse_cache


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache"


def parse(key, folder):
    """Saves the folder's name as its parse unless it is given one, and returns the parse that it ends with."""
    saved = folder / "partial_parse.msgpack"
    with parse_cache.shared(key, saved):
        if not saved.exists():
            saved.write_text(folder.name)
    return saved.read_text()


def test_a_parse_is_shared_under_its_own_key_only(tmp_path):
    assert parse("same", tmp_path / "first") == "first"
    assert parse("same", tmp_path / "second") == "first"
    assert parse("other", tmp_path / "third") == "third"


def test_a_parse_that_dbt_had_to_make_again_replaces_the_cached_one(tmp_path):
    parse("same", tmp_path / "damaged")
    with parse_cache.shared("same", saved := tmp_path / "second" / "partial_parse.msgpack"):
        saved.write_text("mended")
    assert parse("same", tmp_path / "third") == "mended"


def test_a_cache_folder_that_cannot_be_made_is_done_without(tmp_path, cache):
    cache.write_text("a file is in the way")
    assert [parse("same", tmp_path / name) for name in ("first", "second")] == ["first", "second"]


def test_the_cache_does_not_grow_without_end(tmp_path, cache):
    for number in range(20):
        parse(f"key{number}", tmp_path / str(number))
    assert len(list((cache / "shadowsettle" / "dbt").iterdir())) == 12
