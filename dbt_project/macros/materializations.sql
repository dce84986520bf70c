{#-
    These replace dbt's own view, table and incremental materialisations, and send a model as one transaction in one
    round trip. dbt's send about ten statements, to swap the new table in under its readers. Nobody reads the work
    schemas during a build, and on a small slice those statements cost more than the model does.

    They tell dbt's cache of relations nothing, because a model asks only whether it existed before the run.
-#}

{% materialization view, adapter='postgres' %}
    {%- set statements -%}
        {{ drop_model() }}
        create view {{ this }} as (
{{ sql }}
        );
        {{ enforce_contract(this) if config.get('contract').enforced }}
    {%- endset -%}
    {%- do send_model(statements, 'view') -%}
    {{ return({'relations': []}) }}
{% endmaterialization %}


{#- Unlogged, because it holds only one build's slice. dbt never analyses, and Postgres plans badly without it. -#}
{% materialization table, adapter='postgres' %}
    {%- set statements -%}
        {{ drop_model() }}
        {% if config.get('contract').enforced -%}
            create temporary view model_rows as (
{{ sql }}
            );
            {{ enforce_contract('pg_temp.model_rows') }}
            {#- Only `create table as` runs in parallel, and only `create table` takes constraints. #}
            {% if model.constraints or model.columns.values() | selectattr('constraints') | list -%}
                create unlogged table {{ this }} {{ table_columns_and_constraints() }};
                insert into {{ this }} select "{{ model.columns | join('", "') }}" from pg_temp.model_rows;
            {%- else -%}
                create unlogged table {{ this }} as select
                {% for column in model.columns.values() -%}
                    "{{ column.name }}"::{{ column.data_type }} {{- ' collate "default"' if column.data_type == 'text' }} as "{{ column.name }}"{{ ',' if not loop.last }}
                {% endfor -%}
                from pg_temp.model_rows;
            {%- endif %}
            drop view pg_temp.model_rows;
        {%- else -%}
            create unlogged table {{ this }} as (
{{ sql }}
            );
        {%- endif %}
        {{ model_indexes() if config.get('indexes') }}
        analyze {{ this }};
    {%- endset -%}
    {%- do send_model(statements, 'table') -%}
    {{ return({'relations': []}) }}
{% endmaterialization %}


{#- Logged, and so are its changes, because a crash empties an unlogged table. -#}
{% materialization incremental, adapter='postgres' %}
    {%- if config.get('incremental_strategy') or config.get('unique_key') -%}
        {{ exceptions.raise_compiler_error(
            'An incremental model replaces its slice. Give meta.slice and meta.slice_by, not a strategy or unique_key.'
        ) }}
    {%- endif -%}
    {%- set meta = config.get('meta') or {} -%}
    {%- set is_new = should_full_refresh() or load_cached_relation(this) is none -%}
    {%- set statements -%}
        {% if should_full_refresh() -%}
            {{ drop_model() }}
            drop table if exists {{ changes_table(this) }};
        {%- elif not is_new -%}
            {#- A killed build's last model may still be running in the server, and will commit. #}
            lock table {{ this }} in exclusive mode;
        {%- endif %}
        {% if is_new and not meta.get('partition_by') -%}
            create table {{ this }} as (
{{ sql }}
            );
        {%- else -%}
            create temporary table fresh_rows on commit drop as (
{{ sql }}
            );
            {% if is_new -%}
                create table {{ this }} (like pg_temp.fresh_rows) partition by range ({{ meta['partition_by'] }});
            {%- else -%}
                {{ remove_slice('pg_temp.fresh_rows', meta) }}
            {%- endif %}
            {{ add_months('pg_temp.fresh_rows', meta['partition_by']) if meta.get('partition_by') }}
            insert into {{ this }} table pg_temp.fresh_rows;
        {%- endif %}
        {% if is_new -%}
            {{ enforce_contract(this) if config.get('contract').enforced }}
            {{ model_indexes() }}
            create table {{ changes_table(this) }} (like {{ this }}, change_sign integer);
            analyze {{ this }};
        {%- else -%}
            {{ analyze_grown() }}
        {%- endif %}
        analyze {{ changes_table(this) }};
    {%- endset -%}
    {%- do send_model(statements, 'table') -%}
    {{ return({'relations': []}) }}
{% endmaterialization %}


{% macro send_model(statements, kind) %}
    {#- is_published_or_in_hand() reads this setting. -#}
    {%- set building = "set local shadowsettle.building = '" ~ target.schema ~ "';" -%}
    {%- set statements = [config.get('sql_header') or '', building, statements, note_rows() if kind == 'table' else ''] | join('\n') -%}
    {%- if pre_hooks or post_hooks or config.get('grants') or config.get('persist_docs') -%}
        {%- set relation = this.incorporate(type=kind) -%}
        {{ run_hooks(pre_hooks, inside_transaction=false) }}
        {{ run_hooks(pre_hooks) }}
        {% call statement('main') %}{{ statements }}{% endcall %}
        {{ run_hooks(post_hooks) }}
        {% do apply_grants(relation, config.get('grants')) %}
        {% do persist_docs(relation, model) %}
        {% do adapter.commit() %}
        {{ run_hooks(post_hooks, inside_transaction=false) }}
    {%- else -%}
        {#- The driver begins the transaction. -#}
        {% call statement('main', auto_begin=false) %}{{ statements }} commit;{% endcall %}
    {%- endif -%}
{% endmacro %}


{#- Tells the build's log how many rows the model wrote, from the counts that Postgres keeps anyway. -#}
{% macro note_rows() -%}
    do $$ begin
        if current_setting('track_counts')::boolean then
            raise info '{{ model.unique_id }} wrote % rows', pg_stat_get_xact_tuples_inserted('{{ this }}'::regclass) + (
                select coalesce(sum(pg_stat_get_xact_tuples_inserted(inhrelid)), 0)
                from pg_inherits where inhparent = '{{ this }}'::regclass
            );
        end if;
    end $$;
{%- endmacro %}


{% macro drop_model() -%}
    do $$ begin
        if (select relkind = 'v' from pg_class where oid = to_regclass('{{ this }}')) then drop view {{ this }} cascade;
        else drop table if exists {{ this }} cascade;
        end if;
    end $$;
{%- endmacro %}


{% macro model_indexes() -%}
    {% for index in config.get('indexes') or [] %}{{ postgres__get_create_index_sql(this, index) }};{% endfor %}
{%- endmacro %}


{#- Fails unless the relation has just the contract's columns and types. Like dbt's check, it ignores precision. -#}
{% macro enforce_contract(relation) -%}
    do $$
    declare
        faults text := (
            select string_agg(
                format(
                    '%s is %s in the model and %s in the contract',
                    name, coalesce(built.type::text, 'missing'), coalesce(promised.type::text, 'missing')
                ),
                '; ' order by name
            )
            from (
                select attname::text, atttypid::regtype from pg_attribute
                where attrelid = '{{ relation }}'::regclass and attnum > 0
            ) as built (name, type)
            full join unnest(
                array['{{ model.columns | join("', '") }}'],
                array['{{ model.columns.values() | join("', '", attribute="data_type") }}']::regtype[]
            ) as promised (name, type) using (name)
            where built.type is distinct from promised.type
        );
    begin
        if faults is not null then raise 'The contract of {{ this.identifier }} is broken: %', faults; end if;
    end $$;
{%- endmacro %}
