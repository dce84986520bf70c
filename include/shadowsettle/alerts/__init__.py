"""Sends what the `alerts` mart holds. The rules are in the mart, and not here."""
