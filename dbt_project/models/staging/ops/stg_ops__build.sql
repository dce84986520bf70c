-- The build in hand: its moments and the settings that the rules read.
select
    build_id,
    since_build_id,
    started_at,
    coalesce(as_of, 'infinity') as as_of,
    coalesce(known_at, 'infinity') as known_at,
    coalesce(from_date, {{ first_day() }}) as from_date,
    coalesce(to_date, {{ last_day() }}) as to_date,
    jurisdiction,
    (settings ->> 'tolerance')::numeric as tolerance,
    (settings ->> 'gap_ceiling')::numeric as gap_ceiling,
    (settings ->> 'lacking_share')::numeric as lacking_share,
    (settings ->> 'static_data_threshold')::integer as static_data_threshold,
    regexp_split_to_array(upper(settings ->> 'tuos_adjustment_tariffs'), '[, ]+') as tuos_adjustment_tariffs,
    (settings ->> 'pso_large_kva')::numeric as pso_large_kva,
    (settings ->> 'is_interest_due_on_last_day')::boolean as is_interest_due_on_last_day,
    (settings ->> 'dispute_days')::integer as dispute_days
from {{ source('ops', 'builds') }}
where marts_schema = '{{ target.schema }}'
order by build_id desc
limit 1
