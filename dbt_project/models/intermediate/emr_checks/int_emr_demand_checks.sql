-- demand_sum: each of a record's demands is the sum of those of the records under it. Where it has both daily records
-- and forecasts under it, the daily ones are used.
{{ config(materialized='ephemeral') }}

with sums as (
    select * from {{ ref('emr_demand_sums') }}
),

records as not materialized (
    {{ in_checked_files(source('raw', 'emr_records')) }}
),

demands as (
    select
        records.file_id,
        records.line_number,
        records.parent_line_number,
        records.group_code,
        figures.position,
        figures.figure,
        (records.fields ->> figures.field)::numeric as mwh
    from records
    cross join (
        values
        (1, 'supplier_mwh', 'The supplier''s demand'),
        (2, 'total_mwh', 'All suppliers'' demand'),
        (3, 'excluded_mwh', 'The supplier''s excluded demand'),
        (4, 'total_excluded_mwh', 'All suppliers'' excluded demand'),
        (5, 'green_mwh', 'The supplier''s green excluded demand'),
        (6, 'total_green_mwh', 'All suppliers'' green excluded demand')
    ) as figures (position, field, figure)
    where
        records.group_code = any(array(
            select sums.parent_group from sums
            union
            select sums.child_group from sums
        ))
        and records.fields ? figures.field
),

children as (
    select distinct on (demands.file_id, demands.parent_line_number, demands.position)
        demands.file_id,
        demands.parent_line_number,
        demands.position,
        demands.group_code,
        sum(demands.mwh) as mwh,
        count(*) as child_count
    from demands
    inner join sums on demands.group_code = sums.child_group
    group by demands.file_id, demands.parent_line_number, demands.position, demands.group_code, sums.preference
    order by demands.file_id, demands.parent_line_number, demands.position, sums.preference
),

figures as (
    select
        demands.file_id,
        demands.line_number,
        demands.position,
        demands.figure,
        demands.mwh as stated,
        children.mwh as expected,
        'its ' || children.group_code || ' records add up to' as source,
        {{ differs('demands.mwh', 'children.mwh', 0.001, 'children.child_count') }} as is_failed
    from demands
    left join children
        on
            demands.file_id = children.file_id
            and demands.line_number = children.parent_line_number
            and demands.position = children.position
    where demands.group_code in (select sums.parent_group from sums)
)

{{ any_figure_fails('figures', 'demand_sum') }}
