select
    aggregates.file_id,
    files.sha256,
    aggregates.line_number,
    aggregates.message_number,
    aggregates.message_type,
    aggregates.market_timestamp,
    aggregates.supplier_unit,
    aggregates.settlement_date,
    upper(aggregates.run) as run,
    coalesce(upper(aggregates.generator_id), '') as generator_id,
    {{ without_leading_zeros('aggregates.load_profile') }} as load_profile,
    aggregates.loss_factor_code,
    aggregates.tariff,
    aggregates.is_detail,
    aggregates.is_loss_adjusted,
    aggregates.interval_minutes,
    aggregates.interval_values
from {{ source('raw', 'aggregates') }} as aggregates
inner join {{ ref('stg_ops__files') }} as files on aggregates.file_id = files.file_id
where {{ is_by('aggregates.market_timestamp', 'as_of') }}
