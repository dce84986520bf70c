-- The operator's figures in our signs and unit. `latest` takes each part, for the whole day, from the newest statement
-- that has it. In the Republic net demand is the 596. The North sends none, so there it is the sum of the parts.
with sent as (
    select
        messages.*,
        types.part,
        types.to_mwh,
        bool_or(types.part = 'net') over (
            partition by messages.supplier_unit, messages.settlement_date, messages.statement
        ) as has_net
    from {{ ref('int_operator_messages') }} as messages
    inner join {{ ref('aggregate_types') }} as types on messages.message_type = types.message_type
    where
        messages.exception is null
        and messages.settlement_date in (
            select touched.settlement_date from {{ ref('int_net_demand_days_touched') }} as touched
        )
),

parts as (
    select
        sent.*,
        counted.part as counted_as,
        rank() over (
            partition by sent.supplier_unit, sent.settlement_date, counted.part
            order by {{ statement_rank_on_day('sent') }} desc, sent.statement desc
        ) = 1 as is_newest
    from sent
    cross join
        lateral (
            select sent.part
            union all
            select 'net'
            where sent.jurisdiction = 'NI' and not sent.has_net and not sent.is_detail
        ) as counted (part)
)

select
    parts.supplier_unit,
    statements.statement,
    parts.settlement_date,
    parts.statement as source_statement,
    parts.counted_as as part,
    parts.is_detail,
    parts.generator_id,
    parts.load_profile,
    quarter_hour,
    parts.interval_values[(quarter_hour - 1) * 15 / parts.interval_minutes + 1] * parts.to_mwh
    * case parts.interval_minutes when 30 then 0.5 else 1 end as mwh
from parts
inner join {{ ref('int_statements_selected') }} as statements
    on
        parts.settlement_date = statements.settlement_date
        and (parts.statement = statements.statement or (statements.statement = 'latest' and parts.is_newest))
cross join lateral generate_series(1, cardinality(parts.interval_values) * parts.interval_minutes / 15) as quarter_hour
