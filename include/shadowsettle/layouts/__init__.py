"""File layouts: the YAML files in this folder, each of which a user's file of the same name replaces."""

from shadowsettle.layouts.loading import LayoutError, Layouts, load_layouts

__all__ = ["LayoutError", "Layouts", "load_layouts"]
