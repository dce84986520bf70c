-- The money outside the lines of each DUoS record in the slice, and what is left of it. A record's difference is
-- cancelled with its last line. The cancellation should then reverse it, and answers for whatever it does not.
{{ config(materialized='ephemeral') }}

with differences as (
    select
        differences.*,
        cancellations.record_id as cancelled_by_record_id
    from {{ ref('int_record_differences') }} as differences
    left join
        lateral (
            select lines.line_id from {{ ref('int_sheet_lines') }} as lines
            where lines.record_id = differences.record_id
            order by lines.line_id desc
            limit 1
        ) as last_line
        on true
    left join {{ ref('int_cancellations') }} as cancellations on last_line.line_id = cancellations.cancelled_line_id
),

shares as (
    select
        record_id,
        difference_amount,
        0 as reversed_amount,
        cancelled_by_record_id is not null as is_cancelled
    from differences
    union all
    select
        cancelled_by_record_id,
        0,
        difference_amount,
        false
    from differences
    where cancelled_by_record_id is not null
)

select
    record_id,
    sum(difference_amount) as difference_amount,
    sum(reversed_amount) as reversed_amount,
    bool_or(is_cancelled) as is_cancelled
from shares
where record_id in (select touched.record_id from {{ ref('int_records_touched') }} as touched)
group by record_id
