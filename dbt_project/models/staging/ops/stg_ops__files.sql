-- The files that count in this build. One that is loaded while it runs has no build_id yet, and waits for the next.
select
    file_id,
    file_name,
    sha256 collate "C" as sha256,
    build_id
from {{ source('ops', 'files') }}
where
    state = 'loaded'
    and build_id is not null
    and {{ is_by('counts_from', 'known_at') }}
