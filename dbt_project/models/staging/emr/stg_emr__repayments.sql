select
    file_id,
    line_number,
    parent_line_number,
    group_code,
    (fields ->> 'default_amount')::numeric as default_amount,
    (fields ->> 'due_date')::date as due_date,
    (fields ->> 'mutualisation_amount')::numeric as mutualisation_amount,
    (fields ->> 'payment_date')::date as payment_date,
    (fields ->> 'recovered_amount')::numeric as recovered_amount,
    (fields ->> 'repayment')::numeric as repayment
from {{ source('raw', 'emr_records') }}
where group_code = '76J'
