"""Fits a form to its row, which a colleague may have changed since the form was opened.

A form says which row it is for in its `was_` fields, and what it showed in its `seen_` fields. A post without the
`seen_` fields changes every field that it has.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal, InvalidOperation
from typing import Any

from shadowsettle.desk.reference import _latest, changes, rate_rows
from shadowsettle.desk.reference.tables import RATES, Table
from shadowsettle.desk.visit import Row, Visit
from shadowsettle.errors import UsageError
from shadowsettle.warehouse.database.connection import connect


class ClashError(UsageError):
    """Saving would undo what a colleague did."""


@contextmanager
def one_at_a_time(desk: Visit) -> Iterator[None]:
    """Lets one edit be saved at a time. Enter it before the visit's first query, which fixes what the visit sees."""
    with connect(desk.settings) as connection:
        connection.execute("select pg_advisory_lock(hashtext('shadowsettle.desk_reference'))")
        yield


def find(table: Table, rows: Sequence[Row], identity: Mapping[str, Any]) -> Row | None:
    """Finds, among one key's rows, the one that `identity` names."""
    meant = (row for row in rows if all(_is_same(identity.get(name) or "", row[name]) for name in table.within_key))
    return next(meant, None)


class Edit:
    def __init__(self, desk: Visit, table: Table, form: Mapping[str, str]) -> None:
        self._desk, self._table = desk, table
        self.identity = {name.removeprefix("was_"): value for name, value in form.items() if name.startswith("was_")}
        self.seen = {name: form[f"seen_{name}"] for name in table.values if f"seen_{name}" in form}
        self.typed = {name: form[name] for name in table.values if name in form and form[name] != self.seen.get(name)}
        rows = _latest.rows(desk, table, self.identity)
        self.row = find(table, rows, self.identity)
        if self.row is None and self.seen and table is RATES:
            # A rate whose first day or lower limit has moved is still the same row.
            moved = [row for row in rows if self._is_about_row(row)]
            self.row = moved[0] if len(moved) == 1 else None

    def standing(self) -> Row:
        if self.row is not None:
            return self.row
        history = self._history()
        last = [each for each in history if each["file_id"] == history[-1]["file_id"]]
        verb = "withdrew" if all(each.get("withdrawn") for each in last) else "replaced"
        what = f"{self._author(last[0] if last else None)} {verb} that row meanwhile"
        raise ClashError(f"Nothing was saved: {what}. Open it again from the list.")

    def changed_row(self) -> Row | None:
        """Gives the present row with this person's changes, or None if the form's `seen_` fields show no change."""
        row = self.standing()
        new = changes.read_form(self._desk, self._table, row | self.typed)
        if not self.seen:
            return new
        # A figure that was only spelled another way, such as 0.50 for 0.5, is no change.
        new |= {name: row[name] for name, shown in self.seen.items() if _is_same(shown, new[name])}
        own = [name for name in self._table.values if new[name] != row[name]]
        self.refuse_if_changed(own)
        return new if own else None

    def refuse_if_changed(self, names: Sequence[str]) -> None:
        if done := self.changes_by_others(names):
            raise ClashError(
                f"Nothing was saved: since you opened this form, {done}. "
                "The row is shown as it now stands. Send the form again to overrule that."
            )

    def changes_by_others(self, names: Sequence[str]) -> str:
        """Who has changed which of these fields since the form was opened, in words."""
        row = self.standing()
        changed = [name for name in names if name in self.seen and not _is_same(self.seen[name], row[name])]
        history = self._history() if changed else []
        return "; ".join(
            f"{self._author(_setter(history, name, row[name]))} changed {name} "
            f"from {self.seen[name] or 'blank'} to {changes.cell(row[name]) or 'blank'}"
            for name in changed
        )

    def _author(self, version: Row | None) -> str:
        """Names who sent this version of the row, or who brought it back by withdrawing or restoring a whole file."""
        decision = _latest.last_withdrawal(self._desk, self._table, self.identity)
        if decision and (version is None or decision["decided_at"] > version["received_at"]):
            verb = "withdrawing" if decision["is_withdrawn"] else "restoring"
            return f"{decision['decided_by']} (by {verb} file {decision['file_id']})"
        return f"{version['received_by']} (file {version['file_id']})" if version else "someone"

    def _history(self) -> list[Row]:
        return [row for row in _latest.versions(self._desk, self._table, self.identity) if self._is_about_row(row)]

    def _is_about_row(self, other: Row) -> bool:
        """Whether another row of the same key is about the row that the form showed.

        A rate's key has a row for each run of days and tier, so they must overlap. Any other key has only one row.
        """
        if self._table is not RATES:
            return True
        shown = self.identity | self.seen
        try:
            days = {name: shown.get(name) and date.fromisoformat(shown[name]) for name in ("valid_from", "valid_to")}
            tier = {name: Decimal(shown[name]) if shown.get(name) else None for name in ("tier_from", "tier_to")}
            return bool(days["valid_from"]) and rate_rows._overlap(days | tier, other)
        except (ValueError, InvalidOperation):
            return False


def _setter(history: Sequence[Row], name: str, value: Any) -> Row | None:
    """The version that gave the field its value, and not a later one that only repeated it."""
    setter = history[-1] if history else None
    for version in reversed([each for each in history if not each.get("withdrawn")]):
        if version[name] != value:
            break
        setter = version
    return setter


def _is_same(text: str, value: Any) -> bool:
    if isinstance(value, Decimal):
        try:
            return Decimal(text) == value
        except InvalidOperation:
            return False
    return text == changes.cell(value)
