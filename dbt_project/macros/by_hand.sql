{#-
    Stops dbt that is run by hand on the live marts or a snapshot. Between builds their work tables hold one slice or
    nothing, so a run would lose history and a test would pass on no rows.

    A caller is let through if its target names any other schema, or if it passes the variable `is_run_by_shadowsettle`,
    as the product's `Project.invoke` does. Commands that only compile are always let through.
-#}
{% macro refuse_dbt_by_hand() -%}
    {%- if execute and flags.WHICH not in ('compile', 'generate') and not var('is_run_by_shadowsettle', false) -%}
        {%- if target.schema == 'marts' or target.schema.startswith('snapshot_') -%}
            {{ exceptions.raise_compiler_error(
                'Only shadowsettle may run dbt on ' ~ target.schema ~ '. To work in a development schema with whole '
                ~ 'data, run: shadowsettle dbt -- ' ~ flags.WHICH
            ) }}
        {%- endif -%}
    {%- endif -%}
{%- endmacro %}


{#-
    `show`, `clone` and `run-operation` skip on-run-start. dbt's materialisations and `run_query` all send their SQL
    through this macro of dbt's, so the check is made here too.
-#}
{% macro statement(name=none, fetch_result=false, auto_begin=true, language='sql') -%}
    {%- if execute -%}
        {%- do refuse_dbt_by_hand() -%}
        {%- set code = caller() -%}
        {%- call dbt.statement(name, fetch_result, auto_begin, language) -%}{{ code }}{%- endcall -%}
    {%- endif -%}
{%- endmacro %}
