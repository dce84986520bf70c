-- The verdict on each billed amount. It is held against the PIR's amount, that against the meter operator's, and what
-- is left against ours, and a figure that is missing is stepped over. So the parts and the last figure add up to the
-- amount. The PIR is the market's own word, so it can show an amount to be wrong but cannot confirm it.
with billed as (
    select
        *,
        round((low_mwh - position_mwh) * price, 2) as at_low_amount,
        round((high_mwh - position_mwh) * price, 2) as at_high_amount,
        {{ statement_rank_on_day('checked') }} as statement_rank
    from {{ ref('int_sem_amounts_checked') }} as checked
    where statement_amount is not null
),

-- A negative price turns the bounds round.
bounded as (
    select
        *,
        case when is_ours_complete then internal_amount else least(at_low_amount, at_high_amount) end
            as internal_low_amount,
        case when is_ours_complete then internal_amount else greatest(at_low_amount, at_high_amount) end
            as internal_high_amount,
        coalesce(pir_amount, statement_amount) as after_pir_amount,
        coalesce(operator_amount, pir_amount, statement_amount) as after_operator_amount,
        rank() over (
            partition by supplier_unit, component, settlement_date order by statement_rank desc, statement desc
        ) = 1 as is_newest
    from billed
),

held as (
    select
        *,
        case
            when internal_low_amount is not null
                then least(greatest(after_operator_amount, internal_low_amount), internal_high_amount)
        end as nearest_amount,
        case
            when is_all_interval is not true then 'query'
            when is_ours_complete then 'exact'
            else 'at_least'
        end as internal_certainty
    from bounded
),

parted as (
    select
        *,
        {{ sem_difference('statement_amount - pir_amount', 'price') }} as pir_part_amount,
        {{ sem_difference('after_pir_amount - operator_amount', 'price') }} as operator_part_amount,
        {{ sem_difference('after_operator_amount - nearest_amount', 'price') }} as internal_part_amount
    from held
),

divided as (
    select
        *,
        pir_part_amount + operator_part_amount
        + case when internal_certainty = 'query' then 0 else internal_part_amount end as differing_amount,
        case when internal_certainty = 'query' then internal_part_amount else 0.00 end as doubted_amount,
        case
            when price is null or position_mwh is null then 'no_price'
            when coalesce(nearest_amount, operator_amount, pir_amount) is null then 'no_volume'
            when coalesce(nearest_amount, operator_amount) is null then 'market_volume_only'
            -- The meter operator's figure confirms an amount that is within our bounds.
            when operator_amount is not null and internal_part_amount = 0 then null
            when {{ sem_difference('nearest_amount - internal_amount', 'price') }} <> 0 then 'within_bounds'
        end as unchecked_reason
    from parted
)

select
    *,
    case
        when unchecked_reason = 'within_bounds' then nearest_amount - internal_amount
        when unchecked_reason is not null then statement_amount - pir_part_amount
    end as unchecked_amount,
    case
        when unchecked_reason is null then statement_amount - differing_amount - doubted_amount
        when unchecked_reason = 'within_bounds'
            then statement_amount - differing_amount - doubted_amount - (nearest_amount - internal_amount)
        else 0.00
    end as confirmed_amount,
    -- A unit that is not ours has no currency, and int_sem_statement_findings queries its whole day instead.
    case when is_newest and currency is not null then differing_amount else 0.00 end as finding_amount,
    case when not is_newest then 0.00 when currency is null then statement_amount else doubted_amount end
        as query_amount,
    case
        when is_newest and currency is not null
            then cardinality(array_remove(array[pir_part_amount, operator_part_amount, internal_part_amount], 0))
        else 0
    end::bigint as finding_count
from divided
