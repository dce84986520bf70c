"""What every kind of layout is made of."""

from collections.abc import Iterable
from functools import lru_cache
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict

AggregateType = Literal["591", "592", "595", "596", "598"]


def _divides_half_hour(minutes: int) -> int:
    if minutes <= 0 or 30 % minutes:
        raise ValueError(f"{minutes} minutes do not divide a half-hour")
    return minutes


IntervalMinutes = Annotated[int, AfterValidator(_divides_half_hour)]


@lru_cache(maxsize=4096)
def plain_name(name: str) -> str:
    """A heading or an XML name without its namespace, letter case, spacing and punctuation."""
    return "".join(filter(str.isalnum, name.rpartition("}")[2].casefold()))


def require_names(names: Iterable[str], among: Iterable[str], where: str) -> None:
    if missing := sorted(set(names) - set(among)):
        raise ValueError(f"{where} must have {', '.join(missing)}")


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)
