{#- An incremental model whose `meta.partition_by` names a date column has one partition a month, <model>__2024_01. -#}
{% macro add_months(rows, column) -%}
    do $$
    declare
        first_day date;
    begin
        for first_day in
            select distinct date_trunc('month', days.day::timestamp)
            from (select distinct {{ column }} from {{ rows }}) as days (day)
            where days.day is not null
        loop
            execute format(
                'create table if not exists %I.%I partition of {{ this }} for values from (%L) to (%L)',
                '{{ this.schema }}', '{{ this.identifier[:54] }}__' || to_char(first_day, 'YYYY_MM'),
                first_day, (first_day + interval '1 month')::date
            );
        end loop;
    end $$;
{%- endmacro %}


{#-
    Analyses the model, or each of its partitions, that this transaction wrote to, if it is small or has grown by a
    tenth. Joins are planned on a partitioned table's own statistics. Renewing those samples every partition again,
    so it waits until the table has doubled.
-#}
{% macro analyze_grown() -%}
    do $$
    declare
        whole regclass := '{{ this }}';
        parts oid[] := array(select inhrelid from pg_inherits where inhparent = whole);
        part regclass;
    begin
        for part in
            select oid from pg_class
            where
                oid = any(parts || whole::oid)
                and pg_stat_get_xact_tuples_inserted(oid) + pg_stat_get_xact_tuples_deleted(oid) > 0
                and (relpages < 1000 or pg_relation_size(oid) > 1.1 * relpages * current_setting('block_size')::integer)
        loop
            execute format('analyze %s', part);
        end loop;
        if (select sum(reltuples) from pg_class where oid = any(parts))
            > (select 2 * reltuples from pg_class where oid = whole)
        then analyze {{ this }}; end if;
    end $$;
{%- endmacro %}
