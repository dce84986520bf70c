"""Which message gave each of a meter point's values."""

from dataclasses import dataclass
from datetime import date

from shadowsettle.reports._portfolio import COLUMN_LABELS, rows_if_built
from shadowsettle.reports.marts import Marts, Row

VALUES = """
    select * from meter_point_values where mprn = %s and value <> ''
    order by valid_from desc, market_timestamp desc nulls last, valid_to desc, array_position(%s::text[], column_name)
"""


@dataclass(frozen=True)
class ValueSources:
    values: list[Row]

    @classmethod
    def of(cls, marts: Marts, mprn: str) -> "ValueSources":
        return cls(rows_if_built(marts, "meter_point_values", VALUES, mprn, list(COLUMN_LABELS)))

    def on(self, column: str, day: date) -> Row | None:
        """The value in force on that day, unless a typed row rules it."""
        in_force = (row for row in self.values if row["valid_from"] <= day <= (row["valid_to"] or date.max))
        return next((row for row in in_force if row["column_name"] == column), None)

    def statements(self) -> list[list[Row]]:
        """The values that one message or opening row gave for the same days, in groups with the latest first."""
        groups: dict[tuple[object, ...], list[Row]] = {}
        for row in self.values:
            key = (row["message_id"], row["file_name"], row["line_number"], row["valid_from"], row["valid_to"])
            groups.setdefault(key, []).append(row)
        return list(groups.values())
