"""A user's own dbt command: what it asks for, and running it with dbt's own output."""

import io
import json
import re
from collections.abc import Sequence
from contextlib import redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from shadowsettle.errors import UsageError
from shadowsettle.warehouse.project import _dbt_surroundings
from shadowsettle.warehouse.trials._workspace import TrialProject

if TYPE_CHECKING:
    from dbt.contracts.graph.manifest import Manifest

# What each command makes in the database.
WRITES = {
    "run": ("model",),
    "seed": ("seed",),
    "snapshot": ("snapshot",),
    "build": ("model", "seed", "snapshot"),
    "clone": ("model", "seed", "snapshot"),
    "show": ("seed",),  # dbt shows a seed by loading it.
}
# The kinds of node whose SQL each command runs. The other commands need no model to be built.
RUNS = WRITES | {
    "build": (*WRITES["build"], "test", "unit_test"),
    "test": ("test", "unit_test"),
    "show": ("model", "seed", "snapshot", "analysis", "test"),
}
# These must work on a project that does not parse, as one does not until its packages are installed.
NEED_NO_PARSE = ("debug", "deps")
REFUSED_FLAGS = re.compile(r"-t|--(target|profile|profiles-dir|project-dir)(=|$)")
REFUSED_COMMANDS = {
    "retry": "It would read the project again, without the whole data. Give the command again.",
    "init": "To start rules of your own, see: shadowsettle copy --help",
}
SELECTING = {
    "select": "--select",
    "exclude": "--exclude",
    "selector": "--selector",
    "state": "--state",
    "indirect_selection": "--indirect-selection",
    "resource_types": "--resource-type",
    "exclude_resource_types": "--exclude-resource-type",
}
REF = re.compile(r"""\bref\(\s*(?:["']\w+["']\s*,\s*)?["'](\w+)["']""")


@dataclass(frozen=True)
class Command:
    words: Sequence[str]
    name: str  # empty where dbt only has to print its help, or say what is wrong with the words
    options: dict[str, Any]

    @classmethod
    def of(cls, words: Sequence[str]) -> "Command":
        import click
        from dbt.cli.main import cli

        if flag := next((word for word in words if REFUSED_FLAGS.match(word)), None):
            raise UsageError(
                f"{flag} cannot be given: shadowsettle chooses where dbt works, so that it stays out of the live "
                "schemas. For other rules, give --overlay or --project before the --."
            )
        place = next((place for place, word in enumerate(words) if word in cli.commands), None)
        if place is None or {"-h", "--help"} & set(words):
            return cls(words, "", {})
        name, command = words[place], cli.commands[words[place]]
        if name in REFUSED_COMMANDS:
            raise UsageError(f"dbt {name} cannot be run here. {REFUSED_COMMANDS[name]}")
        rest = list(words[place + 1 :])
        if isinstance(command, click.Group):
            if not rest or rest[0] not in command.commands:
                return cls(words, "", {})
            command = command.commands[rest.pop(0)]
        try:
            # dbt checks that these folders exist, though only the other flags are wanted here.
            with TemporaryDirectory() as empty, _dbt_surroundings.without_users_variables(Path(empty)):
                folders = ["--profiles-dir", empty, "--project-dir", empty]
                return cls(words, name, command.make_context(name, [*rest, *folders]).params)
        except click.ClickException as error:
            raise UsageError(f"dbt {name}: {error.format_message()}") from None

    def explain(self) -> int:
        """Has dbt print its help, or its complaint."""
        from dbt.cli.main import cli

        try:
            cli.main(list(self.words), prog_name="shadowsettle dbt --")
        except SystemExit as end:
            return int(end.code or 0)


class DevelopmentProject(TrialProject):
    def selected_by(self, command: Command) -> list[str]:
        """The ids of the nodes whose SQL the command will run."""
        if command.options.get("inline") or command.options.get("inline_direct"):
            return []
        words = ["ls", "--output", "json", "--output-keys", "unique_id", "--no-write-json"]
        for option, flag in SELECTING.items():
            if value := command.options.get(option):
                words += [flag, *map(str, value if isinstance(value, tuple | list) else [value])]
        if command.name == "show":
            words += ["--resource-type", "all"]
        with redirect_stdout(io.StringIO()):
            keys = [json.loads(line)["unique_id"] for line in self.invoke(words, self.manifest)]
        return [key for key in keys if key.partition(".")[0] in RUNS[command.name]]

    def named_inline(self, command: Command) -> list[str]:
        names = REF.findall(command.options.get("inline") or "")
        return [key for key, node in self.manifest.nodes.items() if node.name in names and node.is_refable]

    def run(self, command: Command, manifest: "Manifest") -> int:
        """Returns dbt's exit status. Our flags come last, and so win over any of the same name."""
        from dbt.cli.exceptions import DbtUsageException
        from dbt.cli.main import dbtRunner

        options = {"--project-dir": self._directory, "--profiles-dir": self._work}
        defaults = {"target_path": self._work / "target", "log_path": self._work}
        unset = [key for key in defaults if key in command.options and not command.options[key]]
        options |= {f"--{key.replace('_', '-')}": defaults[key] for key in unset}
        variables = json.dumps(self._passed_variables() | (command.options.get("vars") or {}), default=str)
        words = [*command.words, *(str(word) for option in options.items() for word in option), "--vars", variables]
        with (
            _dbt_surroundings.without_users_variables(self._directory),
            _dbt_surroundings.connecting_with(self._server, self._notices),
        ):
            outcome = dbtRunner(manifest).invoke([*words, "--no-send-anonymous-usage-stats"])
        if isinstance(outcome.exception, KeyboardInterrupt):
            raise outcome.exception
        if isinstance(outcome.exception, DbtUsageException):  # dbt prints its other errors itself.
            raise UsageError(f"dbt {command.name}: {outcome.exception}")
        return 0 if outcome.success else 2 if outcome.exception else 1


class UnparsedProject(DevelopmentProject):
    def _parse(self, database: str, marts_schema: str) -> "Manifest":
        from dbt.contracts.graph.manifest import Manifest

        return Manifest()
