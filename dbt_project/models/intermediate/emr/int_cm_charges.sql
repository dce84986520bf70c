-- Each charge of a D0364, in the shape of int_cfd_charges. The settlement cost is the year's, billed in twelfths.
{{ config(materialized='ephemeral') }}

with levies as (
    select
        levies.*,
        case when totals.is_failed then totals.published_total end as published_total
    from {{ ref('stg_emr__settlement_levies') }} as levies
    inner join {{ ref('int_emr_published_totals') }} as totals
        on levies.file_id = totals.file_id and levies.line_number = totals.line_number
)

select
    file_id,
    line_number,
    'settlement_costs_levy' as charge,
    month_id as rerun_key,
    {{ months_from(month_start('month_id'), 1, days('start_date', 'greatest(start_date, end_date)')) }} as period,
    levy as stated_gross,
    net_payment as stated_net,
    {{ supplier_share('settlement_cost', 'supplier_mwh', 'total_mwh', 'published_total', instalments=12) }}
from levies
union all
select
    file_id,
    line_number,
    'supplier_charge',
    month_id,
    {{ months_from(month_start('month_id'), 1, days('start_date', 'greatest(start_date, end_date)')) }},
    charge,
    net_payment,
    {{ supplier_share('capacity_payments', 'supplier_mwh', 'total_mwh') }}
from {{ ref('stg_emr__supplier_charges') }}
union all
select
    file_id,
    line_number,
    'mutualisation',
    null,
    {{ days('start_date', 'greatest(start_date, end_date)') }},
    amount,
    amount,
    {{ supplier_share('default_amount', 'supplier_mwh', 'total_mwh') }}
from {{ ref('stg_emr__cm_mutualisations') }}
union all
select
    file_id,
    line_number,
    'penalty_residual',
    delivery_year,
    {{ months_from(year_start('delivery_year', 10), 12) }},
    supplier_residual,
    net_payment,
    {{ supplier_share('total_residual', 'supplier_paid', 'all_paid') }}
from {{ ref('stg_emr__residuals') }}
union all
select
    file_id,
    line_number,
    'mutualisation_credit',
    month_id,
    {{ months_from(month_start('month_id'), 1) }},
    supplier_credit,
    net_payment,
    {{ supplier_share('total_credit', 'supplier_paid', 'all_paid') }}
from {{ ref('stg_emr__mutualisation_credits') }}
union all
select
    file_id,
    line_number,
    'levy_refund',
    null,
    {{ months_from(year_start('levy_year', 4), 12) }},
    supplier_refund,
    supplier_refund,
    {{ supplier_share('total_refund', 'supplier_paid', 'all_paid') }}
from {{ ref('stg_emr__levy_refunds') }}
union all
select
    file_id,
    line_number,
    'scale_back',
    null,
    null,
    reduction,
    reduction,
    {{ supplier_share('abs(original_total)', 'total_payable - total_received', 'total_payable') }}
from {{ ref('stg_emr__scale_backs') }}
