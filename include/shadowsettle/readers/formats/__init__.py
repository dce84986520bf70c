"""One module for each kind of file. A layout's `reader` names it."""
