-- The findings on each day's newest statement: the parts of each half-hour, and all that is billed for a unit that is
-- not ours.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_sem_days_touched', 'slice_by': ['settlement_date']},
    indexes=[{'columns': ['settlement_date']}],
) }}

with newest as not materialized (
    select * from {{ ref('int_sem_amounts_judged') }}
    where is_newest
),

parts as (
    select
        newest.*,
        parts.*,
        case
            when parts.cause = 'internal' and newest.operator_amount is not null
                then 'the meter operator''s ' || {{ plain('newest.operator_mwh', 6) }} || ' MWh comes to'
            when parts.cause <> 'pir' and newest.pir_amount is not null
                then 'the market''s own ' || {{ plain('newest.pir_mwh', 6) }} || ' MWh comes to'
            else 'the statement bills'
        end as billed_words,
        case
            when parts.cause = 'pir' then 'the market''s own ' || {{ plain('newest.pir_mwh', 6) }}
            when parts.cause = 'operator' then 'the meter operator''s ' || {{ plain('newest.operator_mwh', 6) }}
            when newest.is_ours_complete then 'our ' || {{ plain('newest.internal_mwh', 6) }}
            else 'our ' || {{ plain('newest.low_mwh', 6) }} || ' to ' || {{ plain('newest.high_mwh', 6) }}
        end as volume_words
    from newest
    cross join
        lateral (
            values
            ('pir', 'exact', newest.pir_part_amount, newest.pir_amount),
            ('operator', 'exact', newest.operator_part_amount, newest.operator_amount),
            ('internal', newest.internal_certainty, newest.internal_part_amount, newest.nearest_amount)
        ) as parts (cause, certainty, net_amount, our_amount)
    where newest.finding_count > 0 and parts.net_amount <> 0
)

select
    {{ finding_id(["'SEM'", 'supplier_unit', 'component', 'settlement_date', 'period', 'cause']) }} as finding_id,
    participant,
    supplier_unit,
    statement,
    component,
    settlement_date,
    period,
    'half_hour' as kind,
    cause,
    certainty,
    currency,
    net_amount,
    our_amount + net_amount as billed_amount,
    our_amount,
    concat(
        'For the half-hour from ', to_char(interval_start at time zone 'Europe/Dublin', 'HH24:MI "on" YYYY-MM-DD'),
        ', ', billed_words, ' ', {{ sem_money('our_amount + net_amount') }}, ', but ', volume_words, ' MWh',
        case when position_mwh <> 0 then ', less ' || {{ plain('position_mwh', 6) }} || ' MWh bought ahead,' end,
        ' at ', {{ plain('price') }}, ' a MWh comes to ',
        case
            when cause <> 'internal' or is_ours_complete then ''
            when net_amount > 0 then 'at most '
            else 'at least '
        end,
        {{ sem_money('our_amount') }}, '.',
        case
            when cause = 'internal' and not is_ours_complete
                then ' Ours is a range because some meter points lack data.'
        end,
        case when certainty = 'query' then ' Our profiled demand is an estimate, so this is a query.' end
    ) as working
from parts
union all
select
    {{ finding_id(["'SEM'", 'supplier_unit', 'component', 'settlement_date', "'not_ours'"]) }},
    null,
    supplier_unit,
    statement,
    component,
    settlement_date,
    null,
    'not_ours',
    'unknown_supplier_unit',
    'query',
    'EUR',
    sum(statement_amount),
    sum(statement_amount),
    null,
    concat(
        'The statement bills ', {{ sem_money('sum(statement_amount)', "'EUR'") }}, ' on ', settlement_date,
        ' for ', supplier_unit, ', which is not among our supplier units. It names no currency, so euros are assumed.'
    )
from newest
where currency is null
group by supplier_unit, statement, component, settlement_date
having sum(statement_amount) <> 0
