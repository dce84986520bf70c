"""What the readers of delimited text and workbooks share: sheets, their headings, and their typed rows."""
