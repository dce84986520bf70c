"""The registrations in raw, for what must be known of a meter point before a build has worked out the portfolio."""

# A 101 or a 105 makes an MPRN known, as a typed row does.
REGISTRATIONS = """
    select messages.mprn, messages.effective_date
    from raw.portfolio_messages as messages
    inner join raw.message_headers as headers using (file_id)
    inner join ops.files using (file_id)
    where files.state = 'loaded' and headers.message_type in ('101', '105', 'N101', 'N105')
"""
