"""What a release offers to programs. `offered.py LIST RESULT` writes what today's code lacks of a release's list.

It imports Airflow, so give it a process and an AIRFLOW_HOME of its own.
"""

import inspect
import pkgutil
import re
import sys
from enum import Enum
from importlib import import_module
from pathlib import Path

import typer
from pydantic import BaseModel

import shadowsettle

MART_COLUMNS = """
    select format('mart %s.%s: %s', relname, attname, format_type(atttypid, atttypmod))
    from pg_class inner join pg_attribute on attrelid = pg_class.oid
    where relnamespace = 'marts'::regnamespace and relkind in ('r', 'p', 'v') and not relispartition
        and attnum > 0 and not attisdropped
    order by relname, attnum
"""
CALL = re.compile(r"(python|command) (.+)\((.*)\)")


def marts(connection):
    return [line for (line,) in connection.execute(MART_COLUMNS)]


def arguments(thing):
    """In order. `=` follows one that may be left out, and `*` comes before those that can only be given by name."""
    if inspect.isclass(thing) and issubclass(thing, BaseModel):
        return ["*", *(name + "=" * (not field.is_required()) for name, field in thing.model_fields.items())]
    if inspect.isclass(thing) and issubclass(thing, Enum):
        return ["*", *(f"{name}=" for name in thing.__members__)]
    try:
        parameters = inspect.signature(thing).parameters.values()
    except ValueError:  # A class that takes its arguments from a built-in one, as an exception does.
        return []
    found = []
    for each in parameters:
        if each.kind is each.KEYWORD_ONLY and "*" not in found:
            found.append("*")
        stars = {each.VAR_POSITIONAL: "*", each.VAR_KEYWORD: "**"}.get(each.kind, "")
        found.append(stars + each.name + "=" * bool(stars or each.default is not each.empty))
    return found


def accepts(now, then):
    """Whether every call that suited the arguments `then` suits those of `now`."""
    ordered_now, ordered_then = (
        [name.rstrip("=") for name in [*each, "*"][: [*each, "*"].index("*")]] for each in (now, then)
    )
    return (
        ordered_now[: len(ordered_then)] == ordered_then
        and all(name in now or f"{name}=" in now for name in then if name != "*")
        and all(name in then or name.endswith("=") for name in now if name != "*")
    )


def python_names():
    for found in pkgutil.walk_packages(shadowsettle.__path__, "shadowsettle."):
        if "._" in found.name or found.name.endswith("migrations.env"):  # Only Alembic can run that one.
            continue
        module = import_module(found.name)
        for name, thing in vars(module).items():
            is_own = getattr(thing, "__module__", None) == found.name or name in getattr(module, "__all__", ())
            if name.startswith("_") or not is_own or not (inspect.isclass(thing) or inspect.isroutine(thing)):
                continue
            yield _call("python", f"{found.name}:{name}", arguments(thing))
            if inspect.isclass(thing):
                for member in vars(thing):
                    if not member.startswith("_") and _is_method(inspect.getattr_static(thing, member)):
                        yield _call("python", f"{found.name}:{name}.{member}", arguments(getattr(thing, member)))


def commands(command=None, path="shadowsettle"):
    """The arguments of each command, by its words. Flags count as arguments that are given by name."""
    from shadowsettle.cli import app

    command = command or typer.main.get_command(app)
    names = {"argument": [], "option": []}
    for each in command.params:
        names[each.param_type_name] += [name + "=" * (not each.required) for name in (*each.opts, *each.secondary_opts)]
    found = {path: [*names["argument"], "*", *names["option"]]}
    for name, child in getattr(command, "commands", {}).items():
        found |= commands(child, f"{path} {name}")
    return found


def plain_names():
    """Those that are either there or not."""
    from airflow.dag_processing.dagbag import DagBag

    from shadowsettle import bundled
    from shadowsettle.desk.app import create_app
    from shadowsettle.layouts import load_layouts
    from shadowsettle.settings import Settings
    from shadowsettle.warehouse.database.installations import MAJOR_VERSION

    for path, methods in create_app().openapi()["paths"].items():
        for method, operation in methods.items():
            yield f"route {method.upper()} {path}"
            for each in operation.get("parameters", ()):
                if each["in"] == "query":
                    yield f"route {method.upper()} {path}?{each['name']}"
    yield from (f"setting {name}" for name in Settings.model_fields)
    yield from (f"layout {name}" for name in sorted(load_layouts()))
    yield from (f"dag {name}" for name in sorted(DagBag(bundled.folder("dags")).dags))
    yield f"postgresql {MAJOR_VERSION}"  # No other major version opens a home's data folder.


def everything(connection):
    calls = [_call("command", path, names) for path, names in commands().items()]
    return [*calls, *plain_names(), *python_names(), *marts(connection)]


def lacking(lines):
    """The lines that today's code does not honour. Marts are left out, because they need a build."""
    plain, known_commands = set(plain_names()), commands()
    for line in lines:
        if call := CALL.fullmatch(line):
            now = known_commands.get(call[2]) if call[1] == "command" else _imported_arguments(call[2])
            if now is None:
                yield f"{line} is gone"
            elif not accepts(now, call[3].split()):
                yield f"{line} now takes ({' '.join(now)})"
        elif line not in plain and not line.startswith("mart "):
            yield f"{line} is gone"


def _imported_arguments(path):
    try:
        return arguments(pkgutil.resolve_name(path))
    except (ImportError, AttributeError):
        return None


def _is_method(member):
    return inspect.isfunction(member) or isinstance(member, classmethod | staticmethod)


def _call(kind, name, names):
    return f"{kind} {name}({' '.join(names)})"


if __name__ == "__main__":
    Path(sys.argv[2]).write_text("".join(f"{line}\n" for line in lacking(Path(sys.argv[1]).read_text().splitlines())))
