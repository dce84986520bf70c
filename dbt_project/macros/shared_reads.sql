{#-
    The records that may be in a set with any of `records`, or with a line that has gone. It finds the accounts where a
    read of such a line crosses the end of some line, and gives all of their energy lines that touch a crossing read.
    That is more than the sets themselves, and spares following a chain link by link.
-#}
{% macro records_sharing_reads(records) -%}
    {%- set is_energy -%}
        {{ is_update() }} and state = 'normal' and (scheme, charge_code) in (
            select charges.scheme, charges.charge from {{ ref('int_charges') }} as charges
            where charges.determinant = 'energy'
        )
    {%- endset -%}
    with energy_lines as not materialized (
        select record_id, invoice_id, account, timeslot, period_start, period_end
        from {{ ref('int_sheet_lines') }}
        where {{ is_energy }}
    ),

    moved as (
        select account, timeslot, period_start, period_end
        from energy_lines
        where record_id in (select record_id from {{ records }})
        union all
        select account, timeslot, period_start, period_end
        from {{ changes(ref('int_sheet_lines')) }}
        where {{ is_energy }} and change_sign = -1
    ),

    near as materialized (
        select spans.mprn, spans.unit, spans.timeslot, spans.from_date, spans.to_date,
            {{ crosses('spans', 'moved') }} as is_crossing
        from moved
        inner join {{ ref('int_read_spans') }} as spans on {{ is_read_of('spans', 'moved') }}
    ),

    accounts as materialized (
        select mprn from near where is_crossing
        union
        select near.mprn
        from near
        inner join energy_lines as other on {{ is_read_of('near', 'other') }} and {{ crosses('near', 'other') }}
    )

    select distinct linked.record_id, linked.invoice_id
    from accounts
    inner join {{ ref('int_read_spans') }} as spans on accounts.mprn = spans.mprn
    inner join energy_lines as linked on {{ is_read_of('spans', 'linked') }}
    where exists (
        select 1 from energy_lines as other
        where {{ is_read_of('spans', 'other') }} and {{ crosses('spans', 'other') }}
    )
{%- endmacro %}


{% macro is_read_of(span, line) -%}
    {{ span }}.mprn = {{ line }}.account
    and {{ span }}.unit = 'KWH'
    and {{ line }}.timeslot in ('', {{ span }}.timeslot)
    and {{ span }}.from_date <= {{ line }}.period_end
    and {{ span }}.to_date >= {{ line }}.period_start
{%- endmacro %}


{% macro crosses(span, line) -%}
    ({{ span }}.from_date < {{ line }}.period_start or {{ span }}.to_date > {{ line }}.period_end)
{%- endmacro %}


{% macro kwh_text(kwh) -%}
    ({{ plain('(' ~ kwh ~ ')', 3) }} || ' kWh')
{%- endmacro %}
