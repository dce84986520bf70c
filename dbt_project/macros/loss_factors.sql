{#-
    For each local_date in `needed` and each code, the loss factor of every quarter-hour: that of the timeslot which
    it starts in, else the all-day one, else null.
-#}
{% macro daily_loss_factors(needed) -%}
    select
        jurisdiction,
        loss_factor_code,
        local_date,
        array_agg(factor order by quarter_hour) as factors
    from (
        select distinct on (losses.jurisdiction, losses.loss_factor_code, dates.local_date, quarter_hour)
            losses.jurisdiction,
            losses.loss_factor_code,
            dates.local_date,
            quarter_hour,
            case when bands.timeslot is not null then losses.factor end as factor
        from (select distinct local_date from {{ needed }}) as dates
        inner join {{ ref('int_loss_factors') }} as losses on dates.local_date between losses.from_date and losses.to_date
        cross join lateral generate_series(1, 2 * {{ half_hours_in('dates.local_date') }}) as slots (quarter_hour)
        left join (
            select timeslot, local_date, quarter_hour as number
            from ({{ timeslot_quarter_hours(
                '(select timeslot, local_date from ' ~ needed ~ ', (select distinct timeslot from '
                ~ ref('int_loss_factors') ~ ') as timeslots) as pairs'
            ) }}) as members
            offset 0
        ) as bands
            on losses.timeslot = bands.timeslot and dates.local_date = bands.local_date and slots.quarter_hour = bands.number
        order by
            losses.jurisdiction, losses.loss_factor_code, dates.local_date, quarter_hour,
            bands.timeslot is null, losses.timeslot desc
    ) as quarter_hours
    group by jurisdiction, loss_factor_code, local_date
{%- endmacro %}
