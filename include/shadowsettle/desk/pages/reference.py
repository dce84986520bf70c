"""Reference data: the rows in force, their versions, and the forms that change them."""

from collections.abc import Mapping
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Form, HTTPException, Request
from fastapi.responses import Response

from shadowsettle.desk.reference import changes
from shadowsettle.desk.reference.tables import RATES, TABLES, Table
from shadowsettle.desk.visit import Desk, Row, Visit
from shadowsettle.errors import ShadowsettleError, UsageError
from shadowsettle.layouts import load_layouts
from shadowsettle.layouts.schema import ReferenceLayout

routes = APIRouter()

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
        if table is not RATES and _find(desk, table, new):
            raise UsageError("There is such a row already. Open it in the list to change it.")
        return _saved(desk, table, changes.save(desk, table, [new]))
    except ShadowsettleError as error:
        return _list(desk, table, status=400, error=str(error), typed=form)


@routes.post("/reference/{name}/paste")
def paste(desk: Desk, table: Named, text: Annotated[str, Form()] = "") -> Response:
    try:
        return _saved(desk, table, changes.save(desk, table, changes.read_text(desk, table, text, "The pasted text")))
    except ShadowsettleError as error:
        return _list(desk, table, status=400, error=str(error), typed={"text": text})


@routes.post("/reference/{name}/change")
def change(desk: Desk, table: Named, form: Fields) -> Response:
    identity, old = _row_to_change(desk, table, form)
    try:
        new = changes.read_form(desk, table, old | {name: form[name] for name in table.values if name in form})
        return _saved(desk, table, changes.save(desk, table, [new], old))
    except ShadowsettleError as error:
        return _row(desk, table, identity, status=400, error=str(error), typed=form)


@routes.post("/reference/{name}/withdraw")
def withdraw(desk: Desk, table: Named, form: Fields) -> Response:
    _, old = _row_to_change(desk, table, form)
    if table.name == "holiday_periods" and old["source"] is None:
        raise UsageError("A default holiday period cannot be withdrawn. Change its dates instead.")
    return _saved(desk, table, changes.save(desk, table, [old | {"withdrawn": True}], old))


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
        **{"error": None, "typed": {}, **values},
    )


def _find(desk: Visit, table: Table, identity: Mapping[str, Any]) -> Row | None:
    conditions = [table.is_key, *(f"{name} is not distinct from %({name})s" for name in table.within_key)]
    wanted = {name: identity.get(name) or None for name in table.key + table.within_key}
    return next(iter(desk.rows(f"select * from {table.rows} where {' and '.join(conditions)}", wanted)), None)


def _row_to_change(desk: Visit, table: Table, form: Mapping[str, str]) -> tuple[dict[str, str], Row]:
    identity = {name.removeprefix("was_"): value for name, value in form.items() if name.startswith("was_")}
    if (old := _find(desk, table, identity)) is None:
        raise HTTPException(409, "That row has been changed or withdrawn meanwhile. Open it again from the list.")
    return identity, old


def _saved(desk: Visit, table: Table, file_id: int) -> Response:
    return desk.redirect(f"/reference/{table.name}", f"Saved as file {file_id}. It will be loaded and settled shortly.")
