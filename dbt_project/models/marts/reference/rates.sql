select
    rates.scheme,
    nullif(rates.tariff, '') as tariff,
    rates.charge,
    nullif(rates.timeslot, '') as timeslot,
    rates.from_date as valid_from,
    nullif(rates.to_date, {{ last_day() }}) as valid_to,
    rates.rate,
    rates.per,
    rates.factor,
    rates.tier_from,
    rates.tier_to,
    rates.publisher,
    files.file_name as rate_file_name,
    rates.line_number as rate_line_number
from {{ ref('int_rates') }} as rates
left join {{ ref('stg_ops__files') }} as files on rates.file_id = files.file_id
