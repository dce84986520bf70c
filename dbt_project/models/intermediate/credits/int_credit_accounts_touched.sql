-- The accounts whose loose money is set off again, because it, their bills or their findings changed.
with changed as (
    select account from {{ ref('int_accounts_touched') }}
    union all
    select coalesce(account, '') from {{ changes(ref('int_network_findings')) }}
    union all
    select account from {{ changes(ref('int_closed_set_days')) }}
)

select account from {{ changes(ref('int_loose_lines')) }}
union
select account from changed
where {{ is_update() }} and account in (select loose.account from {{ ref('int_loose_lines') }} as loose)
