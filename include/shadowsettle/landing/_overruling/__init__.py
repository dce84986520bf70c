"""Says when one file overrules another. It decides nothing: the build works out what counts."""
