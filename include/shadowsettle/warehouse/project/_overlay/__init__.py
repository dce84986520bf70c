"""A user's folder of added and replaced rules, laid over the dbt project to make the one folder that dbt reads."""

from shadowsettle.warehouse.project._overlay.composed import (
    discard_parse_if_rearranged,
    project_folder,
    with_users_paths,
)

__all__ = ["discard_parse_if_rearranged", "project_folder", "with_users_paths"]
