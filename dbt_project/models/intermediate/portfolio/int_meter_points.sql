-- Each meter point's whole timeline, with its gaps filled by rows that are not supplied.
-- So any day of a known MPRN matches exactly one row, and an unknown MPRN matches none.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_meter_points_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn', 'from_date']}],
) }}

with rows_given as (
    select
        mprn,
        from_date,
        to_date,
        {{ typed_columns() | join(', ') }},
        true as is_energised,
        file_id,
        line_number,
        'typed' as source
    from {{ ref('int_meter_points_typed') }}
    where not is_opening_position
    union all
    select
        *,
        'messages'
    from {{ ref('int_meter_points_kept') }}
),

given as (
    select
        *,
        lag(to_date) over timeline as previous_to_date,
        lead(from_date) over timeline as next_from_date
    from rows_given
    window timeline as (partition by mprn order by from_date)
),

gaps as (
    select
        mprn,
        jurisdiction,
        coalesce(previous_to_date + 1, {{ first_day() }}) as from_date,
        from_date - 1 as to_date
    from given
    union all
    select
        mprn,
        jurisdiction,
        to_date + 1 as from_date,
        {{ last_day() }} as to_date
    from given
    where next_from_date is null
    union all
    -- A customer who was lost on the very day of the gain is known, and was never supplied.
    select
        mprn,
        min(value) as jurisdiction,
        {{ first_day() }} as from_date,
        {{ last_day() }} as to_date
    from {{ ref('int_portfolio_values_kept') }} as stated
    where
        column_name = 'jurisdiction' and not exists (
            select 1 from given
            where given.mprn = stated.mprn
        )
    group by mprn
)

select
    given.mprn,
    given.from_date,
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
    given.is_energised,
    given.source,
    given.file_id,
    given.line_number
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
    null as is_energised,
    null as source,
    null as file_id,
    null as line_number
from gaps
where from_date <= to_date
