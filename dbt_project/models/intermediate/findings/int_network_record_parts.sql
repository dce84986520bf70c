-- What each questioned record changes in its invoice's position. A position starts by stating every line, and by
-- confirming those that match or are cancelled. So 'stated' and 'confirmed' here are corrections to that.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_records_touched', 'slice_by': ['record_id'], 'notes_changes': false},
    indexes=[{'columns': ['record_id']}, {'columns': ['invoice_id']}],
) }}

with found as (
    select
        record_id,
        sum(vat_amount) as vat_amount
    from {{ ref('int_network_findings') }}
    where
        certainty <> 'query'
        and record_id in (select touched.record_id from {{ ref('int_records_touched') }} as touched)
    group by record_id
),

grouped as (
    select
        record_id,
        invoice_id,
        coalesce(unconfirmed_reason, 'confirmed') as part,
        min(vat_rate) as vat_rate,
        count(line_id) as line_count,
        bool_or(is_vat) as has_vat,
        bool_or(not is_vat) as has_charges,
        coalesce(sum(invoiced_amount) filter (where is_vat), 0) as billed_vat_amount,
        coalesce(sum(
            case
                when unconfirmed_reason is not null then invoiced_amount - coalesce(charge_amount, 0)
                when is_cancelled or cause = 'match' then invoiced_amount
                else shadow_amount
            end - coalesce(exact_tariff_amount, 0)
        ) filter (where not is_vat), 0) as net_amount,
        sum(invoiced_amount) filter (where line_id is null) as outside_amount,
        sum(invoiced_amount) filter (where line_id is not null and (is_cancelled or cause = 'match')) as agreed_amount
    from {{ ref('int_lines_weighed') }}
    group by record_id, invoice_id, unconfirmed_reason
),

-- A VAT line that could not be checked is unconfirmed as a whole. One that was checked follows the charges that it
-- taxes, at our rate.
taxed as (
    select
        *,
        bool_or(has_vat and part <> 'confirmed') over (partition by record_id) as has_unchecked_vat,
        {{ round_money('coalesce(net_amount * vat_rate, 0)') }} as due_vat_amount
    from grouped
),

shared as (
    select
        *,
        case when has_unchecked_vat then billed_vat_amount else due_vat_amount end as vat_amount,
        -- One part takes the VAT that the findings and the other parts leave, and so the rounding.
        row_number() over (
            partition by record_id
            order by (has_vat and part <> 'confirmed') desc, has_charges desc, part = 'confirmed' desc, part asc
        ) = 1 as is_left_the_rest
    from taxed
),

parts as (
    select
        shared.record_id,
        shared.invoice_id,
        shared.part,
        shared.line_count,
        shared.outside_amount,
        shared.agreed_amount,
        shared.net_amount + shared.vat_amount + case
            when shared.is_left_the_rest
                then
                    sum(shared.billed_vat_amount - shared.vat_amount) over (partition by shared.record_id)
                    - coalesce(found.vat_amount, 0)
            else 0
        end as amount
    from shared
    left join found on shared.record_id = found.record_id
)

select
    parts.record_id,
    parts.invoice_id,
    entries.part,
    sum(entries.line_count) as line_count,
    sum(entries.amount) as amount
from parts
cross join
    lateral (
        select
            unnest(array[parts.part, 'confirmed', 'stated']) as part,
            unnest(array[case when parts.part <> 'confirmed' then parts.line_count end, null, null]) as line_count,
            unnest(array[parts.amount, -parts.agreed_amount, parts.outside_amount]) as amount
    ) as entries
group by parts.record_id, parts.invoice_id, entries.part
having sum(entries.amount) <> 0 or sum(entries.line_count) > 0
