-- The MIC, averaged over all the line's days. A supplied day without an MIC is unknown, not free.
select
    run_id,
    {{ divide('mic_kva * day_count', 'line_day_count') }} as quantity,
    mic_kva * day_count as rated_quantity,
    null::integer as interval_count,
    mic_kva is not null as has_data,
    {{ run_days_if('mic_kva is null') }} as missing_days,
    null as working
from {{ ref('int_pricing_runs') }}
where determinant = 'capacity' and is_supplied
