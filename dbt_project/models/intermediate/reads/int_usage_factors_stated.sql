-- An actual usage factor holds from its effective date to the read date, and an estimated one from its effective
-- date on. Those of an estimate (305) are not used.
with factors_stated as (
    select
        messages.message_id,
        messages.mprn,
        messages.market_timestamp,
        messages.known_from,
        messages.known_to,
        factors.timeslot,
        factors.effective_date,
        stated.is_actual,
        stated.usage_factor_kwh,
        least(stated.to_date, lead(factors.effective_date) over timeslot - 1) as to_date,
        row_number() over timeslot as turn
    from {{ ref('int_read_messages_accepted') }} as messages
    inner join {{ ref('stg_messages__usage_factors') }} as factors
        on messages.file_id = factors.file_id and messages.message_number = factors.message_number
    cross join
        lateral (
            values (true, factors.actual_kwh, messages.read_date), (false, factors.estimated_kwh, {{ last_day() }})
        ) as stated (is_actual, usage_factor_kwh, to_date)
    where
        messages.kind in ('read', 'opening')
        and messages.known_from <= messages.known_to
        and stated.usage_factor_kwh is not null
        and factors.effective_date <= stated.to_date
    window timeslot as (
        partition by messages.message_id, stated.is_actual, factors.timeslot
        order by factors.effective_date, factors.line_number
    )
)

-- A message's timeslots take effect together, even where their dates differ.
select
    *,
    max(effective_date) over (partition by message_id, is_actual, turn) as rank_date
from factors_stated
