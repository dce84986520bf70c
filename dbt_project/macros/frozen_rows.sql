{#- A mart's rows in the monthly reports, typed by the contract of the view that shows them. -#}
{% macro frozen_rows(mart) -%}
    {%- set own = ['month_start', 'version', 'is_latest'] -%}
    {#- The linter has no model. -#}
    {%- set columns = model.get('columns', {}) if model is defined else {} -%}
    select
        reports.month_start,
        reports.version,
        reports.is_latest
        {%- for name, column in columns.items() if name not in own %},
        (kept.content ->> '{{ name }}')::{{ column.data_type }} as {{ name }}
        {%- endfor %}
    from {{ ref('monthly_reports') }} as reports
    inner join {{ source('ops', 'monthly_report_rows') }} as kept on reports.report_id = kept.report_id
    where kept.mart = '{{ mart }}'
{%- endmacro %}
