{{ config(materialized='view') }}

with latest as (
    select distinct on (flags.supplier_unit, flags.statement, flags.settlement_date, flags.period, flags.part)
        flags.*,
        decisions.decided_by,
        decisions.decided_at,
        decisions.note
    from {{ source('ops', 'review_flags') }} as flags
    inner join {{ source('ops', 'decisions') }} as decisions on flags.decision_id = decisions.decision_id
    cross join {{ published_build() }}
    where decisions.decided_at <= published.known_at
    order by
        flags.supplier_unit asc, flags.statement asc, flags.settlement_date asc, flags.period asc, flags.part asc,
        flags.decision_id desc
)

select
    supplier_unit,
    statement,
    settlement_date,
    period,
    part,
    decided_by,
    decided_at,
    note
from latest
where is_under_review
