"""The flat files of GB's Data Transfer Catalogue."""
