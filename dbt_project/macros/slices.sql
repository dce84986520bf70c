{#-
    How work follows change.

    An incremental model selects the rows of one slice. `meta.slice` names the model that lists the slice's keys,
    and `meta.slice_by` the key's columns; without them the slice is the whole table. A build replaces
    every row of the slice, so a row whose key has vanished goes too.

    It also notes the rows that really changed, old and new, in <model>__changes. Models downstream read those with
    changes() to list their own slice. The notes are cleared only when a build is published, so the build that
    follows a failed one does its work too.
-#}

{#- Deletes the slice's rows from the model, and notes how the `fresh` rows differ from them. -#}
{% macro remove_slice(fresh, meta) -%}
    {%- set keys = meta['slice_by'] if meta.get('slice') else [] -%}
    {%- set deletion -%}
        delete from {{ this }} as kept
        {%- if keys %}
            {%- set slice = this.incorporate(path={'identifier': meta['slice']}) %}
            using {{ slice }} as slice
            where {{ same_key(keys, 'kept', 'slice') }}
            {%- if meta.get('partition_by') in keys %}
                {#- This spares the other months' partitions a scan. #}
                and kept.{{ meta['partition_by'] }} >= (select min({{ meta['partition_by'] }}) from {{ slice }})
                and kept.{{ meta['partition_by'] }} <= (select max({{ meta['partition_by'] }}) from {{ slice }})
            {%- endif %}
        {%- endif %}
    {%- endset -%}

    {%- if meta.get('notes_changes', true) -%}
        create temporary table removed_rows (like {{ this }}) on commit drop;
        with removed as ({{ deletion }} returning kept.*) insert into pg_temp.removed_rows table removed;
        analyze pg_temp.removed_rows {{ '(' ~ keys | join(', ') ~ ')' if keys }};

        {#- Comparing whole rows is slow, and a row whose key had none before needs no comparing. #}
        {%- set had_rows -%}
            exists (select from pg_temp.removed_rows as removed where {{ same_key(keys, 'removed', 'fresh') }})
        {%- endset %}
        with replacing as (select * from {{ fresh }} as fresh where {{ had_rows }})
        insert into {{ changes_table(this) }}
        select *, -1 from (table pg_temp.removed_rows except all table replacing) as gone
        union all
        select *, 1 from (table replacing except all table pg_temp.removed_rows) as come
        union all
        select *, 1 from {{ fresh }} as fresh where not {{ had_rows }};
    {%- else -%}
        {{ deletion }};
    {%- endif %}
{%- endmacro %}


{% macro same_key(columns, one, other) -%}
    true{% for column in columns %} and {{ one }}.{{ column }} = {{ other }}.{{ column }}{% endfor %}
{%- endmacro %}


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


{#-
    Makes a sliced mart whole for the models that read it, by putting its published rows outside the slice in a child
    table. A build adds this as a hook where it is needed, and drops the child before publishing.
-#}
{% macro add_published_rows(marts_schema, child_name) -%}
    {%- set meta = config.get('meta') -%}
    {%- set child = this.incorporate(path={'identifier': child_name}) -%}
    {%- set columns = adapter.get_columns_in_relation(this) | join(', ', attribute='quoted') -%}
    create unlogged table {{ child }} () inherits ({{ this }});
    insert into {{ child }}
    select {{ columns }} from "{{ marts_schema }}"."{{ this.identifier }}" as published
    where not exists (
        select from intermediate."{{ meta['slice'] }}" as slice
        where {{ same_key(meta['slice_by'], 'published', 'slice') }}
    );
    analyze {{ child }}, {{ this }}
{%- endmacro %}
