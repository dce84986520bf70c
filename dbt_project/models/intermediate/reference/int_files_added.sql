-- The files that no published build has seen. Every slice starts from here.
select file_id
from {{ ref('stg_ops__files') }}
where build_id > (select build.since_build_id from {{ ref('stg_ops__build') }} as build)
