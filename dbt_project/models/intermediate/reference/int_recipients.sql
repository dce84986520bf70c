-- Each recipient's whole timeline. On the days that no row covers it belongs to no participant.
{{ config(materialized='incremental') }}

with given as (
    select
        recipient_id,
        participant,
        jurisdiction,
        from_date,
        to_date
    from {{ latest_file_wins_each_day(ref('stg_reference__recipients'), 'recipient_id') }}
),

gaps as (
    select
        recipient_id,
        (array_agg(jurisdiction order by from_date desc))[1] as jurisdiction,
        unnest(
            datemultirange({{ days(first_day(), last_day()) }}) - range_agg({{ days('from_date', 'to_date') }})
        ) as gap
    from given
    group by recipient_id
)

select * from given
union all
select
    recipient_id,
    null as participant,
    jurisdiction,
    lower(gap) as from_date,
    upper(gap) - 1 as to_date
from gaps
