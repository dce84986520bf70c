alter table ops.builds
    -- Each model's and seed's fingerprint, by dbt's unique id. Only a build that changed the rules has them.
    add column model_fingerprints jsonb,
    -- If such a build is not published, the next has no work to add to. A build beside the live work drops nothing.
    add column has_dropped_work boolean not null default false;

update ops.builds set has_dropped_work = true where since_build_id = 0;
