"""The buttons that withdraw or dismiss a file."""

from typing import Annotated

from fastapi import APIRouter, Form
from fastapi.responses import Response

from shadowsettle.decisions._files import dismiss_file, withdraw_file
from shadowsettle.desk.visit import Desk

routes = APIRouter()

Undo = Annotated[bool, Form()]
Note = Annotated[str, Form()]


@routes.post("/files/{file_id}/withdraw")
def withdraw(desk: Desk, file_id: int, undo: Undo = False, note: Note = "") -> Response:
    said = withdraw_file(desk.settings, desk.visitor.name, file_id, undo=undo, note=note.strip() or None)
    desk.visitor.start_settle()
    return desk.redirect(f"/files/{file_id}", f"{said} The figures will follow shortly.")


@routes.post("/files/{file_id}/dismiss")
def dismiss(desk: Desk, file_id: int, undo: Undo = False, note: Note = "") -> Response:
    said = dismiss_file(desk.settings, desk.visitor.name, file_id, undo=undo, note=note.strip() or None)
    return desk.redirect(f"/files/{file_id}", said)
