"""A meter point's import day by day, and the days on which some of its data is missing."""

from datetime import date

from shadowsettle.desk.visit import Row, Visit
from shadowsettle.errors import UsageError

USUAL_DAYS, MOST_DAYS = 92, 1100

# The span of days to show. It includes billed days, so that a gap after the last data can be seen.
DAYS_OF_INTEREST = """
    select min(first_date) as first_date, max(last_date) as last_date from (
        select min(read_date), max(read_date) from interval_days where mprn = %(mprn)s
        union all
        select min(period_start), max(period_end) from register_reads where mprn = %(mprn)s
        union all
        select min(period_start), max(period_end) from invoice_variances where account = %(mprn)s
    ) as spans (first_date, last_date)
"""

DAILY_USE = """
    with days as (
        select %(first)s::date + number as day from generate_series(0, %(last)s::date - %(first)s::date) as number
    ),

    installed as (
        select day, metering, serial_number, valid_from = day as is_new, (valid_to = day) is true as is_removed
        from meters inner join days on daterange(valid_from, valid_to, '[]') @> day
        where mprn = %(mprn)s and (metering = 'period' or registers ~ '\\m50\\M')
    ),

    -- On the day of an exchange, the old meter and the new one share the day and count as one.
    exchanges as (
        select day, metering, array_agg(serial_number) as serial_numbers
        from installed
        where is_new or is_removed
        group by day, metering
        having bool_or(is_new) and bool_or(is_removed) and count(*) > 1
    ),

    sent as (
        select
            read_date as day, 'interval' as metering, serial_number, energy as kwh,
            interval_count = expected_count as is_whole, expected_count * interval_minutes as day_minutes
        from interval_days
        where mprn = %(mprn)s and register = '50' and read_date between %(first)s and %(last)s and interval_count > 0
        union all
        select
            day, 'period', serial_number, consumption / (period_end - period_start + 1), consumption is not null, null
        from register_reads inner join days on day between period_start and period_end
        where mprn = %(mprn)s and unit = 'KWH' and not is_export and status not in ('withdrawn', 'superseded')
    ),

    used as (
        select
            sent.day, sent.metering, sent.kwh,
            coalesce(exchanges.serial_numbers[1], sent.serial_number) as serial_number,
            case when sent.is_whole or exchanges.day is null or sent.metering = 'period' then sent.is_whole else (
                select count(distinct interval_start + minute * interval '1 minute') = sent.day_minutes
                from interval_values cross join generate_series(0, interval_minutes - 1) as minute
                where mprn = %(mprn)s and register = '50' and read_date = sent.day
                    and serial_number = any(exchanges.serial_numbers)
            ) end as is_whole
        from sent
        left join exchanges
            on (sent.day, sent.metering) = (exchanges.day, exchanges.metering)
            and sent.serial_number = any(exchanges.serial_numbers)
    )

    select
        days.day,
        sum(used.kwh) as kwh,
        points.is_supplied is true and (
            bool_and(used.is_whole) is not true
            or count(distinct used.serial_number) < (
                select count(*) from installed where (day, metering) = (days.day, points.metering)
            ) - coalesce((
                select cardinality(serial_numbers) - 1 from exchanges
                where (day, metering) = (days.day, points.metering)
            ), 0)
        ) as is_gap
    from days
    left join meter_points as points
        on points.mprn = %(mprn)s and daterange(points.valid_from, points.valid_to, '[]') @> days.day
    left join used on days.day = used.day and used.metering = coalesce(points.metering, used.metering)
    group by days.day, points.is_supplied, points.metering
    order by days.day
"""


def daily_use(desk: Visit, mprn: str, first: date | None, last: date | None) -> list[Row]:
    known = desk.rows(DAYS_OF_INTEREST, {"mprn": mprn})[0]
    last = last or known["last_date"] or first
    if last is None:
        return []
    if first is None:
        earliest = min(known["first_date"] or last, last)
        first = date.fromordinal(max(last.toordinal() - USUAL_DAYS + 1, earliest.toordinal()))
    if last < first:
        raise UsageError(f"The dates end on {last}, before they start on {first}.")
    if (last - first).days >= MOST_DAYS:
        raise UsageError(f"The chart shows at most {MOST_DAYS} days at a time.")
    return desk.rows(DAILY_USE, {"mprn": mprn, "first": first, "last": last})
