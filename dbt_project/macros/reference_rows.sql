{#- The rows of a reference table that count: those of loaded files, less what the static-data gate set aside. -#}
{% macro reference_rows(relation) -%}
    (
        select sent.*
        from {{ relation }} as sent
        inner join {{ ref('stg_ops__files') }} as files on sent.file_id = files.file_id
        where not exists (
            select from {{ source('ops', 'reference_faults') }} as faults
            where faults.file_id = sent.file_id
                and faults.raw_table = '{{ relation.identifier }}'
                and faults.line_number = sent.line_number
        )
    ) as counted
{%- endmacro %}


{#- The latest file's rows for each key, less those that it withdraws. Shipped defaults have file_id 0. -#}
{% macro latest_file_wins(rows, key) -%}
    (
        select * from (
            select *, rank() over (partition by {{ key }} order by file_id desc) as file_rank from {{ rows }}
        ) as ranked
        where file_rank = 1 and not is_withdrawn
    ) as latest
{%- endmacro %}


{#- For each key and day, the rows of the latest file that has one. They hold from from_date to to_date. -#}
{% macro latest_file_wins_each_day(rows, key) -%}
    (
        select ranked.*, lower(run) as from_date, upper(run) - 1 as to_date
        from (
            select *, {{ unclaimed_days(days('valid_from', 'valid_to'), key, 'file_id desc') }} as won_days
            from {{ rows }}
            where valid_from <= valid_to  {#- the gate lets a withdrawn row run backwards #}
        ) as ranked
        cross join lateral unnest(ranked.won_days) as run
        where not is_withdrawn
    ) as latest
{%- endmacro %}


{#-
    Applies corrections in which a later file replaces all that earlier files say of a key, from its earliest valid_from
    for that key onwards. to_date is the last day on which each row still holds.
-#}
{% macro later_file_restates(rows, key) -%}
    (
        select * from (
            select *, least(valid_to, min(valid_from) over (
                partition by {{ key }} order by file_id desc groups between unbounded preceding and 1 preceding
            ) - 1) as to_date
            from {{ rows }}
        ) as cut
        where valid_from <= to_date and not is_withdrawn
    ) as restated
{%- endmacro %}


{#-
    The file id and line, as an array, where a row with these values first came. People correct one row and send the
    whole table again. The other rows keep their first source, so they do not count as changed and price nothing again.
-#}
{% macro first_source(columns) -%}
    min(array[file_id, line_number]) over (partition by {{ columns }})
{%- endmacro %}
