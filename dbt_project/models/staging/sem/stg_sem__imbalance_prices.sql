select
    prices.file_id,
    files.sha256,
    prices.line_number,
    prices.published_at,
    prices.interval_start,
    prices.price
from {{ source('raw', 'imbalance_prices') }} as prices
inner join {{ ref('stg_ops__files') }} as files on prices.file_id = files.file_id
