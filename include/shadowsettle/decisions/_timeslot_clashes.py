"""Refuses a usage factor that would be added on top of those of the meter point's other timeslots."""

from datetime import date

import psycopg

from shadowsettle.errors import UsageError

NIGHT_STORAGE = {"24H", "00N"}  # Storage heaters have a register of their own, so these two count different energy.

# The meter point's other timeslots, each with the first of the override's days on which it has them. On a day when
# the meter itself has the override's timeslot, the override replaces a factor and adds none.
OTHER_TIMESLOTS = """
    with factors as (
        select timeslot, daterange(from_date, to_date, '[]') as run
        from intermediate.int_usage_factor_runs as runs
        where mprn = %(mprn)s and known_to = '9999-12-31' and (decision_id is null or exists (
            select from intermediate.int_usage_factors_stated as stated
            where (stated.mprn, stated.timeslot, stated.known_to) = (runs.mprn, runs.timeslot, runs.known_to)
                and stated.effective_date <= runs.to_date and stated.to_date >= runs.from_date
        ))
    ),
    reads as (
        select timeslot, daterange(period_start, nullif(period_end, max(period_end) over ()), '[]') as run
        from intermediate.int_register_reads
        where mprn = %(mprn)s and status = 'live' and unit = 'KWH' and kind <> 'cumulative' and is_export is not true
            and period_start <= period_end
    ),
    metered as (
        select timeslot, datemultirange(run) as days from factors
        union all
        select timeslot, datemultirange(run) - (select coalesce(range_agg(run), '{}') from factors) from reads
    ),
    overridden as (
        select timeslot, usage_factor_kwh, datemultirange(daterange(valid_from, valid_to, '[]')) - coalesce(
            range_agg(daterange(valid_from, valid_to, '[]')) over (
                partition by timeslot order by decision_id desc rows between unbounded preceding and 1 preceding
            ), '{}'
        ) as days
        from ops.usage_factor_overrides
        where mprn = %(mprn)s
    ),
    added as (
        select datemultirange(daterange(%(first)s, %(last)s, '[]')) - coalesce(range_agg(run), '{}') as days
        from metered cross join unnest(days) as run
        where timeslot = %(timeslot)s
    )
    select timeslot, min(lower(held.days * added.days))
    from (
        select timeslot, days from metered
        union all
        select timeslot, days from overridden where usage_factor_kwh is not null
    ) as held
    cross join added
    where timeslot <> %(timeslot)s and held.days && added.days
    group by timeslot
    order by timeslot
"""
# Whether any quarter-hour of a year is in both timeslots. It reads a band as the dbt macro in_time_band does.
BANDS_OVERLAP = """
    select
    from generate_series(0, 366 * 96) as step
    cross join lateral (select least(%(day)s, date '9998-01-01')::timestamptz + step * interval '15 min') as slot (at)
    cross join lateral (select (slot.at at time zone 'Europe/Dublin')::date) as local (day)
    where 2 = (
        select count(distinct timeslot)
        from intermediate.int_time_bands
        cross join lateral (select (slot.at at time zone time_zone)::time) as clock (time)
        where timeslot = any(%(pair)s) and applies_on @> local.day
            and mod(extract(month from local.day) - first_month + 12, 12) <= mod(last_month - first_month + 12, 12)
            and mod(extract(isodow from local.day) - first_weekday + 7, 7) <= mod(last_weekday - first_weekday + 7, 7)
            and case
                when from_time < to_time then clock.time >= from_time and clock.time < to_time
                else clock.time >= from_time or clock.time < to_time
            end
    )
    limit 1
"""


def refuse_overlapping_timeslot(
    connection: psycopg.Connection, mprn: str, timeslot: str, valid_from: date, valid_to: date | None
) -> None:
    """Refuses an override whose timeslot shares hours with another timeslot of the meter point.

    The meter point's timeslots are those of its usage factors (or failing that, its reads) and of its other overrides.
    """
    connection.execute("select pg_advisory_xact_lock(hashtext('shadowsettle.usage_factor ' || %s))", [mprn])
    wanted = {"mprn": mprn, "timeslot": timeslot, "first": valid_from, "last": valid_to}
    others: dict[str, date] = dict(connection.execute(OTHER_TIMESLOTS, wanted).fetchall())
    clashes = [
        day
        for other, day in others.items()
        if {timeslot, other} != NIGHT_STORAGE
        and connection.execute(BANDS_OVERLAP, {"day": day, "pair": [timeslot, other]}).rowcount
    ]
    if clashes:
        first = min(clashes)
        held = " and ".join(other for other, day in others.items() if day <= first)
        remedy = f"end this override before {first}" if first > valid_from else "undo an override that is in the way"
        raise UsageError(
            f"MPRN {mprn} has {held} on {first}. A usage factor for {timeslot} would be added on top, and count the "
            f"same hours twice. Override {held} instead, or {remedy}."
        )
