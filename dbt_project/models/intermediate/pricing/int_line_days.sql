-- Each normal charge, cut into the runs of days on which its meter point has one row.
select
    lines.line_id,
    lines.account,
    greatest(lines.period_start, meter_points.from_date) as run_start,
    least(lines.period_end, meter_points.to_date) as run_end,
    meter_points.is_supplied,
    meter_points.metering,
    meter_points.mic_kva,
    meter_points.loss_factor_code,
    meter_points.jurisdiction,
    meter_points.participant,
    case lines.tariff_kind
        when 'duos' then meter_points.duos_tariff
        when 'tuos' then meter_points.tuos_tariff
    end as our_tariff,
    meter_points.file_id as meter_point_file_id,
    meter_points.line_number as meter_point_line_number
from {{ ref('int_lines_selected') }} as lines
inner join {{ ref('int_meter_points') }} as meter_points
    on
        lines.account = meter_points.mprn
        and lines.period_start <= meter_points.to_date
        and lines.period_end >= meter_points.from_date
where lines.state = 'normal' and lines.charge_code <> 'vat' and lines.account_kind = 'meter_point'
