-- A row in a file replaces the default for the winter that it starts in.
{{ config(materialized='incremental') }}

with given as (
    select
        holiday_period,
        valid_from,
        valid_to
    from {{ latest_file_wins(ref('stg_reference__holiday_periods'), 'holiday_period') }}
)

select * from given
union all
select
    defaults.holiday_period,
    defaults.valid_from,
    defaults.valid_to
from {{ ref('default_holiday_periods') }} as defaults
where not exists (
    select 1 from given
    where
        given.valid_from >= make_date(date_part('year', defaults.valid_from)::integer, 11, 1)
        and given.valid_from < make_date(date_part('year', defaults.valid_from)::integer + 1, 3, 1)
)
