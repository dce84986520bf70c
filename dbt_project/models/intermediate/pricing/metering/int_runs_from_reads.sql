-- The consumption that live reads give each run of days, where each is spread evenly over the days that it covers.
{{ config(materialized='ephemeral') }}

select
    run_id,
    sum({{ divide('consumption * ' ~ day_count('covered_days'), 'read_day_count') }}) filter (
        where unit = 'KWH'
    ) as import_kwh,
    sum({{ divide('consumption * ' ~ day_count('covered_days'), 'read_day_count') }}) filter (
        where unit = 'KVH'
    ) as reactive_kvarh,
    max(consumption) filter (where unit = 'KVA' and ends_in_run) as peak_kva,
    coalesce(range_agg(covered_days) filter (where unit = 'KWH'), '{}') as kwh_days,
    coalesce(range_agg(covered_days) filter (where unit = 'KVH'), '{}') as kvarh_days,
    coalesce(range_agg(covered_days) filter (where unit = 'KVA'), '{}') as kva_days,
    bool_or(is_shared) as has_shared_read
from {{ ref('int_run_reads') }}
group by run_id
