"""The reference tables that the desk can change, and the queries for their rows and versions."""

from dataclasses import dataclass

IS_SET_ASIDE = """
    from ops.reference_faults as faults
    where (faults.file_id, faults.raw_table, faults.line_number) = (sent.file_id, '{table}', sent.line_number)
"""


@dataclass(frozen=True)
class Table:
    name: str  # of the layout, and of the table in raw
    title: str
    key: tuple[str, ...]
    values: tuple[str, ...]
    hint: str
    within_key: tuple[str, ...] = ()  # what tells one key's rows apart
    exact: tuple[str, ...] = ()  # the parts of the key in which letter case matters

    @property
    def columns(self) -> tuple[str, ...]:
        return self.key + self.values

    @property
    def is_key(self) -> str:
        """A condition with a parameter for each column of the key."""
        return " and ".join(f"{self._folded(name, name)} = {self._folded(name, f'%({name})s')}" for name in self.key)

    @property
    def rows(self) -> str:
        """SQL for the rows in force. Rates come from their mart, since a build works out which holds each day."""
        columns = ", ".join(self.columns)
        if self.name == "rates":
            return f"(select {columns}, coalesce(rate_file_name, publisher) as source from rates) as held"
        key = ", ".join(self._folded(name, name) for name in self.key)
        given = f"""
            select distinct {columns}, file_name as source from (
                select sent.*, files.file_name, rank() over (partition by {key} order by file_id desc) as file_rank
                from raw.{self.name} as sent inner join ops.files using (file_id)
                where files.state = 'loaded' and not exists (select {IS_SET_ASIDE.format(table=self.name)})
            ) as ranked
            where file_rank = 1 and withdrawn is not true
        """
        if self.name != "holiday_periods":
            return f"({given}) as held"
        return f"""(
            with given as ({given})
            select * from given
            union all
            select {columns}, null
            from staging.default_holiday_periods inner join intermediate.int_holiday_periods using ({columns})
            where holiday_period not in (select holiday_period from given)
        ) as held"""

    @property
    def versions(self) -> str:
        return f"""
            select
                sent.*, files.file_name, files.state, files.received_by, files.received_at,
                (select faults.detail {IS_SET_ASIDE.format(table=self.name)}) as fault
            from raw.{self.name} as sent inner join ops.files using (file_id)
            where {self.is_key}
            order by file_id desc, line_number
        """

    def _folded(self, name: str, value: str) -> str:
        return f"coalesce({value}, '')" if name in self.exact else f"upper(coalesce({value}, ''))"


RATES = Table(
    "rates",
    "Rates",
    ("scheme", "tariff", "charge", "timeslot"),
    ("rate", "per", "factor", "tier_from", "tier_to", "valid_from", "valid_to"),
    "A blank tariff or timeslot stands for any. A new rate replaces the old on its days, and other tiers stay.",
    within_key=("valid_from", "tier_from"),
)
TABLES = {
    table.name: table
    for table in (
        RATES,
        Table(
            "tuos_determinants",
            "TUoS determinants",
            ("charge",),
            ("quantity_code", "rate_code", "timeslot"),
            "For each charge on EirGrid's sheet, the codes of the rows that state its quantity and its rate.",
        ),
        Table(
            "tuos_supplier_units",
            "TUoS supplier units",
            ("account_code", "vmeter_name"),
            ("supplier_unit",),
            "The supplier unit behind each account on EirGrid's sheet that is not a meter point.",
        ),
        Table(
            "holiday_periods",
            "Holiday periods",
            ("holiday_period",),
            ("valid_from", "valid_to"),
            "A period replaces the default for the winter that it starts in.",
            exact=("holiday_period",),
        ),
        Table(
            "entered_invoices",
            "Entered invoices",
            ("scheme", "invoice_number"),
            ("recipient_id", "invoice_date", "period_start", "period_end", "invoiced_net", "statement"),
            "Invoices that come without a backing sheet.",
            exact=("invoice_number",),
        ),
    )
}
