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
        where marts_schema = '{{ target.schema }}' and published_at is not null
        order by build_id desc
        limit 1
    ) as published
{%- endmacro %}
