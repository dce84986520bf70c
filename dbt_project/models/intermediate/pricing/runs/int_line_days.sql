-- Each normal charge, cut into the runs of days on which its meter point has one row. A supplier unit's line is one
-- run, and a line of the Republic's PSO has the runs of every meter point in its class. Any other charge on the whole
-- portfolio has the runs of them all.
with lines as not materialized (
    select * from {{ ref('int_lines_selected') }}
    where state = 'normal' and charge_code <> 'vat'
),

meter_points as not materialized (
    select * from {{ ref('int_meter_points') }}
),

pairs as (
    select
        lines.line_id,
        lines.origin,
        lines.tariff_kind,
        lines.period_start,
        lines.period_end,
        lines.participant as billed_participant,
        meter_points.*
    from lines
    inner join meter_points on lines.account = meter_points.mprn
    where
        lines.account_kind = 'meter_point'
        -- A network estimate has a line for each tariff that the meter point had in the month.
        and (
            lines.origin <> 'estimate' or lines.tariff_kind is null
            or lines.tariff = case lines.tariff_kind
                when 'duos' then meter_points.duos_tariff else meter_points.tuos_tariff
            end
        )
        -- An entered levy bills a period meter's days through its reads.
        and not (
            lines.origin = 'entered' and lines.read_kwh is null and meter_points.metering is distinct from 'interval'
        )
    union all
    select
        lines.line_id,
        lines.origin,
        lines.tariff_kind,
        lines.period_start,
        lines.period_end,
        lines.participant,
        meter_points.*
    from lines
    inner join meter_points
        on lines.participant = meter_points.participant and lines.jurisdiction = meter_points.jurisdiction
    left join {{ ref('int_tariff_groups') }} as groups
        on meter_points.jurisdiction = groups.jurisdiction and meter_points.duos_tariff = groups.tariff
    where
        lines.account_kind = 'portfolio'
        and meter_points.is_supplied
        -- A business without an MIC goes with the large ones, where the lack of it shows.
        and (lines.charge_code not in ('pso_domestic', 'pso_small', 'pso_large') or lines.charge_code = case
            when groups.is_domestic then 'pso_domestic'
            when meter_points.mic_kva < (select build.pso_large_kva from {{ ref('stg_ops__build') }} as build)
                then 'pso_small'
            else 'pso_large'
        end)
)

select
    line_id,
    mprn as account,
    greatest(period_start, from_date) as run_start,
    least(period_end, to_date) as run_end,
    is_supplied and (origin = 'sheet' or participant is not distinct from billed_participant) as is_supplied,
    metering,
    mic_kva,
    loss_factor_code,
    jurisdiction,
    participant,
    case
        when origin <> 'sheet' then null
        when tariff_kind = 'duos' then duos_tariff
        when tariff_kind = 'tuos' then tuos_tariff
    end as our_tariff,
    file_id as meter_point_file_id,
    line_number as meter_point_line_number
from pairs
where period_start <= to_date and period_end >= from_date
union all
select
    line_id,
    account,
    period_start,
    period_end,
    true,
    null,
    null,
    null,
    null,
    participant,
    null,
    null,
    null
from lines
where account_kind = 'supplier_unit'
