"""What a build may see, and the schema that its marts therefore go in."""

import hashlib
from dataclasses import dataclass
from datetime import UTC, date, datetime, time
from zoneinfo import ZoneInfo

from shadowsettle import _limits
from shadowsettle.errors import UsageError

LIVE = "marts"
SNAPSHOT_PREFIX = "snapshot_"
LAYERS = ("staging", "intermediate", "unpublished")
JURISDICTIONS = ("ROI", "NI")
IRISH_TIME = ZoneInfo("Europe/Dublin")
# PostgreSQL cuts names at 63 bytes, and a work schema adds its layer to the snapshot's name.
LONGEST_NAME = 63 - len("_intermediate")


@dataclass(frozen=True)
class Scope:
    """With no limit set, it is the live marts."""

    as_of: datetime | None = None
    known_at: datetime | None = None
    from_date: date | None = None
    to_date: date | None = None
    jurisdiction: str | None = None

    def __post_init__(self) -> None:
        if self.from_date and self.to_date and self.from_date > self.to_date:
            raise UsageError(f"The date range ends on {self.to_date}, before it starts on {self.from_date}.")
        if self.jurisdiction not in (None, *JURISDICTIONS):
            raise UsageError(f'"{self.jurisdiction}" is not a jurisdiction. Give {" or ".join(JURISDICTIONS)}.')

    @property
    def options(self) -> list[str]:
        """The words that ask the command line for these moments."""
        moments = {"--as-of": self.as_of, "--known-at": self.known_at}
        return [word for option, moment in moments.items() if moment for word in (option, moment_text(moment))]

    @property
    def schema(self) -> str:
        parts = [
            self.as_of and f"as_of_{_name_of(self.as_of)}",
            self.known_at and f"known_at_{_name_of(self.known_at)}",
            self.jurisdiction and self.jurisdiction.lower(),
            self.from_date and f"from_{self.from_date:%Y%m%d}",
            self.to_date and f"to_{self.to_date:%Y%m%d}",
        ]
        if not any(parts):
            return LIVE
        name = SNAPSHOT_PREFIX + "_".join(part for part in parts if part)
        if len(name) <= LONGEST_NAME:
            return name
        return f"{name[: LONGEST_NAME - 9].rstrip('_')}_{hashlib.sha256(name.encode()).hexdigest()[:8]}"


def work_schemas(schema: str) -> list[str]:
    """Where dbt works on the marts of this schema. The macro generate_schema_name gives the same names."""
    return [layer if schema == LIVE else f"{schema}_{layer}" for layer in LAYERS]


def parse_moment(text: str | None) -> datetime | None:
    """A bare date is the end of that Irish day, and a time without an offset is Irish."""
    if text is None:
        return None
    try:
        try:
            moment = datetime.combine(date.fromisoformat(text.strip()), time.max)
        except ValueError:
            moment = datetime.fromisoformat(text.strip())
        _limits.require("The moment", _limits.day, moment)
        if moment.tzinfo is None:
            moment = moment.replace(tzinfo=IRISH_TIME)
            if moment.utcoffset() != moment.replace(fold=1).utcoffset():
                raise UsageError(f'The clocks changed at "{text}", so it is no single moment. Add +00:00 or +01:00.')
        return moment.astimezone(UTC)
    except (ValueError, OverflowError):
        raise UsageError(
            f'"{text}" is not a date or time. Write 2023-11-10, 2023-11-10T14:30 or 2023-11-10T14:30:00Z.'
        ) from None


def moment_text(moment: datetime) -> str:
    """The moment as `parse_moment` would take it."""
    local = moment.astimezone(IRISH_TIME)
    return local.date().isoformat() if local.time() == time.max else local.isoformat()


def _name_of(moment: datetime) -> str:
    local, utc = moment.astimezone(IRISH_TIME), moment.astimezone(UTC)
    if local.time() == time.max:
        return f"{local:%Y%m%d}"
    return f"{utc:%Y%m%dt%H%M%S}{f'{utc:%f}' if utc.microsecond else ''}z"
