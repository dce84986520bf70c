-- The decisions that count in this build.
select
    decision_id,
    decided_by,
    decided_at,
    note,
    build_id > (select build.since_build_id from {{ ref('stg_ops__build') }} as build) as is_added
from {{ source('ops', 'decisions') }}
where build_id is not null and {{ is_by('decided_at', 'known_at') }}
