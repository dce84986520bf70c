-- Every message that states something of a meter point, with its status. Only an accepted one counts.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_meter_points_touched', 'slice_by': ['mprn']},
    indexes=[{'columns': ['mprn']}],
) }}

with types as (
    select * from {{ ref('portfolio_types') }}
),

-- A cancellation names a 105 or 105L by its MPRN and business reference.
paired as (
    select
        checked.*,
        checked.business_reference is not null
        and bool_or(types.effect = 'cancellation' and checked.fault is null) over reference
        and bool_or(checked.message_type in ('105', '105L')) over reference as is_paired,
        types.effect
    from {{ ref('int_portfolio_messages_checked') }} as checked
    inner join types on checked.message_type = types.message_type
    window reference as (partition by checked.mprn, checked.business_reference)
),

messages as (
    select
        message_id,
        file_id,
        message_number,
        line_number,
        mprn,
        message_type,
        market_timestamp,
        participant,
        effective_date,
        duos_tariff,
        load_profile,
        meter_configuration,
        false as is_read,
        case
            when is_paired and message_type in ('105', '105L') then 'cancelled'
            when fault is not null then 'exception'
            when effect = 'cancellation' and not is_paired then 'waiting'
            else 'accepted'
        end as status,
        fault,
        jurisdiction,
        supplier_unit,
        loss_factor_code,
        settlement_class,
        metering,
        mic_kva,
        mic_date,
        mec_kva,
        case when status_code = 'E' then true when status_code like 'D%' then false end as is_energised
    from paired
    union all
    select
        message_id,
        file_id,
        message_number,
        line_number,
        mprn,
        message_type,
        market_timestamp,
        participant,
        -- A change of supplier is dated by its read.
        case when message_type in ('310', '320') then read_date else coalesce(effective_date, read_date) end,
        duos_tariff,
        load_profile,
        meter_configuration,
        true,
        status,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        null
    from {{ ref('int_portfolio_reads') }}
),

-- A new connection may be accepted before it has a date. It takes that of the next message that has one.
dated as (
    select
        messages.*,
        types.effect,
        types.metering as type_metering,
        types.is_energised as type_is_energised,
        string_to_array(types.stated_columns, ' ') as stated_columns,
        coalesce(messages.effective_date, case
            when types.effect = 'gain' then (array_agg(messages.effective_date) filter (
                where messages.effective_date is not null and messages.status = 'accepted'
                and types.effect in ('gain', 'change')
            ) over later)[1]
        end) as from_date
    from messages
    inner join types on messages.message_type = types.message_type
    window later as (
        partition by messages.mprn
        order by messages.market_timestamp, messages.effective_date nulls first, messages.message_id
        rows between 1 following and unbounded following
    )
),

-- Only a registration or a typed row makes an MPRN known. A read's own checks report that for a read.
known as (
    select mprn from dated
    where effect = 'gain' and status = 'accepted' and from_date is not null
    union
    select mprn from {{ ref('int_meter_points_typed') }}
    where mprn in (select dated.mprn from dated)
),

judged as (
    select
        dated.*,
        case
            when dated.status = 'exception' then dated.fault
            when
                dated.status = 'accepted' and dated.effect in ('change', 'loss') and not dated.is_read
                and known.mprn is null
                then array['unknown_meter_point', dated.mprn]
        end as found
    from dated
    left join known on dated.mprn = known.mprn
)

select
    judged.message_id,
    judged.file_id,
    judged.message_number,
    judged.line_number,
    judged.mprn,
    judged.message_type,
    judged.market_timestamp,
    judged.participant,
    judged.effect,
    judged.stated_columns,
    judged.from_date as effective_date,
    case
        when judged.found is not null then 'exception'
        when judged.status = 'accepted' and judged.effect = 'gain' and judged.from_date is null then 'waiting'
        else judged.status
    end as status,
    exceptions.exception,
    format(exceptions.wording, judged.found[2]) as detail,
    judged.jurisdiction,
    judged.supplier_unit,
    judged.duos_tariff,
    judged.load_profile,
    judged.loss_factor_code,
    judged.meter_configuration,
    judged.settlement_class,
    coalesce(judged.type_metering, judged.metering) as metering,
    coalesce(judged.type_is_energised, judged.is_energised) as is_energised,
    judged.mic_kva,
    judged.mic_date,
    judged.mec_kva
from judged
left join {{ ref('exception_types') }} as exceptions on judged.found[1] = exceptions.exception
