{#-
    Whether a file was loaded and is not withdrawn. Only the decisions that had been taken into `build_id`, and were
    made by `known_at`, count. The withdrawn ids are an array, to spare the many queries that use this a join.
-#}
{% macro is_not_withdrawn(file, build_id, known_at) -%}
    {{ file }}.state in ('loaded', 'withdrawn')
    and {{ file }}.file_id <> all(array(
        select latest.file_id
        from (
            select distinct on (withdrawals.file_id) withdrawals.*
            from {{ source('ops', 'file_withdrawals') }} as withdrawals
            inner join {{ source('ops', 'decisions') }} as decisions on withdrawals.decision_id = decisions.decision_id
            where decisions.build_id <= {{ build_id }} and decisions.decided_at <= {{ known_at }}
            order by withdrawals.file_id asc, withdrawals.decision_id desc
        ) as latest
        where latest.is_withdrawn
    ))
{%- endmacro %}


{#- For marts that are views: whether the published build counted a message of a file. -#}
{% macro is_published(file, message) -%}
    {%- set build_id = '(select published.build_id from ' ~ published_build() ~ ')' -%}
    {%- set known_at = '(select published.known_at from ' ~ published_build() ~ ')' -%}
    {{ is_not_withdrawn(file, build_id, known_at) }}
    and {{ file }}.build_id <= {{ build_id }}
    and {{ file }}.counts_from <= {{ known_at }}
    and {{ message }}.market_timestamp <= (select published.as_of from {{ published_build() }})
{%- endmacro %}
