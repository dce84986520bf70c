-- What we knew of each meter, register and day, and from when to when. The version whose known_to is open counts
-- now. A market message replaces the whole day, but a smart-meter download only the intervals that it has.
-- The values stay in raw, except where a download had to be laid over earlier data.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_interval_days_touched', 'slice_by': ['mprn', 'read_date'], 'partition_by': 'read_date'},
    indexes=[{'columns': ['mprn', 'read_date']}],
) }}

with ranked as (
    select * from {{ ref('int_interval_channels_ranked') }}
),

channels as not materialized (
    select * from {{ ref('stg_messages__interval_channels') }}
),

layers as (
    select
        download.file_id,
        download.channel_number,
        layer.version_rank,
        channels.interval_minutes,
        channels.watts,
        channels.statuses,
        download.version_rank = layer.version_rank as is_top,
        max(layer.version_rank) filter (where layer.message_type <> 'HDF') over stack as bottom_rank,
        min(channels.interval_minutes) over stack as finest_minutes
    from ranked as download
    inner join ranked as layer
        on
            download.mprn = layer.mprn
            and download.read_date = layer.read_date
            and download.serial_number = layer.serial_number
            and download.register = layer.register
            and download.version_rank >= layer.version_rank
    inner join channels on {{ is_channel('channels', 'layer') }}
    where download.message_type = 'HDF' and download.version_rank > 1
    window stack as (partition by download.file_id, download.channel_number)
),

visible_values as (
    select distinct on (layers.file_id, layers.channel_number, slot.number)
        layers.file_id,
        layers.channel_number,
        layers.finest_minutes,
        layers.is_top,
        slot.number,
        layers.watts[own.number] as watts,
        {{ interval_status('layers.statuses', 'own.number') }} as status
    from layers
    cross join
        lateral generate_series(
            1, cardinality(layers.watts) * layers.interval_minutes / layers.finest_minutes
        ) as slot (number)
    cross join lateral (select (slot.number - 1) * layers.finest_minutes / layers.interval_minutes + 1) as own (number)
    where layers.version_rank >= coalesce(layers.bottom_rank, 1)
    order by
        layers.file_id asc, layers.channel_number asc, slot.number asc,
        layers.watts[own.number] is null asc, layers.version_rank desc
),

merged as (
    select
        file_id,
        channel_number,
        min(finest_minutes) as interval_minutes,
        count(*)::smallint as expected_count,
        count(watts)::smallint as interval_count,
        array_agg(watts order by number) as watts,
        string_agg(coalesce(status, '-'), ' ' order by number) as statuses
    from visible_values
    group by file_id, channel_number
    having not bool_and(is_top)
)

-- The widest columns come first, so that Postgres wastes no space aligning them in this large table.
select
    ranked.file_id,
    ranked.channel_number,
    ranked.read_date,
    ranked.known_from,
    ranked.known_to,
    coalesce(merged.interval_minutes, ranked.interval_minutes) as interval_minutes,
    coalesce(merged.expected_count, ranked.expected_count) as expected_count,
    coalesce(merged.interval_count, ranked.interval_count) as interval_count,
    ranked.metering = 'interval' as is_interval_point,
    ranked.mprn,
    ranked.serial_number,
    ranked.register,
    ranked.supplier_unit,
    ranked.loss_factor_code,
    case when ranked.register = '52' then ranked.generator_id end as generator_id,
    merged.watts as merged_watts,
    merged.statuses as merged_statuses
from ranked
left join merged on ranked.file_id = merged.file_id and ranked.channel_number = merged.channel_number
where ranked.known_from <= ranked.known_to
