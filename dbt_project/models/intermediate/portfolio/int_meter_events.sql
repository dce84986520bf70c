-- Each day from which a meter is there or is gone, at the meter points whose data comes from market messages. A "typed"
-- row is one from a meters file. Here it gives the opening position, which later messages change.
with stated as not materialized (
    select * from {{ ref('int_meters_stated') }}
),

typed as (
    select * from {{ ref('int_meters_typed') }}
    where mprn in (select kept.mprn from {{ ref('int_portfolio_days_kept') }} as kept)
),

meter_points as not materialized (
    select * from {{ ref('int_meter_points') }}
    where is_supplied
),

installed as (
    select
        mprn,
        serial_number,
        effective_date as from_date,
        metering,
        registers,
        null as generator_id,
        market_timestamp,
        message_id,
        message_type,
        file_id,
        line_number
    from stated
    where not is_removed
    union all
    select
        mprn,
        serial_number,
        from_date,
        metering,
        registers,
        generator_id,
        null,
        null,
        null,
        file_id,
        line_number
    from typed
),

-- A meter that is removed and installed again on one day, as when its kind of metering changes, stays. An opening read
-- (320) describes the start of its day, so it does not undo a removal on that day.
removed as (
    select * from stated as removals
    where
        is_removed and not exists (
            select 1 from stated as again
            where
                not again.is_removed
                and again.message_type <> '320'
                and again.mprn = removals.mprn
                and again.serial_number = removals.serial_number
                and again.effective_date = removals.effective_date
                and (again.market_timestamp >= removals.market_timestamp or again.metering <> removals.metering)
        )
),

-- A meter that is first heard of when it is removed was there from the start of supply.
unseen as (
    select
        removals.mprn,
        removals.serial_number,
        coalesce((
            select lower(supplied.spell)
            from (
                select unnest(range_agg({{ days('ours.from_date', 'ours.to_date') }})) as spell
                from meter_points as ours
                where ours.mprn = removals.mprn
            ) as supplied
            where supplied.spell @> removals.effective_date
        ), removals.effective_date) as from_date,
        coalesce((
            select ours.metering from meter_points as ours
            where ours.mprn = removals.mprn and removals.effective_date - 1 between ours.from_date and ours.to_date
        ), removals.metering) as metering,
        removals.registers,
        null as generator_id,
        removals.market_timestamp,
        removals.message_id,
        removals.message_type,
        removals.file_id,
        removals.line_number
    from stated as removals
    where
        removals.is_removed and not exists (
            select 1 from installed
            where
                installed.mprn = removals.mprn
                and installed.serial_number = removals.serial_number
                and (
                    installed.from_date < removals.effective_date
                    or (installed.from_date = removals.effective_date and installed.message_type = '320')
                )
        )
),

arrivals as (
    select * from installed
    union all
    select * from unseen
),

departures as (
    select
        mprn,
        serial_number,
        effective_date + 1 as from_date
    from removed
    union
    select
        mprn,
        serial_number,
        to_date + 1
    from typed
    where to_date < {{ last_day() }}
    union
    -- We are not told of exchanges while a customer is away. So the meters that come with a gain are all there are.
    select
        earlier.mprn,
        earlier.serial_number,
        gains.effective_date
    from {{ ref('int_portfolio_messages') }} as gains
    inner join stated on gains.mprn = stated.mprn and gains.effective_date = stated.effective_date
    inner join arrivals as earlier on gains.mprn = earlier.mprn and gains.effective_date > earlier.from_date
    where
        gains.effect = 'gain' and gains.status = 'accepted' and not stated.is_removed
        and not exists (
            select 1 from removed
            where
                removed.mprn = earlier.mprn
                and removed.serial_number = earlier.serial_number
                and removed.effective_date = gains.effective_date
        )
)

select
    *,
    true as is_installed
from arrivals
union all
select
    mprn,
    serial_number,
    from_date,
    null,
    null,
    null,
    null,
    null,
    null,
    null,
    null,
    false
from departures
