{#-
    Gives a running-total model's own rows as they were when a build was last published. Multiply each by change_sign.

    Such a model adds the changes upstream to its earlier totals. It starts from these rows, and not from what it holds
    now, so that the build after a failed one does not add the same changes twice.
-#}
{% macro published_totals(columns) -%}
    (
        select {{ columns }}, 1 as change_sign from {{ this }}
        union all
        select {{ columns }}, -change_sign from {{ changes_table(this) }}
    ) as published
{%- endmacro %}


{#- Cuts time, for each meter point, into spans (known_from to known_to) in which what we know of it is the same. -#}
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


{#-
    1 if a row is known at a statement (steps.now_on) but was not at the one before (steps.was_on), -1 for the reverse,
    and otherwise 0.
-#}
{% macro knowledge_step(row) -%}
    (
        (steps.now_on between {{ row }}.known_from and {{ row }}.known_to)::integer
        - (steps.was_on between {{ row }}.known_from and {{ row }}.known_to)::integer
    )
{%- endmacro %}
