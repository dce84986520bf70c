-- The "typed" rows of each meter point, which are those from meter points files, after every correction.
with sent as (
    select
        *,
        {{ first_source(
            'mprn, valid_from, valid_to, is_opening_position, is_withdrawn, ' ~ typed_columns() | join(', ')
        ) }} as source
    from {{ ref('stg_reference__meter_points') }}
    where mprn in (select touched.mprn from {{ ref('int_meter_points_touched') }} as touched)
)

select
    mprn,
    valid_from as from_date,
    to_date,
    {{ typed_columns() | join(', ') }},
    is_opening_position,
    source[1] as file_id,
    source[2]::integer as line_number
from {{ later_file_restates('sent', 'mprn') }}
