{{ config(meta={'slice': 'int_meter_points_touched', 'slice_by': ['mprn'], 'index_by': ['mprn']}) }}

select
    meter_points.mprn,
    meter_points.from_date as valid_from,
    nullif(meter_points.to_date, {{ last_day() }}) as valid_to,
    meter_points.is_supplied,
    meter_points.site_name,
    meter_points.jurisdiction,
    meter_points.supplier_unit,
    meter_points.participant,
    meter_points.metering,
    meter_points.duos_tariff,
    meter_points.tuos_tariff,
    meter_points.load_profile,
    meter_points.loss_factor_code,
    meter_points.mic_kva,
    files.file_name,
    meter_points.line_number,
    meter_points.is_energised,
    meter_points.source
from {{ ref('int_meter_points') }} as meter_points
inner join {{ ref('stg_ops__files') }} as files on meter_points.file_id = files.file_id
where meter_points.mprn in (select touched.mprn from {{ ref('int_meter_points_touched') }} as touched)
