-- Each column's values, on the days that messages keep the meter point.
select
    stated.mprn,
    stated.column_name,
    stated.value,
    lower(run) as from_date,
    upper(run) - 1 as to_date,
    stated.message_id,
    stated.message_type,
    stated.market_timestamp,
    stated.file_id,
    stated.line_number
from {{ ref('int_portfolio_values') }} as stated
inner join {{ ref('int_portfolio_days_kept') }} as kept on stated.mprn = kept.mprn
cross join lateral unnest(kept.kept_days * datemultirange({{ days('stated.from_date', 'stated.to_date') }})) as run
