"""How the present rules and settings differ from those of the last published build."""

from dataclasses import dataclass, field
from typing import Any

from shadowsettle.settings import Rules, Settings
from shadowsettle.warehouse.project import _fingerprints, dbt, selection
from shadowsettle.warehouse.trials._inputs import Inputs, Published


@dataclass(frozen=True)
class Edits:
    reached: set[str]  # the ids of the models and seeds whose live rows these rules and settings might not give
    names: dict[str, list[str]]  # the edited models and seeds, under a heading for each kind of edit
    settings: dict[str, tuple[Any, Any]]  # the published value and the present one
    is_unlisted: bool = False  # The rules were edited, and the build did not record enough to say where.
    tests: set[str] = field(default_factory=set)  # the ids of the tests that are new or edited, or read what is reached
    settled_hooks: set[str] = field(default_factory=set)  # the ids of the project hooks that live builds have run

    @property
    def are_rules_edited(self) -> bool:
        return self.is_unlisted or any(self.names.values())


def since_published(settings: Settings, project: dbt.Project, inputs: Inputs) -> Edits:
    published = inputs.published
    as_published = _with_settings_of(published, settings)
    changed = {name: (old, new) for name, old in as_published.rules.items() if old != (new := settings.rules[name])}
    present = _fingerprints.of_project(project, settings)
    # Under the published settings, a model differs only if it was edited.
    unset = _fingerprints.of_project(project, as_published) if changed else present
    if project.rules_format > 1 and published.model_fingerprints:
        before = published.model_fingerprints
    elif dbt.fingerprint(as_published) == published.fingerprint:
        before = unset
    else:
        return Edits(set(selection._buildable(project.manifest)), {}, changed, is_unlisted=True)
    edited = {
        "Changed": [key for key in unset if key in before and unset[key] != before[key]],
        "New": [key for key in unset if key not in before],
        "Removed": [key for key in before if key not in unset],
    }
    names = {
        heading: sorted(key.split(".", 2)[2] for key in keys if not key.startswith("test."))
        for heading, keys in edited.items()
    }
    manifest = project.manifest
    reached = _fingerprints.reached(manifest, present, {} if changed and project.rules_format == 1 else before)
    tests = _fingerprints.tests_due(manifest, present, before, reached)
    hooks = {key for key in _fingerprints.project_hooks(manifest) if present[key] == before.get(key)}
    return Edits(reached, names, changed, tests=tests, settled_hooks=hooks)


def _with_settings_of(published: Published, settings: Settings) -> Settings:
    known = {name: value for name, value in published.rules.items() if name in Rules.model_fields}
    return settings.model_copy(update=dict(Rules.model_validate(settings.rules | known)))
