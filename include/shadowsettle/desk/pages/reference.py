"""Reference data: the rows in force, their versions, and the forms that change them."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Form, HTTPException, Request
from fastapi.responses import Response

from shadowsettle.desk.reference import _edits, _latest, _trial, changes
from shadowsettle.desk.reference.tables import RATES, TABLES, Table
from shadowsettle.desk.visit import Desk, Row, Visit
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.layouts import load_layouts
from shadowsettle.layouts.schema import ReferenceLayout

routes = APIRouter()

_WARNINGS_SHOWN = 3  # A notice travels in a cookie.
WAITING = """
    select file_id, file_name, state, received_by, received_at from ops.files
    where (%(table)s = any(raw_tables) or starts_with(file_name, 'desk_' || %(table)s || '_'))
        and state in ('pending', 'loaded') and coalesce(build_id > (
            select max(build_id) from ops.builds where marts_schema = 'marts' and published_at is not null
        ), true)
    order by file_id desc limit 10
"""


def _table(name: str) -> Table:
    if name not in TABLES:
        raise HTTPException(404, f"The desk has no reference table {name}.")
    return TABLES[name]


async def _fields(request: Request) -> dict[str, str]:
    return {name: value.strip() for name, value in (await request.form()).items() if isinstance(value, str)}


Named = Annotated[Table, Depends(_table)]
Fields = Annotated[dict[str, str], Depends(_fields)]


@routes.get("/reference")
def rates(desk: Desk) -> Response:
    return _list(desk, RATES)


@routes.get("/reference/{name}")
def rows(desk: Desk, table: Named) -> Response:
    return _list(desk, table)


@routes.get("/reference/{name}/row")
def row(desk: Desk, table: Named) -> Response:
    return _row(desk, table, desk.request.query_params)


@routes.post("/reference/{name}/add")
def add(desk: Desk, table: Named, form: Fields) -> Response:
    try:
        new = changes.read_form(desk, table, {name: form.get(name) for name in table.columns})
        with _edits.one_at_a_time(desk):
            if table is not RATES and _find(desk, table, new):
                raise UsageError("There is such a row already. Open it in the list to change it.")
            return _save(desk, table, [new])
    except ShadowsettleError as error:
        return _list(desk, table, status=400, error=str(error), typed=form)


@routes.post("/reference/{name}/paste")
def paste(desk: Desk, table: Named, text: Annotated[str, Form()] = "") -> Response:
    try:
        pasted = changes.read_text(desk, table, text, "The pasted text")
        with _edits.one_at_a_time(desk):
            return _save(desk, table, pasted)
    except ShadowsettleError as error:
        return _list(desk, table, status=400, error=str(error), typed={"text": text})


@routes.post("/reference/{name}/change")
def change(desk: Desk, table: Named, form: Fields) -> Response:
    with _edits.one_at_a_time(desk):
        edit = _edit(desk, table, form)
        try:
            if (new := edit.changed_row()) is None:
                return desk.redirect(f"/reference/{table.name}", "Nothing was saved, since that changes nothing.")
            return _save(desk, table, [new], edit)
        except _edits.ClashError as error:
            return _row(desk, table, edit.standing(), status=409, error=str(error), typed=edit.typed)
        except ShadowsettleError as error:
            # The typed fields keep what they first showed, so that a clash is still found when they are corrected.
            seen = {name: shown for name, shown in edit.seen.items() if name in edit.typed}
            return _row(desk, table, edit.standing(), status=400, error=str(error), typed=edit.typed, seen=seen)


@routes.post("/reference/{name}/withdraw")
def withdraw(desk: Desk, table: Named, form: Fields) -> Response:
    with _edits.one_at_a_time(desk):
        edit = _edit(desk, table, form)
        old = edit.standing()
        if table.name == "holiday_periods" and old["source"] is None:
            raise UsageError("A default holiday period cannot be withdrawn. Change its dates instead.")
        try:
            edit.refuse_if_changed(table.values)
        except _edits.ClashError as error:
            return _row(desk, table, old, status=409, error=str(error))
        return _save(desk, table, [old | {"withdrawn": True}], edit)


def _list(desk: Visit, table: Table, **values: Any) -> Response:
    asked = desk.request.query_params
    is_on_day = "(%(on)s::date is null or %(on)s between valid_from and coalesce(valid_to, 'infinity'))"
    page = desk.page(
        f"""
        select * from {table.rows}
        where {is_on_day if "valid_from" in table.values else "true"} and not exists (
            select from unnest(%(words)s::text[]) as word
            where strpos(lower(concat_ws(' ', {", ".join(table.columns)})), word) = 0
        )
        order by {", ".join(table.key + table.within_key)}
        """,
        {"words": asked.get("search", "").lower().split(), "on": asked.get("on") or None},
    )
    withdrawals = f"""
        select sent.*, received_by, received_at from raw.{table.name} as sent inner join ops.files using (file_id)
        where withdrawn and state = 'loaded' order by file_id desc, line_number
    """
    withdrawn = desk.page(withdrawals, name="withdrawn_page")
    return _render(desk, "reference/list.html", table, rows=page, withdrawn=withdrawn, **values)


def _row(desk: Visit, table: Table, identity: Mapping[str, Any], **values: Any) -> Response:
    key = {name: identity.get(name) for name in table.key}
    held, versions = _find(desk, table, identity), desk.page(table.versions, key)
    if not (held or versions.rows):
        raise HTTPException(404, f"{table.title} has no such row.")
    return _render(desk, "reference/row.html", table, key=key, row=held, versions=versions, **values)


def _render(desk: Visit, template: str, table: Table, **values: Any) -> Response:
    layout = load_layouts(desk.settings.layouts_dir)[table.name]
    assert isinstance(layout, ReferenceLayout)
    return desk.render(
        template,
        table=table,
        tables=TABLES.values(),
        columns=layout.columns,
        waiting=desk.rows(WAITING, {"table": table.name}),
        cell=changes.cell,
        identity=lambda row: {name: changes.cell(row[name]) for name in table.key + table.within_key},
        **{"error": None, "typed": {}, "seen": {}, **values},
    )


def _find(desk: Visit, table: Table, identity: Mapping[str, Any]) -> Row | None:
    within_key = {name: changes.cell(identity.get(name)) for name in table.within_key}
    return _edits.find(table, _latest.rows(desk, table, identity), within_key)


def _edit(desk: Visit, table: Table, form: Mapping[str, str]) -> _edits.Edit:
    """The form and its row, which must still be there."""
    edit = _edits.Edit(desk, table, form)
    try:
        edit.standing()
    except _edits.ClashError as error:
        raise HTTPException(409, str(error)) from None
    return edit


def _save(desk: Visit, table: Table, rows: Sequence[Row], edit: _edits.Edit | None = None) -> Response:
    warnings = _trial.objections(desk, table, rows, are_warnings=True)
    kept = edit and edit.changes_by_others(table.values)
    file_id = changes.save(desk, table, rows, edit.row if edit else None, is_merged=bool(edit and edit.seen))
    notice = f"Saved as file {file_id}. It will be loaded and settled shortly."
    if warnings:
        notice += f" Warning: {_trial.in_words(warnings, rows, _WARNINGS_SHOWN)}."
    if kept:
        notice += f" Since you opened the form, {kept}, and that is kept."
    return desk.redirect(f"/reference/{table.name}", notice, warned="yes" if warnings else None)
