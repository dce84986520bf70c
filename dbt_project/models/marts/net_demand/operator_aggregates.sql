{{ config(meta={
    'slice': 'int_operator_days_touched', 'slice_by': ['settlement_date'], 'index_by': ['settlement_date'],
}) }}

select
    messages.supplier_unit,
    messages.statement,
    messages.settlement_date,
    messages.message_type,
    nullif(messages.generator_id, '') as generator_id,
    messages.load_profile,
    messages.loss_factor_code,
    messages.tariff,
    messages.is_detail,
    {{ interval_start('messages.settlement_date', 'slot.number', 'messages.interval_minutes') }} as interval_start,
    messages.interval_minutes::integer,
    slot.sent_value,
    trim_scale(slot.sent_value * types.to_mwh) as operator_mwh,
    messages.market_timestamp,
    files.file_name,
    messages.line_number
from {{ ref('int_operator_messages') }} as messages
inner join {{ ref('aggregate_types') }} as types on messages.message_type = types.message_type
inner join {{ ref('stg_ops__files') }} as files on messages.file_id = files.file_id
cross join lateral unnest(messages.interval_values) with ordinality as slot (sent_value, number)
where
    messages.exception is null
    and slot.sent_value is not null
    and messages.settlement_date in (
        select touched.settlement_date from {{ ref('int_operator_days_touched') }} as touched
    )
