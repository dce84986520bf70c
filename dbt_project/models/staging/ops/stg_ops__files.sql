-- The files that count in this build. One that is loaded while it runs has no build_id yet, and waits for the next.
{% set build = ref('stg_ops__build') %}
select
    file_id,
    file_name,
    sha256 collate "C" as sha256,
    build_id
from {{ source('ops', 'files') }} as files
where
    {{ is_not_withdrawn('files', '(select build_id from %s)' % build, '(select known_at from %s)' % build) }}
    and build_id is not null
    and {{ is_by('counts_from', 'known_at') }}
