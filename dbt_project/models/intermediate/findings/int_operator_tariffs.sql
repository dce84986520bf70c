-- The days on which the operator's own messages give a meter point a DUoS tariff, whatever our rows say. A registration
-- or a change holds until the next. A read counts only if it was refused for its tariff, as any other agrees with us.
{{ config(materialized='ephemeral') }}

with stated as (
    select
        mprn,
        duos_tariff,
        effective_date,
        lead(effective_date) over (partition by mprn order by effective_date, market_timestamp, message_id) as next_date
    from {{ ref('int_portfolio_messages') }}
    where status = 'accepted' and duos_tariff is not null and 'duos_tariff' = any(stated_columns)
)

select
    mprn,
    duos_tariff as tariff,
    daterange(effective_date, next_date) as stated_days
from stated
union
select
    messages.mprn,
    sent.duos_tariff,
    daterange(registers.previous_read_date, messages.read_date, '(]')
from {{ ref('int_read_messages') }} as messages
inner join {{ ref('stg_messages__reads') }} as sent
    on messages.mprn = sent.mprn and messages.file_id = sent.file_id and messages.message_number = sent.message_number
inner join {{ ref('stg_messages__read_registers') }} as registers
    on messages.file_id = registers.file_id and messages.message_number = registers.message_number
where messages.exception = 'wrong_tariff' and registers.previous_read_date < messages.read_date
