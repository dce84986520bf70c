-- Each charge of a D0362: what it states gross and net, and its gross from the record's own figures and from ours.
-- S, E and G are the supplier's chargeable, excluded and green excluded demand, and T, TE and TG all suppliers'.
{{ config(materialized='ephemeral') }}
{% set chargeable, all_chargeable = 'supplier_mwh - excluded_mwh', 'total_mwh - total_excluded_mwh' %}
{% set liable, all_liable = chargeable ~ ' - green_mwh', all_chargeable ~ ' - total_green_mwh' %}

with reserves as (
    select
        reserves.*,
        case when totals.is_failed then totals.published_total end as published_total
    from {{ ref('stg_emr__reserves') }} as reserves
    inner join {{ ref('int_emr_published_totals') }} as totals
        on reserves.file_id = totals.file_id and reserves.line_number = totals.line_number
),

quarters as (
    select * from {{ ref('stg_emr__quarters') }}
)

select
    file_id,
    line_number,
    charge,
    settlement_date::text as rerun_key,
    {{ days('settlement_date', 'settlement_date') }} as period,
    payment as stated_gross,
    coalesce(net_payment, payment) as stated_net,
    round((supplier_mwh - excluded_mwh) * rate, 2) as own_gross,
    round(coalesce(our_mwh, supplier_mwh - excluded_mwh) * coalesce(published_rate, rate), 2) as our_gross,
    coalesce(our_mwh || ' MWh (our demand)', supplier_mwh - excluded_mwh || ' MWh') || ' x '
    || coalesce(published_rate || ' (the published rate)', rate::text) as working
from {{ ref('int_emr_levy_days') }}
union all
select
    file_id,
    line_number,
    'reserve',
    null,
    {{ months_from(quarter_start('obligation_period'), 3, days('start_date', 'greatest(start_date, end_date)')) }},
    supplier_reserve,
    supplier_reserve,
    {{ supplier_share('total_reserve', chargeable, all_chargeable, 'published_total') }}
from reserves
union all
select
    file_id,
    line_number,
    'daily_contribution',
    settlement_date::text,
    {{ days('settlement_date', 'settlement_date') }},
    daily_contribution,
    daily_adjustment,
    {{ supplier_share('generator_payments', liable, all_liable) }}
from {{ ref('stg_emr__contribution_days') }}
union all
select
    file_id,
    line_number,
    'quarterly_contribution',
    obligation_period,
    {{ months_from(quarter_start('obligation_period'), 3) }},
    quarterly_contribution,
    quarterly_adjustment,
    {{ supplier_share('non_generation_payments', liable, all_liable) }}
from quarters
union all
select
    file_id,
    line_number,
    'interest_contribution',
    obligation_period,
    {{ months_from(quarter_start('obligation_period'), 3) }},
    interest_contribution,
    interest_adjustment,
    {{ supplier_share('total_interest', liable, all_liable) }}
from quarters
where interest_adjustment is not null
union all
-- A returned reserve should equal what earlier invoices charged, so int_emr_charges works out its gross.
select
    file_id,
    line_number,
    'reserve_return',
    null,
    {{ months_from(quarter_start('obligation_period'), 3) }},
    previous_reserve_payment,
    previous_reserve_payment,
    null,
    null,
    null
from quarters
where previous_reserve_payment is not null
union all
select
    file_id,
    line_number,
    'mutualisation',
    null,
    {{ days('start_date', 'greatest(start_date, end_date)') }},
    amount,
    amount,
    {{ supplier_share('default_amount', chargeable, all_chargeable) }}
from {{ ref('stg_emr__cfd_mutualisations') }}
union all
select
    file_id,
    line_number,
    'mutualisation_repayment',
    null,
    {{ days('payment_date', 'payment_date') }},
    repayment,
    repayment,
    {{ supplier_share('recovered_amount', 'mutualisation_amount', 'default_amount') }}
from {{ ref('stg_emr__repayments') }}
union all
select
    file_id,
    line_number,
    'operational_refund',
    null,
    {{ months_from(year_start('fiscal_year', 4), 12, days('start_date', 'greatest(start_date, end_date)')) }},
    supplier_refund,
    supplier_refund,
    {{ supplier_share('total_refund', chargeable, all_chargeable) }}
from {{ ref('stg_emr__operational_refunds') }}
