"""Files that give the same invoice. The SQL function ops.invoice_precedence says which of them wins."""

from collections.abc import Sequence
from datetime import datetime
from typing import NamedTuple

import psycopg
from psycopg.rows import class_row

from shadowsettle.landing._overruling.wording import moment, named

TABLES = ("duos_invoices", "ni_invoices", "tuos_rows", "emr_files")
SCHEMES = "select distinct scheme from ops.invoice_copies() where file_id = any(%s)"
# Each invoice of the files, beside the best of the other copies that are loaded. Naming the schemes spares a pass over
# every TUoS row when the files have none.
CONTESTS = """
    with own as materialized (select * from ops.invoice_copies() where file_id = any(%(file_ids)s))
    select distinct on (own.file_id, invoice_number)
        own.file_id, invoice_number, own.issued_at, other.file_id as other_id, other.issued_at as other_issued_at,
        ops.invoice_precedence(own.issued_at, own.file_id)
            > ops.invoice_precedence(other.issued_at, other.file_id) as is_won
    from own
    join ops.invoice_copies() as other using (scheme, sender, invoice_number)
    join ops.files on files.file_id = other.file_id
    where other.file_id <> own.file_id and files.state = 'loaded' and other.scheme = any(%(schemes)s)
    order by own.file_id, invoice_number, ops.invoice_precedence(other.issued_at, other.file_id) desc
"""


class Contest(NamedTuple):
    file_id: int
    invoice_number: str
    issued_at: datetime
    other_id: int
    other_issued_at: datetime
    is_won: bool

    def reversed(self) -> "Contest":
        return Contest(
            self.other_id, self.invoice_number, self.other_issued_at, self.file_id, self.issued_at, not self.is_won
        )

    def sentence(self, connection: psycopg.Connection, wins: str = "replaced", loses: str = "lost to") -> str:
        if self.issued_at == self.other_issued_at:
            why = "Their stamps are equal, so the later received counts."
        else:
            why = (
                f"The later stamp counts: this file's is {moment(self.issued_at)}, "
                f"and that file's is {moment(self.other_issued_at)}."
            )
        verb = wins if self.is_won else loses
        return f"Its invoice {self.invoice_number} {verb} the copy in {named(connection, self.other_id)}. {why}"


def contests(connection: psycopg.Connection, file_ids: Sequence[int]) -> list[Contest]:
    schemes = [scheme for (scheme,) in connection.execute(SCHEMES, [list(file_ids)])]
    with connection.cursor(row_factory=class_row(Contest)) as cursor:
        return cursor.execute(CONTESTS, {"file_ids": list(file_ids), "schemes": schemes}).fetchall()
