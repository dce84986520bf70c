{#- Whether a cancellation names a line of int_sheet_lines that has its scheme, account, charge and timeslot. -#}
{% macro could_cancel(cancellation, billed) -%}
    {{ billed }}.state = 'normal'
    and case
        when {{ cancellation }}.cancelled_item_number is not null
            then {{ billed }}.item_number = {{ cancellation }}.cancelled_item_number
        else
            ({{ billed }}.serial_number, {{ billed }}.period_start, {{ billed }}.period_end)
            = ({{ cancellation }}.serial_number, {{ cancellation }}.period_start, {{ cancellation }}.period_end)
            and (
                {{ billed }}.invoice_order < {{ cancellation }}.invoice_order
                -- Only a Northern bill cancels lines of its own.
                or (
                    {{ cancellation }}.scheme like 'NI%'
                    and {{ billed }}.invoice_id = {{ cancellation }}.invoice_id
                    and {{ billed }}.line_id < {{ cancellation }}.line_id
                )
            )
    end
{%- endmacro %}


{#-
    How far a credit may miss its findings and still settle them. VAT is rounded apart on each amount, so two sums of
    the same net can differ by a cent for each amount after the first. It is never more than five cents.
-#}
{% macro rounding_allowance(amount_count) -%}
    least(0.01 * ({{ amount_count }} - 1), 0.05)
{%- endmacro %}


{#-
    Sets credits against findings one pair at a time, never past zero. `pairs` names a relation with these columns:

      queue, turn     The pairs of a queue take their turns from 1. No credit or finding is in two queues.
      credit_id, finding_id
      left_amount     What the credit has to give before the first turn, without its sign.
      open_amount     What the finding can take before the first turn, without its sign.
      most_amount     The most that this pair may move, or null.
      allowance       A finding that is left this close to zero is credited in full.

    It gives the pairs that moved money, with what the credit gave (used_amount) and the finding got (credited_amount).
    `spent` holds what each id has given or got so far, until its last turn.
-#}
{% macro set_off(pairs) -%}
    with recursive last_turns as (
        select queue, turn, array_agg(id) as finished_ids
        from (
            select queue, id, max(turn) as turn
            from {{ pairs }} cross join unnest(array[credit_id::text, finding_id::text]) as id
            group by queue, id
        ) as ids
        group by queue, turn
    ),

    steps as materialized (
        select * from {{ pairs }} left join last_turns using (queue, turn)
    ),

    turns as (
        select distinct
            queue, 0::bigint as turn, null::uuid as credit_id, null::uuid as finding_id,
            0::numeric as used_amount, 0::numeric as credited_amount, '{}'::jsonb as spent
        from steps
        union all
        select
            steps.queue, steps.turn, steps.credit_id, steps.finding_id, used.amount, credited.amount,
            (
                turns.spent || jsonb_build_object(
                    steps.credit_id, so_far.given + used.amount, steps.finding_id, so_far.got + credited.amount
                )
            ) - coalesce(steps.finished_ids, '{}')
        from turns
        inner join steps on turns.queue = steps.queue and turns.turn + 1 = steps.turn
        cross join lateral (
            select
                coalesce((turns.spent ->> steps.credit_id::text)::numeric, 0) as given,
                coalesce((turns.spent ->> steps.finding_id::text)::numeric, 0) as got
        ) as so_far
        cross join lateral (
            select least(steps.left_amount - so_far.given, steps.open_amount - so_far.got, steps.most_amount)
        ) as room (amount)
        cross join lateral (select greatest(room.amount, 0)) as used (amount)
        cross join lateral (
            select
                case
                    when used.amount > 0 and steps.open_amount - so_far.got - used.amount <= steps.allowance
                        then steps.open_amount - so_far.got
                    else used.amount
                end
        ) as credited (amount)
    )

    select credit_id, finding_id, used_amount, credited_amount from turns where used_amount > 0
{%- endmacro %}
