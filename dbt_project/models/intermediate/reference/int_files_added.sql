-- The files that no published build has seen, and those that have since been withdrawn or brought back. Every slice
-- starts from here. Staging leaves out a withdrawn file's rows, so look in raw for what these files reach.
select file_id
from {{ ref('stg_ops__files') }}
where build_id > (select build.since_build_id from {{ ref('stg_ops__build') }} as build)
union
select file_id
from {{ ref('stg_ops__file_withdrawals') }}
where is_added and {{ is_update() }}
