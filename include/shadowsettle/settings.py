"""Typed settings, from the environment and from shadowsettle.toml in the home. docs/settings.md lists them."""

import os
import re
import tomllib
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import Any, Literal

from pydantic import Field, ValidationError, field_validator, model_validator
from pydantic_settings import BaseSettings, SettingsConfigDict

from shadowsettle import bundled
from shadowsettle.errors import UsageError

FILE_NAME = "shadowsettle.toml"
DEFAULT_HOME = Path(".shadowsettle")
FOLDERS = ("inbox", "dbt_project_dir", "expectations_dir", "layouts_dir", "overlay_dir")
_AIRFLOWS_OWN_PATHS = ("api", "auth", "desk", "execution", "static", "ui")


class Rules(BaseSettings):
    """The settings that change results. dbt reads each of them by name."""

    tolerance: Decimal = Field(default=Decimal("0.01"), ge=0)
    static_data_threshold: int = Field(default=1, ge=0)
    harmonisation_date: date = date(2012, 5, 21)
    harmonisation_schema: str = Field(default="10.00.00", pattern=r"^[0-9]{1,4}(\.[0-9]{1,4})*$")
    interval_data_wait_days: int = Field(default=1, ge=0, le=3650)
    read_wait_days: int = Field(default=90, ge=0, le=3650)
    tuos_adjustment_tariffs: str = "ATS-D, ATS-T, COP1, DSMC"
    is_interest_due_on_last_day: bool = True
    dispute_days: int = Field(default=28, ge=0, le=3650)
    dispute_warning_days: int = Field(default=7, ge=0, le=3650)
    pso_large_kva: Decimal = Field(default=Decimal(30), ge=0)
    rate_warning_days: int = Field(default=30, ge=0, le=3650)
    gap_ceiling: Decimal = Field(default=Decimal(2), ge=1, le=1000)
    lacking_share: Decimal = Field(default=Decimal("0.02"), ge=0, le=1)
    mic_low_ratio: Decimal = Field(default=Decimal("0.7"), ge=0, le=1)
    mic_high_ratio: Decimal = Field(default=Decimal("1.05"), ge=1)
    mic_headroom: Decimal = Field(default=Decimal("0.05"), ge=0, le=1)


class Settings(Rules):
    model_config = SettingsConfigDict(env_prefix="SHADOWSETTLE_", env_ignore_empty=True, extra="forbid")

    home: Path = DEFAULT_HOME
    database_url: str | None = Field(default=None, repr=False)
    broker_url: str | None = Field(default=None, repr=False)
    airflow_url: str = "http://127.0.0.1:8080"
    inbox: Path = Path("inbox")
    inbox_quiet_seconds: float = Field(default=3, ge=0)
    dbt_project_dir: Path = Field(default_factory=lambda: bundled.folder("dbt_project"))
    expectations_dir: Path = Field(default_factory=lambda: bundled.folder("expectations"))
    layouts_dir: Path | None = None
    users: str = Field(default="viewer:viewer", pattern=r"^\s*([\w.@-]+:(viewer|user|op|admin)\s*(,\s*|$))*$")
    workers: int = Field(default_factory=lambda: min(_usable_cores(), 8), ge=1)
    alert_emails: str | None = None
    retention_days: int = Field(default=30, ge=0, le=36500)
    auth_manager: Literal["simple", "fab"] = "simple"
    public_url: str | None = None
    overlay_dir: Path | None = None

    @model_validator(mode="before")
    @classmethod
    def _fill_from_home(cls, given: dict[str, Any]) -> dict[str, Any]:
        """The file fills in what the environment left out. Its relative paths start at the home."""
        home = Path(given.get("home", DEFAULT_HOME)).expanduser().resolve()
        from_file = {"inbox": "inbox"} | _read_toml(home / FILE_NAME)
        if (home / "layouts").is_dir():
            from_file.setdefault("layouts_dir", "layouts")
        for name in FOLDERS:
            if isinstance(from_file.get(name), str):
                from_file[name] = home / Path(from_file[name]).expanduser()
        return from_file | given | {"home": home}

    @field_validator(*FOLDERS)
    @classmethod
    def _make_absolute(cls, path: Path | None) -> Path | None:
        return path and path.expanduser().resolve()

    @field_validator("layouts_dir")
    @classmethod
    def _require_folder(cls, path: Path | None) -> Path | None:
        if path and not path.is_dir():
            raise ValueError(f"{path} is not a folder")
        return path

    @field_validator("database_url")
    @classmethod
    def _require_postgres(cls, url: str | None) -> str | None:
        if url is not None and not url.startswith(("postgresql://", "postgres://")):
            raise ValueError("must look like postgresql://user:password@host:5432/database")
        return url

    @field_validator("broker_url")
    @classmethod
    def _require_redis(cls, url: str | None) -> str | None:
        if url is not None and not url.startswith(("redis://", "rediss://")):
            raise ValueError("must look like redis://:password@host:6379/0")
        return url

    @field_validator("airflow_url")
    @classmethod
    def _require_host_and_port(cls, url: str) -> str:
        parts = re.fullmatch(r"http://[\w.-]+:([0-9]{1,5})/?", url)
        if not parts or not 0 < int(parts[1]) < 2**16:
            raise ValueError("must look like http://host:8080")
        return url

    @field_validator("public_url")
    @classmethod
    def _spell_as_a_browser_does(cls, url: str | None) -> str | None:
        """Airflow compares addresses letter by letter, so capitals, a default port and a last slash are taken out."""
        if not url:
            return None
        parts = re.fullmatch(r"(https?)://([\w.-]+)(?::([0-9]{1,5}))?((?:/\w[\w.~-]*)*)/?", url, re.A | re.I)
        if not parts or not 0 < int(parts[3] or 1) < 2**16:
            raise ValueError("must look like https://host or https://host:8443/path")
        scheme, host, port, path = parts[1].lower(), parts[2].lower(), int(parts[3] or 0), parts[4]
        if path and (first := path.split("/")[1]) in _AIRFLOWS_OWN_PATHS:
            raise ValueError(f"its path cannot start with /{first}, which Airflow or the desk uses")
        is_default_port = port in (0, 443 if scheme == "https" else 80)
        return f"{scheme}://{host}{'' if is_default_port else f':{port}'}{path}"

    @field_validator("alert_emails")
    @classmethod
    def _require_addresses(cls, addresses: str | None) -> str | None:
        if addresses and not all(re.fullmatch(r"[^@\s]+@[^@\s]+", part.strip()) for part in addresses.split(",")):
            raise ValueError("must be email addresses with commas between them")
        return addresses or None

    @property
    def rules(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in Rules.model_fields}

    @property
    def archive(self) -> Path:
        return self.home / "archive"

    @property
    def error_queue(self) -> Path:
        return self.home / "errors"

    def create_home(self) -> Path:
        """Makes the home, which holds passwords and meter data, for its owner alone."""
        try:
            self.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise UsageError(f"Cannot use {self.home} as the home: {error.strerror}.") from error
        return self.home


def load_settings() -> Settings:
    try:
        return Settings()
    except ValidationError as error:
        faults = "; ".join(
            f"{fault['loc'][0]}: {'no such setting' if fault['type'] == 'extra_forbidden' else fault['msg']}"
            for fault in error.errors()
        )
        raise UsageError(f"A setting in the environment or in {FILE_NAME} is wrong. {faults}.") from None


def _read_toml(path: Path) -> dict[str, Any]:
    try:
        values = tomllib.loads(path.read_text(encoding="utf-8-sig"), parse_float=Decimal)
    except (FileNotFoundError, NotADirectoryError):
        return {}
    except (OSError, ValueError) as error:
        raise UsageError(f"Cannot read {path}: {error}") from error
    if "home" in values:
        raise UsageError(f"{path} cannot move the home that it is in. Set SHADOWSETTLE_HOME instead.")
    return values


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
