{#-
    For marts that are views: the build that readers see, as a one-row table named `published`. Its `today` is the
    real date in the live marts, and the snapshot's moment in a snapshot.
-#}
{% macro published_build() -%}
    (
        select
            build_id,
            settings,
            coalesce(as_of, 'infinity') as as_of,
            coalesce(known_at, 'infinity') as known_at,
            {{ local_date('least(now(), as_of, known_at)') }} as today
        from {{ source('ops', 'builds') }}
        where marts_schema = '{{ target.schema }}' and {{ is_published_or_in_hand() }}
        order by build_id desc
        limit 1
    ) as published
{%- endmacro %}


{#-
    Whether a time is no later than the `as_of` or `known_at` of the build in hand. The live marts have neither.
    Saying so lets Postgres drop the test, where it would otherwise plan for a third of the rows.
-#}
{% macro is_by(time, moment) -%}
    ('{{ target.schema }}' = 'marts' or {{ time }} <= (select build.{{ moment }} from {{ ref('stg_ops__build') }} as build))
{%- endmacro %}


{#- For a row of ops.builds. A table that is being built over a view must see the build in hand, not the one before. -#}
{% macro is_published_or_in_hand() -%}
    (published_at is not null or marts_schema = current_setting('shadowsettle.building', true))
{%- endmacro %}
