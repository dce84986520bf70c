"""The file register and the process log. They are read from ops, so they are there before any build."""

import shutil
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Annotated

from fastapi import APIRouter, File, Form, Query, UploadFile
from fastapi.responses import Response

from shadowsettle.desk.visit import Desk
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.landing import archive, steps
from shadowsettle.landing._overruling import notices
from shadowsettle.landing.excerpt import excerpts
from shadowsettle.landing.release_and_retry import WouldOverruleError
from shadowsettle.layouts import load_layouts

routes = APIRouter()

LINES_BEFORE, LINES_SHOWN = 5, 25
LONGEST_NAME_BYTES = 255


@routes.get("/files")
def files(desk: Desk, name: str = "", state: str = "") -> Response:
    query = """
        select * from ops.files
        where strpos(lower(file_name), lower(%(name)s)) > 0 and %(state)s in ('', state)
        order by file_id desc
    """
    return desk.render("files/list.html", files=desk.page(query, {"name": name.strip(), "state": state}))


@routes.get("/files/log")
def log(desk: Desk, from_date: str = "", to_date: str = "", user: str = "", state: str = "") -> Response:
    query = """
        select entry.*, files.file_name
        from ops.process_log as entry left join ops.files using (file_id)
        where logged_at >= %(from)s::date::timestamp at time zone 'Europe/Dublin'
            and logged_at < (%(to)s::date + 1)::timestamp at time zone 'Europe/Dublin'
            and lower(%(user)s) in ('', lower(actor)) and lower(%(state)s) in ('', entry.state)
        order by log_id desc
    """
    wanted = {
        "from": from_date or "-infinity",
        "to": to_date or "infinity",
        "user": user.strip(),
        "state": state.strip(),
    }
    return desk.render("files/log.html", entries=desk.page(query, wanted))


@routes.get("/files/{file_id}")
def file(desk: Desk, file_id: int, line: Annotated[int | None, Query(ge=0, lt=2**31)] = None) -> Response:
    found = desk.row("select * from ops.files where file_id = %s", [file_id], f"There is no file {file_id}.")
    first = max((line or 1) - LINES_BEFORE, 1)
    path = archive.path_of(desk.settings, found["sha256"])
    try:
        layouts = load_layouts(desk.settings.layouts_dir)
        sources, fault = excerpts(path, found["file_name"], first, first + LINES_SHOWN - 1, layouts), None
    except ShadowsettleError as error:
        sources, fault = [], str(error)
    gates = "select * from ops.gate_results where file_id = %s order by is_passed, gate, expectation"
    set_aside = "select * from ops.reference_faults where file_id = %s order by raw_table, line_number"
    return desk.render(
        "files/file.html",
        file=found,
        replaced=notices.standing(desk.connection, file_id, found["raw_tables"]) if found["state"] == "loaded" else [],
        line=line,
        earlier=max(first + LINES_BEFORE - LINES_SHOWN, 1) if first > 1 else None,
        later=first + LINES_BEFORE + LINES_SHOWN,
        sources=sources,
        source_fault=fault,
        gates=desk.page(gates, [file_id], "gates_page"),
        set_aside=desk.page(set_aside, [file_id], "set_aside_page"),
        entries=desk.page("select * from ops.process_log where file_id = %s order by log_id", [file_id], "log_page"),
    )


@routes.post("/files")
def upload(desk: Desk, uploads: Annotated[list[UploadFile], File(alias="file")]) -> Response:
    with TemporaryDirectory() as folder:
        paths = []
        for place, sent in enumerate(uploads):
            name = PureWindowsPath(sent.filename or "").name  # either slash ends a folder's name
            if name in ("", "..") or not name.isprintable() or len(name.encode()) > LONGEST_NAME_BYTES:
                raise UsageError("Choose a file, with a name of at most 255 bytes. Nothing was uploaded.")
            paths.append(path := Path(folder, str(place), name))
            path.parent.mkdir()
            with path.open("wb") as copy:
                shutil.copyfileobj(sent.file, copy)
        file_ids = steps.receive(desk.settings, paths, remove=True, actor=desk.visitor.name, origin="an upload")
    if len(file_ids) == 1:
        return desk.redirect(f"/files/{file_ids[0]}", "Received. Reload this page to see how the file fares.")
    return desk.redirect("/files", f"Received {len(file_ids)} files. Reload this page to see how they fare.")


@routes.post("/files/{file_id}/release")
def release(desk: Desk, file_id: int, may_overrule: Annotated[list[int] | None, Form()] = None) -> Response:
    try:
        state = steps.release(desk.settings, file_id, desk.visitor.name, may_overrule or [])
    except WouldOverruleError as error:
        return desk.render("files/release.html", status=409, file_id=file_id, clashes=error.clashes)
    if state == "duplicate":
        return desk.redirect(f"/files/{file_id}", "The same bytes count already, so this file is a duplicate.")
    desk.visitor.start_settle()
    return desk.redirect(f"/files/{file_id}", "Released. It will be settled shortly.")


@routes.post("/files/{file_id}/retry")
def retry(desk: Desk, file_id: int) -> Response:
    new_id = steps.retry(desk.settings, file_id, desk.visitor.name)
    return desk.redirect(f"/files/{new_id}", f"File {file_id} will be read again shortly, as file {new_id}.")
