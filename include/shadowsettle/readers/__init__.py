"""Bytes in, typed records out. Nothing here uses the database."""

from shadowsettle.readers.reading import Batch, Reading
from shadowsettle.readers.recognition import read_file

__all__ = ["Batch", "Reading", "read_file"]
