"""The SEM's money at stake, and the half-hours that it lies in, for the summary."""

from decimal import Decimal

from shadowsettle.reports.marts import Marts, Row
from shadowsettle.reports.sem import NEWEST_FIRST

# The market rounds a half-hour's volume to the kWh. A difference that this and the tolerance explain is no finding.
ROUNDING_MWH = Decimal("0.001")

# An amount is held against our own figure, or without that the operator's, or without that the PIR's.
HALF_HOURS = f"""
    with newest as (
        select distinct on (supplier_unit, component, settlement_date, period)
            supplier_unit, settlement_date, period, interval_start, statement, currency, statement_amount, price,
            -coalesce(internal_difference, operator_difference, pir_difference) as overcharge,
            case
                when internal_difference is not null then 'internal'
                when operator_difference is not null then 'operator'
                when pir_difference is not null then 'pir'
            end as side
        from sem_variances
        order by supplier_unit, component, settlement_date, period, {NEWEST_FIRST}
    ),

    half_hours as (
        select
            supplier_unit, settlement_date, period, interval_start, currency,
            sum(statement_amount) as billed,
            sum(overcharge) filter (where is_finding) as overcharge,
            string_agg(distinct statement, ', ') filter (where is_finding) as statements,
            array_agg(distinct side) filter (where is_finding) as sides,
            bool_or(side is null) as is_unchecked,
            bool_or(side <> 'internal') as is_without_ours
        from (
            select *, abs(overcharge) > %(tolerance)s + abs(price) * %(rounding_mwh)s as is_finding from newest
        ) as amounts
        group by supplier_unit, settlement_date, period, interval_start, currency
    )
"""

TOTALS = f"""
    {HALF_HOURS}
    select
        currency,
        sum(billed) as billed,
        coalesce(sum(overcharge) filter (where overcharge > 0), 0) as overcharged,
        coalesce(-sum(overcharge) filter (where overcharge < 0), 0) as undercharged,
        count(*) as half_hour_count,
        count(*) filter (where is_unchecked) as unchecked_count,
        count(*) filter (where is_without_ours and not is_unchecked) as without_ours_count
    from half_hours
    group by currency
    order by currency
"""

FINDINGS = f"""
    {HALF_HOURS}
    select *, count(*) over () as finding_count
    from half_hours
    where overcharge <> 0
    order by abs(overcharge) desc, supplier_unit, interval_start
    limit %(limit)s
"""


def sem_totals(marts: Marts, tolerance: Decimal) -> list[Row]:
    """One row for each currency."""
    return marts.execute(TOTALS, {"tolerance": tolerance, "rounding_mwh": ROUNDING_MWH}).fetchall()


def sem_findings(marts: Marts, tolerance: Decimal, limit: int) -> list[Row]:
    """The half-hours with the most at stake, over all their components."""
    return marts.execute(FINDINGS, {"tolerance": tolerance, "rounding_mwh": ROUNDING_MWH, "limit": limit}).fetchall()
