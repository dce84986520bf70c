{{ config(materialized='view') }}

select
    invoice_number,
    charge,
    account as mprn,
    min(run_start) as period_start,
    max(run_end) as period_end,
    (array_agg(mic_kva order by run_end desc))[1] as mic_kva,
    sum(quantity) as quantity,
    {{ whole_sum('amount') }} as amount,
    line_id
from {{ ref('pricing_details') }}
where scheme = 'ROI_PSO' and charge <> 'vat'
group by line_id, invoice_number, charge, account
