"""Running totals take each change once, even when the build that first took it was never published."""

import psycopg
import pytest

from rules.scenario import MON, Delivery
from rules.wholesale import Unit
from shadowsettle.landing.steps import land
from shadowsettle.warehouse.build import settle
from shadowsettle.warehouse.connection import connect

REFUSE = """
    create function ops.refuse() returns trigger language plpgsql as $$ begin raise 'The disk is full.'; end $$;
    create trigger refuse before insert on marts.net_demand execute function ops.refuse()
"""
FIRST_HALF_HOUR = """
    select statement, internal_profiled_mwh * 1000, internal_interval_mwh * 1000, internal_status
    from marts.net_demand where period = 1 order by statement
"""


def test_build_after_a_failed_one_adds_no_change_twice(settings, tmp_path):
    deliveries = [Delivery() for _ in range(3)]
    s = Unit(1, deliveries)
    s.row("calendar", settlement_date=MON, run="D+4", published_on="2023-12-02")
    s.register()
    s.load_profile()
    s.profiled_site()
    s.usage(100_000)  # 4 kWh a half-hour
    s.turn_to(1)
    s.site()
    s.intervals(MON, 10)
    s.later()
    s.intervals(MON, 30, stamp="2023-12-05T06:00:00")
    s.turn_to(0)
    s.usage(200_000, sent=5)
    s.later()
    s.turn_to(2)
    s.profiled_site()
    s.usage(25_000)
    first, failing, last = (delivery.write(tmp_path / str(step)) for step, delivery in enumerate(deliveries))

    with connect(settings) as connection:
        land(settings, first)
        settle(settings)
        connection.execute(REFUSE)
        land(settings, failing)
        with pytest.raises(psycopg.Error, match="The disk is full"):
            settle(settings)
        assert connection.execute(FIRST_HALF_HOUR).fetchall() == [("initial", 4, 5, "ok"), ("latest", 4, 5, "ok")]

        connection.execute("drop function ops.refuse cascade")
        land(settings, last)
        assert not settle(settings).is_full
        assert connection.execute(FIRST_HALF_HOUR).fetchall() == [("initial", 5, 5, "ok"), ("latest", 9, 15, "ok")]
