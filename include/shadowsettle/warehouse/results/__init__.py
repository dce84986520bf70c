"""What is taken out of the marts: exports, and frozen months."""
