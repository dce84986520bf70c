"""A file's way from the inbox to raw: the archive, the register, loading and the gates."""
