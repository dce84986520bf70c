"""`status` on the demo's warehouse, which has every kind of bill."""

import re

from shadowsettle.warehouse.database.connection import connect
from test_first_steps import ALL_WELL, status


def test_status_counts_every_charge_that_is_not_checked(desk_settings):
    text = status(desk_settings)
    with connect(desk_settings) as connection:
        query = "select count(*) from marts.invoice_variances where cause in ('missing_data', 'not_settled')"
        (unchecked,) = connection.execute(query).fetchone()
    assert sum(map(int, re.findall(r"(\d+) charges? .*not checked", text))) == unchecked > 0
    assert "checks skipped for lack of data" in text
    assert re.search(r"GB_CFD: £[0-9,.]+ on 1 invoice is unconfirmed: adds up, but not confirmed", text)
    assert ALL_WELL not in text
