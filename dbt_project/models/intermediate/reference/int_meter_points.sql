-- Each meter point's whole timeline, with its gaps filled by rows that are not supplied.
-- So any day of a known MPRN matches exactly one row, and an unknown MPRN matches none.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_meter_points_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn', 'from_date']}],
) }}

with sent as (
    select
        *,
        {{ first_source(
            'mprn, valid_from, valid_to, site_name, jurisdiction, supplier_unit, status, metering, duos_tariff,
            tuos_tariff, load_profile, loss_factor_code, mic_kva, is_withdrawn'
        ) }} as source
    from {{ ref('stg_reference__meter_points') }}
    where mprn in (select touched.mprn from {{ ref('int_meter_points_touched') }} as touched)
),

given as (
    select
        *,
        lag(to_date) over timeline as previous_to_date,
        lead(valid_from) over timeline as next_from_date
    from {{ later_file_restates('sent', 'mprn') }}
    window timeline as (partition by mprn order by valid_from)
),

gaps as (
    select
        mprn,
        jurisdiction,
        coalesce(previous_to_date + 1, {{ first_day() }}) as from_date,
        valid_from - 1 as to_date
    from given
    union all
    select
        mprn,
        jurisdiction,
        to_date + 1 as from_date,
        {{ last_day() }} as to_date
    from given
    where next_from_date is null
)

select
    given.mprn,
    given.valid_from as from_date,
    given.to_date,
    given.status = 'active' as is_supplied,
    given.jurisdiction,
    supplier_units.participant,
    given.site_name,
    given.supplier_unit,
    given.status,
    given.metering,
    given.duos_tariff,
    given.tuos_tariff,
    given.load_profile,
    given.loss_factor_code,
    given.mic_kva,
    given.source[1] as file_id,
    given.source[2]::integer as line_number
from given
left join {{ ref('int_supplier_units') }} as supplier_units on given.supplier_unit = supplier_units.supplier_unit
union all
select
    mprn,
    from_date,
    to_date,
    false as is_supplied,
    jurisdiction,
    null as participant,
    null as site_name,
    null as supplier_unit,
    null as status,
    null as metering,
    null as duos_tariff,
    null as tuos_tariff,
    null as load_profile,
    null as loss_factor_code,
    null as mic_kva,
    null as file_id,
    null as line_number
from gaps
where from_date <= to_date
