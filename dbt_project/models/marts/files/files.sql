-- A view, so that a file shows here the moment that it arrives.
{{ config(materialized='view') }}

select
    files.file_name,
    files.kind,
    files.state,
    files.reason,
    files.record_count,
    files.received_at,
    files.sha256,
    files.file_id,
    files.size_bytes,
    files.received_by,
    coalesce(files.build_id <= published.build_id, false) as is_settled
from {{ source('ops', 'files') }} as files
cross join (
    select
        max(build_id) as build_id,
        max(known_at) as known_at
    from {{ source('ops', 'builds') }}
    where marts_schema = '{{ target.schema }}' and {{ is_published_or_in_hand() }}
) as published
where files.received_at <= coalesce(published.known_at, 'infinity')
