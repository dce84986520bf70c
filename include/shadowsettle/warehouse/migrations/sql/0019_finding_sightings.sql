-- When each finding was first published. No file says so, and so it is kept here, where rebuilds and restores keep it.
-- A row stays when its finding goes, so a finding that comes back is not new.
create table ops.finding_sightings (
    finding_id uuid primary key,
    first_seen_at timestamptz not null
);
