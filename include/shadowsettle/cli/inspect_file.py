"""`shadowsettle inspect`: shows a file as the readers see it. It needs no database."""

import shutil
from datetime import datetime
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory

from rich.console import Console

from shadowsettle.cli.layout_advice import layout_advice
from shadowsettle.errors import ShadowsettleError
from shadowsettle.layouts import Layouts, load_layouts
from shadowsettle.readers import Batch, Reading, read_file
from shadowsettle.readers.containers import unpack
from shadowsettle.readers.errors import ReadError
from shadowsettle.settings import Settings


def print_inspection(path: Path, settings: Settings, console: Console) -> bool:
    """Prints the file, or each file in a zip. Returns whether all could be read."""
    layouts = load_layouts(settings.layouts_dir)
    own_layouts = settings.layouts_dir or settings.home / "layouts"
    results = []
    try:
        with TemporaryDirectory() as folder:
            member = Path(folder) / "member"
            for name, stream in unpack(path, path.name):
                if not stream.seekable():  # Only a file that is packed needs a copy.
                    with member.open("wb") as copy:
                        shutil.copyfileobj(stream, copy)
                results.append(_print_file(path if stream.seekable() else member, name, layouts, own_layouts, console))
    except ReadError as error:
        console.out(str(error), style="red", highlight=False)
        return False
    except BrokenPipeError:
        raise
    except OSError as error:
        raise ShadowsettleError(f"Cannot inspect {path.name}: {error}") from error
    return all(results)


def _print_file(path: Path, name: str, layouts: Layouts, own_layouts: Path, console: Console) -> bool:
    reading, fault = Reading(kind=""), None
    try:
        reading = read_file(path, name, layouts)
        console.out(f"{name}: {reading.kind}", style="bold", highlight=False)
        for batch in reading.batches:
            console.out(_describe(batch), highlight=False)
        console.out(f"Records: {reading.record_count:,}", style="bold", highlight=False)
    except ReadError as error:
        fault = error
    except OSError:
        raise
    except Exception as error:  # Content, or an edited layout, that no reader foresaw.
        fault = ReadError.at(name, None, f"the reader failed ({type(error).__name__}: {error})")
    for note in reading.unrecognised:
        console.out(f"Not recognised: {note}", style="yellow", highlight=False)
    if fault:
        console.out(str(fault), style="red", highlight=False)
    elif not reading.unrecognised:
        console.out("The layout recognised everything.")
    if suggestions := [*reading.suggestions, *(fault.suggestions if fault else ())]:
        console.out(layout_advice(suggestions, own_layouts), highlight=False)
    return fault is None


def _describe(batch: Batch) -> str:
    """A line for each record, without its blank fields."""
    lines = []
    for row in batch.rows:
        record = dict(zip(batch.columns, row, strict=True))
        line = record.pop("line_number")
        fields = ", ".join(f"{name}={_show(name, value)}" for name, value in record.items() if value is not None)
        lines.append(f"line {line}, {batch.table}: {fields}")
    return "\n".join(lines)


def _show(name: str, value: object) -> str:
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, datetime):
        return value.isoformat()
    text = str(value)
    if name == "watts":
        return "{" + ",".join(each.lstrip("0") or "0" for each in text[1:-1].split(",")) + "}"
    return text if text.isprintable() else repr(text)
