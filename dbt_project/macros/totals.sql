{#-
    For an incremental model of totals, which adds the changes upstream to what it held: its own rows as they stood
    when a build was last published, each to be multiplied by change_sign. Starting from those, and not from what it
    holds now, keeps a build that follows a failed one from adding the same changes twice.
-#}
{% macro published_totals(columns) -%}
    (
        select {{ columns }}, 1 as change_sign from {{ this }}
        union all
        select {{ columns }}, -change_sign from {{ changes_table(this) }}
    ) as published
{%- endmacro %}


{#- The stretches of time in which what is known of each meter point stays the same. -#}
{% macro knowledge_epochs(rows) -%}
    select
        mprn,
        known_from,
        coalesce(lead(known_from) over (partition by mprn order by known_from) - 1, {{ last_day() }}) as known_to
    from (
        select mprn, known_from from {{ rows }}
        union
        select mprn, known_to + 1 from {{ rows }} where known_to < {{ last_day() }}
    ) as turning_points
{%- endmacro %}


{#- 1 for a row that a statement knows and the one before did not, -1 for the reverse, else 0. -#}
{% macro knowledge_step(row) -%}
    (
        (steps.now_on between {{ row }}.known_from and {{ row }}.known_to)::integer
        - (steps.was_on between {{ row }}.known_from and {{ row }}.known_to)::integer
    )
{%- endmacro %}
