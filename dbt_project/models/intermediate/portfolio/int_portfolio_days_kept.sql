-- The days on which messages "keep" each meter point, which means that they decide its data. A row of a meter points
-- file (a "typed" row) either overrules messages on its days or, with follow_messages, is an opening position. Messages
-- take over at a registration or an opening position, until an overruling row begins or the opening position ends. A
-- registration on a day that an overruling row covers starts nothing.
{{ config(
    materialized='incremental',
    meta={'slice': 'int_meter_points_touched', 'slice_by': ['mprn'], 'notes_changes': false},
    indexes=[{'columns': ['mprn']}],
) }}

with typed as not materialized (
    select * from {{ ref('int_meter_points_typed') }}
),

starts as (
    select
        mprn,
        effective_date as from_date
    from {{ ref('int_portfolio_messages') }} as gains
    where
        effect = 'gain'
        and status = 'accepted'
        and mprn in (select touched.mprn from {{ ref('int_meter_points_touched') }} as touched)
        and not exists (
            select 1 from typed
            where
                typed.mprn = gains.mprn
                and not typed.is_opening_position
                and gains.effective_date between typed.from_date and typed.to_date
        )
    union
    select
        mprn,
        from_date
    from typed
    where is_opening_position
),

spells as (
    select
        starts.mprn,
        starts.from_date,
        coalesce(
            min(case when typed.is_opening_position then typed.to_date else typed.from_date - 1 end), {{ last_day() }}
        ) as to_date
    from starts
    left join typed on starts.mprn = typed.mprn and starts.from_date <= typed.to_date
    group by starts.mprn, starts.from_date
),

kept as (
    select
        mprn,
        range_agg({{ days('from_date', 'to_date') }}) as kept_days
    from spells
    group by mprn
)

-- Messages go on keeping the meters after supply ends, so that a typed meter which they removed does not come back.
select
    kept.mprn,
    kept.kept_days,
    datemultirange({{ days('lower(kept.kept_days)', last_day()) }})
    - coalesce(range_agg({{ days('typed.from_date', 'typed.to_date') }}) filter (where typed.mprn is not null), '{}')
        as meter_days
from kept
left join typed on kept.mprn = typed.mprn and not typed.is_opening_position
group by kept.mprn, kept.kept_days
