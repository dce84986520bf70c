select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    fields ->> 'obligation_period' as obligation_period,
    (fields ->> 'total_daily_contribution')::numeric as total_daily_contribution,
    (fields ->> 'total_daily_adjustment')::numeric as total_daily_adjustment,
    (fields ->> 'quarterly_contribution')::numeric as quarterly_contribution,
    (fields ->> 'supplier_mwh')::numeric as supplier_mwh,
    (fields ->> 'total_mwh')::numeric as total_mwh,
    (fields ->> 'excluded_mwh')::numeric as excluded_mwh,
    (fields ->> 'total_excluded_mwh')::numeric as total_excluded_mwh,
    (fields ->> 'green_mwh')::numeric as green_mwh,
    (fields ->> 'total_green_mwh')::numeric as total_green_mwh,
    (fields ->> 'non_generation_payments')::numeric as non_generation_payments,
    (fields ->> 'total_interest')::numeric as total_interest,
    (fields ->> 'quarterly_adjustment')::numeric as quarterly_adjustment,
    (fields ->> 'previous_reserve_payment')::numeric as previous_reserve_payment,
    (fields ->> 'interest_contribution')::numeric as interest_contribution,
    (fields ->> 'interest_adjustment')::numeric as interest_adjustment
from {{ source('raw', 'emr_records') }}
where group_code = '60I'
