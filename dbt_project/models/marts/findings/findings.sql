-- Publishing the live marts notes each new finding in ops.finding_sightings. A snapshot or a trial only reads that.
{{ config(meta={
    'notes_sightings': true,
    'slice': 'int_findings_touched',
    'slice_by': ['finding_id'],
    'index_by': [
        'finding_id', 'invoice_id', 'invoice_number, line_number', 'account', 'line_id', 'record_id',
        'month_start, scheme', 'kind',
    ],
}) }}

select
    finding_id,
    scheme,
    sender,
    participant,
    invoice_number,
    invoice_date,
    line_number,
    account,
    period_start,
    period_end,
    {{ reporting_month('period_end', 'invoice_date') }} as month_start,
    charge,
    timeslot,
    statement,
    period,
    kind,
    cause,
    certainty,
    currency,
    net_amount,
    vat_amount,
    amount,
    credited_amount,
    open_amount,
    billed_amount,
    our_amount,
    working,
    coalesce(
        (
            select seen.first_seen_at from {{ source('ops', 'finding_sightings') }} as seen
            where seen.finding_id = credited.finding_id and {{ is_by('seen.first_seen_at', 'known_at') }}
        ),
        (
            select build.started_at from {{ ref('stg_ops__build') }} as build
            where '{{ target.schema }}' = 'marts'
        )
    ) as first_seen_at,
    line_id,
    record_id,
    invoice_id
from {{ ref('int_findings_credited') }} as credited
where finding_id in (select touched.finding_id from {{ ref('int_findings_touched') }} as touched)
