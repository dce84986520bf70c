-- Each column of a meter point is resolved by itself. On a day it has the value that took effect last, and of two
-- that took effect together the later stamped. An opening typed row states all its columns, blank ones too, and only
-- a message that takes effect later changes them.
with messages as not materialized (
    select * from {{ ref('int_portfolio_messages') }}
    where
        status = 'accepted'
        and mprn in (select touched.mprn from {{ ref('int_meter_points_touched') }} as touched)
),

-- A customer may move between two of our own participants. The one's loss then does not end the other's supply.
handed_over as (
    select losses.message_id
    from messages as losses
    inner join messages as gains
        on
            losses.mprn = gains.mprn
            and losses.effective_date = gains.effective_date
            and losses.participant <> gains.participant
    where losses.effect in ('loss', 'last_day') and gains.effect = 'gain'
),

stated as (
    select
        messages.mprn,
        columns.column_name,
        columns.value,
        columns.effective_date,
        columns.effective_date + (messages.effect = 'last_day')::integer as from_date,
        {{ last_day() }} as last_date,
        messages.message_id,
        messages.message_type,
        messages.market_timestamp,
        messages.file_id,
        messages.line_number
    from messages
    cross join
        lateral (
            values
            ('status', case messages.effect when 'gain' then 'active' else 'inactive' end, messages.effective_date),
            {% for column in [
                'jurisdiction', 'supplier_unit', 'metering', 'duos_tariff', 'load_profile', 'loss_factor_code',
                'is_energised', 'meter_configuration', 'settlement_class', 'mec_kva',
            ] %}
            ('{{ column }}', {{ value_text('messages', column) }}, messages.effective_date),
            {% endfor %}
            ('mic_kva', {{ value_text('messages', 'mic_kva') }}, coalesce(messages.mic_date, messages.effective_date))
        ) as columns (column_name, value, effective_date)
    where
        columns.value is not null
        and columns.column_name = any(messages.stated_columns)
        and messages.message_id not in (select handed_over.message_id from handed_over)
    union all
    select
        typed.mprn,
        columns.column_name,
        columns.value,
        columns.from_date,
        columns.from_date,
        columns.to_date,
        null,
        null,
        null,
        typed.file_id,
        typed.line_number
    from {{ ref('int_meter_points_typed') }} as typed
    cross join
        lateral (
            values
            {% for column in typed_columns() %}
            ('{{ column }}', {{ value_text('typed', column) }}, typed.from_date, typed.to_date),
            {% endfor %}
            -- A typed row has no such column, so it is energised only for as long as no message has said.
            ('is_energised', 'true', {{ first_day() }}, {{ last_day() }})
        ) as columns (column_name, value, from_date, to_date)
    where typed.is_opening_position
),

in_turn as (
    select
        *,
        least(lead(from_date) over turns - 1, last_date) as to_date
    from stated
    window turns as (
        partition by mprn, column_name
        order by from_date, effective_date, market_timestamp nulls last, message_id, file_id, line_number
    )
)

select * from in_turn
where from_date <= to_date
