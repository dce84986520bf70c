{#-
    How work follows change.

    An incremental model selects the rows of one slice. `meta.slice` names the model that lists the slice's keys,
    and `meta.slice_by` the key's columns; without them the slice is the whole table. The strategy below replaces
    every row of the slice, so a row whose key has vanished goes too.

    It also notes the rows that really changed, old and new, in <model>__changes. Models downstream read those with
    changes() to list their own slice. The notes are cleared only when a build is published, so the build that
    follows a failed one does its work too.
-#}

{% macro get_incremental_replace_slice_sql(arguments) %}
    {%- set kept, fresh = arguments['target_relation'], arguments['temp_relation'] -%}
    {%- set meta = config.get('meta') or {} -%}
    with removed as (
        delete from {{ kept }} as kept
        {%- if meta.get('slice') %}
        using {{ kept.incorporate(path={'identifier': meta['slice']}) }} as slice
        where {% for column in meta['slice_by'] %}kept.{{ column }} = slice.{{ column }}{{ ' and ' if not loop.last }}{% endfor %}
        {%- endif %}
        returning kept.*
    )
    {% if meta.get('notes_changes', true) -%}
    insert into {{ changes_table(kept) }}
    select *, -1 from (table removed except all table {{ fresh }}) as gone
    union all
    select *, 1 from (table {{ fresh }} except all table removed) as come;
    {%- else -%}
    select count(*) from removed;
    {%- endif %}

    insert into {{ kept }} table {{ fresh }}
{% endmacro %}


{% macro changes_table(relation, name=none) -%}
    "{{ relation.schema }}"."{{ name or relation.identifier }}__changes"
{%- endmacro %}


{#- The rows of an incremental model that came (change_sign 1) or went (-1) since the last published build. -#}
{% macro changes(relation) -%}
    {%- if should_full_refresh() -%}
        (select *, 1 as change_sign from {{ relation }}) as changes
    {%- else -%}
        {{ changes_table(relation) }} as changes
    {%- endif -%}
{%- endmacro %}


{#- False in a full build, where everything is in the slice already and there is no need to follow changes. -#}
{% macro is_update() -%}
    {{ 'false' if should_full_refresh() else 'true' }}
{%- endmacro %}


{#- dbt never analyses, and Postgres plans badly on a table that it has not sampled. -#}
{% macro finish_model() %}
    {%- if config.get('materialized') == 'table' -%}
        analyze {{ this }}
    {%- elif config.get('materialized') == 'incremental' -%}
        create table if not exists {{ changes_table(this) }} (like {{ this }}, change_sign integer);
        analyze {{ changes_table(this) }};
        do $$ begin
            if (
                select reltuples < 10 * (select count(*) + 10000 from {{ changes_table(this) }})
                from pg_class where oid = '{{ this }}'::regclass
            ) then analyze {{ this }}; end if;
        end $$
    {%- endif -%}
{% endmacro %}
