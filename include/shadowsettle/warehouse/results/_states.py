"""A finding's state. It moves with disputes, which need no build, so it is read from the marts when it is asked for."""

STATES = {
    "new": "not yet taken up",
    "disputed": "in an open dispute",
    "recovered": "credited in full",
}

# A dispute's item names what was billed: a line, an entered total or a half-hour.
_DISPUTED = """
    with items as materialized (
        select items.* from dispute_items as items inner join disputes using (dispute_id)
        where disputes.status not in ('refused', 'recovered')
    )
    select finding_id, max(dispute_id) as dispute_id
    from (
        select findings.finding_id, items.dispute_id from items inner join findings using (line_id)
        where findings.kind = 'charge'
        union all
        select findings.finding_id, items.dispute_id from items inner join findings using (invoice_id)
        where items.kind = 'net_total' and findings.kind = 'invoice_total'
        union all
        select findings.finding_id, items.dispute_id
        from items inner join findings using (kind, account, charge, period_start, period)
        where kind = 'half_hour'
    ) as matched
    group by finding_id
"""

# The mart `findings`, with `state` and `dispute_id`. It names the marts without their schema.
FINDINGS_WITH_STATE = f"""(
    select
        findings.*,
        case
            when findings.credited_amount <> 0 and findings.open_amount = 0 then 'recovered'
            when disputed.dispute_id is not null then 'disputed'
            else 'new'
        end as state,
        disputed.dispute_id
    from findings
    left join ({_DISPUTED}) as disputed using (finding_id)
)"""
STATE_COLUMNS = (("state", "text", "S"), ("dispute_id", "int8", "N"))  # each with its type and the type's category

# Amounts in two currencies are never ranked together.
BIGGEST_FIRST = """
    currency, certainty = 'query', abs(open_amount) desc, abs(amount) desc, invoice_number, line_number, finding_id
"""
