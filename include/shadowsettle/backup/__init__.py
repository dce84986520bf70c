"""Backups, restoring one, and making a lost database again from the archive."""
