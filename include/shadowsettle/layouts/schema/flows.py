"""Layouts of the flows of GB's Data Transfer Catalogue."""

from functools import cached_property
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from shadowsettle.layouts.schema.parts import Part, require_names


class FlowField(Part):
    type: Literal["text", "number", "integer", "date"]
    optional: bool = False  # it may be blank
    since: int = 0  # files of an earlier version may lack it

    @model_validator(mode="before")
    @classmethod
    def _from_type_alone(cls, value: object) -> object:
        return {"type": value} if isinstance(value, str) else value


class FlowGroup(Part):
    name: str
    code: str | None = None  # as sent, where that is not the group's key
    parent: str | None = None
    at_least: int = 0  # under each parent, or in the file
    at_most: int | None = None
    fields: dict[Annotated[str, Field(pattern=r"^[a-z][a-z0-9_]*$")], FlowField] = Field(min_length=1)


class FlowLayout(Part):
    """A flow of GB's Data Transfer Catalogue, in all its versions."""

    reader: Literal["catalogue_flow"]
    flow: str
    groups: dict[str, FlowGroup] = Field(min_length=1)

    @cached_property
    def key_by_code(self) -> dict[str, str]:
        return {(group.code or key).upper(): key for key, group in self.groups.items()}

    def label(self, key: str) -> str:
        return f"{self.groups[key].code or key} ({self.groups[key].name})"

    @model_validator(mode="after")
    def _check_groups(self) -> Self:
        if len(self.key_by_code) < len(self.groups):
            raise ValueError("two groups have the same code")
        keys = list(self.groups)
        for position, (key, group) in enumerate(self.groups.items()):
            require_names([group.parent] if group.parent else [], keys[:position], f"the groups above {key}")
        return self
