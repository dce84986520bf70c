"""Disputes: what they are raised on, and what people record about them. The marts work out what has come back."""
