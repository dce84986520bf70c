"""The entries of dbt's YAML files, and how a user's entry is laid over ours of the same name."""

from pathlib import Path
from typing import Any

import yaml

from shadowsettle.errors import ShadowsettleError

Entry = dict[str, Any]

_TESTS = ("data_tests", "tests")


class _Dumper(yaml.SafeDumper):
    """Writes SQL and CSV of several lines as they were typed."""


_Dumper.add_representer(
    str, lambda dumper, text: dumper.represent_scalar("tag:yaml.org,2002:str", text, "|" if "\n" in text else None)
)


def load(text: str, path: Path) -> dict[str, list[Entry]]:
    """The file's entries, by their section: models, seeds, unit_tests and so on."""
    try:
        document = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader)) or {}
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        raise ShadowsettleError(f"{path}, line {line}: this is not valid YAML: {error.problem}.") from None
    except (yaml.YAMLError, ValueError) as error:
        raise ShadowsettleError(f"{path} is not valid YAML: {error}") from None
    if not isinstance(document, dict):
        raise ShadowsettleError(f"{path} must start with a section, such as `models:` or `unit_tests:`.")
    sections = {name: listed or [] for name, listed in document.items() if name not in ("version", "anchors")}
    for name, listed in sections.items():
        if not isinstance(listed, list) or not all(isinstance(entry, dict) and "name" in entry for entry in listed):
            raise ShadowsettleError(f"{path}: `{name}` must be a list of entries that each start with `- name:`.")
    return sections


def dump(sections: dict[str, list[Entry]]) -> str:
    filled: dict[str, Any] = {name: listed for name, listed in sections.items() if listed}
    return yaml.dump(
        filled or {"version": 2}, None, _Dumper, sort_keys=False, default_flow_style=None, width=120, allow_unicode=True
    )


def laid_over(ours: Entry, theirs: Entry) -> Entry:
    """Each key that they give replaces ours, but settings, columns, tables and data tests are joined by name."""
    joined = _with_one_word_for_tests(ours)
    for key, value in _with_one_word_for_tests(theirs).items():
        own = joined.get(key)
        if key in ("config", "meta") and isinstance(own, dict) and isinstance(value, dict):
            joined[key] = laid_over(own, value)
        elif key in ("columns", "tables") and _are_entries(own) and _are_entries(value):
            joined[key] = _joined_by_name(joined[key], value)
        elif key == "data_tests" and isinstance(own, list) and isinstance(value, list) and value:
            replaced = [_name_of_test(test) for test in value]
            joined[key] = [test for test in own if _name_of_test(test) not in replaced] + value
        else:
            joined[key] = value
    return joined


def without_descriptions(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: without_descriptions(each) for key, each in value.items() if key != "description"}
    return [without_descriptions(each) for each in value] if isinstance(value, list) else value


def _with_one_word_for_tests(entry: Entry) -> Entry:
    return {_TESTS[0] if key in _TESTS else key: value for key, value in entry.items()}


def _are_entries(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(each, dict) and "name" in each for each in value)


def _joined_by_name(ours: list[Entry], theirs: list[Entry]) -> list[Entry]:
    joined = {str(entry["name"]): entry for entry in ours}
    for entry in theirs:
        joined[str(entry["name"])] = laid_over(joined.get(str(entry["name"]), {}), entry)
    return list(joined.values())


def _name_of_test(test: Any) -> Any:
    return test.get("test_name", next(iter(test), None)) if isinstance(test, dict) else test
