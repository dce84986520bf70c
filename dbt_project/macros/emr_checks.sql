{#-
    A check gives one row for each record that it is on: file_id, line_number, check_name, is_failed (null when it was
    skipped for lack of children or reference data), stated_value, expected_value and detail.
-#}

{#- Whether a figure is further from a sum than the unit allows, or half the unit for each item if that is more. -#}
{% macro differs(stated, expected, unit, item_count=1) -%}
    (abs({{ stated }} - ({{ expected }})) > greatest({{ unit }}, {{ unit }} * 0.5 * {{ item_count }}))
{%- endmacro %}


{#- Where a check compares several figures of a record, it is one check, and fails when any of them does. -#}
{% macro any_figure_fails(figures, check_name) -%}
    select
        file_id,
        line_number,
        '{{ check_name }}' as check_name,
        bool_or(is_failed) as is_failed,
        (array_agg(stated::text order by position) filter (where is_failed))[1] as stated_value,
        (array_agg(expected::text order by position) filter (where is_failed))[1] as expected_value,
        string_agg(format('%s is %s, but %s %s.', figure, stated, source, expected), ' ' order by position)
            filter (where is_failed) as detail
    from {{ figures }}
    group by file_id, line_number
{%- endmacro %}


{#- Keeps each failure, and only a count of the rest. -#}
{% macro tally_checks(checks) -%}
    select
        invoices.invoice_id,
        checks.check_name,
        checks.is_failed,
        case when checks.is_failed then checks.line_number end as line_number,
        case when checks.is_failed then checks.stated_value end as stated_value,
        case when checks.is_failed then checks.expected_value end as expected_value,
        case when checks.is_failed then checks.detail end as detail,
        count(*) as record_count
    from {{ checks }} as checks
    inner join {{ ref('int_emr_invoices') }} as invoices on checks.file_id = invoices.file_id
    group by 1, 2, 3, 4, 5, 6, 7
{%- endmacro %}


{#- The rows of a staging model that are in the files to be checked. -#}
{% macro in_checked_files(rows) -%}
    select * from {{ rows }}
    where file_id in (select touched.file_id from {{ ref('int_emr_invoices_touched') }} as touched)
{%- endmacro %}
