-- Stops the build if pricing lost a line or counted one twice.
with selected as (
    select
        count(*) as line_count,
        sum(invoiced_amount) as invoiced_amount
    from {{ ref('int_lines_selected') }}
),

judged as (
    select
        count(*) as line_count,
        sum(invoiced_amount) as invoiced_amount
    from {{ ref('int_lines_judged') }}
    where origin <> 'emr'
)

select * from selected
except
select * from judged
