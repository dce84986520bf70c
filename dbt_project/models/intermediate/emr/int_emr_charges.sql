-- The charges of both flows in our signs: positive is payable. Files are taken to write a credit positive, so it is
-- negated, unless its gross is negative already. A charge without a re-run key is a duplicate when its record repeats
-- every field of an earlier one.
with stated as (
    select * from {{ ref('int_cfd_charges') }}
    union all
    select * from {{ ref('int_cm_charges') }}
    union all
    select
        charges.file_id,
        charges.line_number,
        'interest',
        null,
        {{ days('charges.from_date', 'greatest(charges.from_date, charges.to_date)') }},
        charges.interest,
        charges.interest,
        {{ round_money(divide('charges.default_amount * interest.own_percent_days', 36500)) }},
        {{ round_money(divide('charges.default_amount * interest.our_percent_days', 36500)) }},
        charges.default_amount || ' x (' || interest.working || ') / 365'
    from {{ ref('stg_emr__interest_charges') }} as charges
    left join {{ ref('int_emr_interest') }} as interest
        on charges.file_id = interest.file_id and charges.line_number = interest.line_number
),

-- The lines of a file that make a charge are its top-level records, and the days of a quarter.
records as (
    select * from {{ source('raw', 'emr_records') }}
    where group_code = any(array(
        select unnest({{ words('kinds.group_codes') }}) from {{ ref('emr_charges') }} as kinds
    ))
),

placed as (
    select
        {{ line_id('invoices.invoice_id', 'stated.line_number', 'kinds.position') }} as line_id,
        stated.*,
        invoices.invoice_id,
        invoices.invoice_number,
        invoices.invoice_date,
        invoices.invoice_order,
        invoices.scheme,
        invoices.party_id,
        kinds.is_credit,
        kinds.chain,
        kinds.paid_charge,
        records.fields,
        case when kinds.is_credit and stated.stated_gross >= 0 then -1 else 1 end as direction,
        stated.rerun_key is null and row_number() over repeats > 1 as is_duplicate,
        first_value(invoices.invoice_id) over repeats as first_invoice_id,
        first_value(stated.line_number) over repeats as first_line_number
    from stated
    inner join {{ ref('int_emr_invoices') }} as invoices on stated.file_id = invoices.file_id
    inner join {{ ref('emr_charges') }} as kinds on stated.charge = kinds.charge
    inner join records on stated.file_id = records.file_id and stated.line_number = records.line_number
    window repeats as (
        partition by invoices.party_id, records.group_code, stated.charge, records.fields
        order by invoices.invoice_order, stated.line_number
    )
),

reserves as (
    select
        party_id,
        upper(fields ->> 'obligation_period') as obligation_period,
        sum(stated_net) as paid,
        'the reserve paid: ' || string_agg(
            stated_net || ' on invoice ' || invoice_number, ' + ' order by invoice_order, line_number
        ) as working
    from placed
    where charge = 'reserve' and not is_duplicate
    group by party_id, upper(fields ->> 'obligation_period')
)

select
    placed.line_id,
    placed.invoice_id,
    placed.invoice_order,
    placed.invoice_date,
    placed.file_id,
    placed.line_number,
    placed.scheme,
    placed.party_id,
    placed.charge,
    placed.chain,
    upper(placed.rerun_key) as rerun_key,
    upper(placed.fields ->> 'settlement_code') as settlement_code,
    coalesce(lower(placed.period), placed.invoice_date) as period_start,
    coalesce(upper(placed.period) - 1, placed.invoice_date) as period_end,
    placed.direction * placed.stated_gross as stated_gross,
    placed.direction * placed.stated_net as invoiced_amount,
    case when placed.is_credit then -abs(coalesce(placed.own_gross, reserves.paid)) else placed.own_gross end
        as own_gross,
    case when placed.is_credit then -abs(coalesce(placed.our_gross, reserves.paid)) else placed.our_gross end
        as our_gross,
    case when placed.is_credit then 'a credit of ' else '' end || coalesce(placed.working, reserves.working) as working,
    placed.is_duplicate,
    case when placed.is_duplicate then placed.first_invoice_id end as first_invoice_id,
    case when placed.is_duplicate then placed.first_line_number end as first_line_number,
    placed.paid_charge,
    -- The supplier's own part of a share, as stated: what it paid of the charge that is given back, or else its demand.
    case
        when placed.charge = 'reserve_return' then reserves.paid
        when placed.paid_charge is not null
            then coalesce(placed.fields ->> 'supplier_paid', placed.fields ->> 'mutualisation_amount')::numeric
        else (placed.fields ->> 'supplier_mwh')::numeric - coalesce((placed.fields ->> 'excluded_mwh')::numeric, 0)
    end as supplier_part,
    (placed.fields ->> 'default_amount')::numeric as default_amount,
    (placed.fields ->> 'due_date')::date as due_date,
    (placed.fields ->> 'start_date')::date as start_date,
    (placed.fields ->> 'end_date')::date as end_date
from placed
left join reserves
    on
        placed.charge = 'reserve_return'
        and placed.party_id = reserves.party_id
        and upper(placed.fields ->> 'obligation_period') = reserves.obligation_period
