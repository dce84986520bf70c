-- Whether a build began to change the work tables in place. One that failed before that left them as they were published.
alter table ops.builds add column has_touched_work boolean not null default false;

update ops.builds set has_touched_work = true;
