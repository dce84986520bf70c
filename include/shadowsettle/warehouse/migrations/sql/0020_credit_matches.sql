-- A person's matches of credits to findings. The latest row for a credit and a finding holds. Both ids are worked out
-- by builds, so either may later name nothing.
create table ops.credit_matches (
    decision_id bigint not null references ops.decisions,
    credit_id uuid not null,
    finding_id uuid not null,
    position integer not null,  -- the order in which this decision's findings are served
    amount numeric check (amount <> 0),  -- the most that the finding gets, in its own sign; null undoes the match
    primary key (decision_id, finding_id)
);
create index on ops.credit_matches (credit_id);
