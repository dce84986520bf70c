"""What the marts hold, put into words for an analyst. Nothing is settled here."""
