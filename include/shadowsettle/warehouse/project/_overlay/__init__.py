"""A user's folder of added and replaced rules, laid over the dbt project to make the one folder that dbt reads."""

from shadowsettle.warehouse.project._overlay.composed import project_folder, with_users_paths

__all__ = ["project_folder", "with_users_paths"]
