"""Runs PostgreSQL's own programs, as `nobody` when we are root, without loosening any folder."""

import os
import pwd
import re
import shutil
import subprocess
import tempfile
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Self

from shadowsettle.errors import ShadowsettleError
from shadowsettle.warehouse.database.installations import (
    MAJOR_VERSION,
    PACKAGED_INSTALLATION,
    PACKAGED_LIBRARIES,
    machine_programs,
    package_root,
    packaged_programs,
)

COPY_PREFIX = "shadowsettle-postgres-"


@dataclass(frozen=True)
class Programs:
    binaries: Path
    account: pwd.struct_passwd | None
    log: Path

    @classmethod
    def prepare(cls, folder: Path) -> Self:
        """The machine's programs, or else the packaged ones. Copies those if `nobody` cannot reach them."""
        cls.clear_away(folder)
        account, log = _unprivileged_account(), folder / "server.log"
        for binaries in machine_programs():
            if (own := cls(binaries, account, log))._can_run():
                return own
        source = package_root()
        if source is None:
            raise ShadowsettleError(f"Put PostgreSQL {MAJOR_VERSION} on the PATH, or set SHADOWSETTLE_DATABASE_URL.")
        packaged = cls(packaged_programs(source), account, log)
        if account is None or packaged._can_run():
            return packaged
        for parent in dict.fromkeys((tempfile.gettempdir(), "/tmp", "/var/tmp")):
            with suppress(OSError):
                copy = Path(tempfile.mkdtemp(prefix=COPY_PREFIX, dir=parent))
                (folder / "programs").write_text(str(copy))
                _copy_installation(source, copy, account.pw_gid)
                if (copied := cls(packaged_programs(copy), account, log))._can_run():
                    return copied
            cls.clear_away(folder)
        raise ShadowsettleError(
            "PostgreSQL cannot run as root, and there is no temporary folder from which the user nobody can run it. "
            "Set TMPDIR to one, run as another user, or set SHADOWSETTLE_DATABASE_URL."
        )

    @staticmethod
    def clear_away(folder: Path) -> None:
        """Removes the copy that `prepare` made for this folder."""
        record = folder / "programs"
        with suppress(FileNotFoundError):
            copy = Path(record.read_text())
            record.unlink()
            if copy.name.startswith(COPY_PREFIX) and copy.lstat().st_uid == os.geteuid():
                shutil.rmtree(copy)

    def hand_over(self, path: Path) -> None:
        if self.account:
            os.chown(path, self.account.pw_uid, self.account.pw_gid)

    def run(self, program: str, data: Path, *arguments: str, stdin: str = "") -> None:
        # The child enters the data folder before it gives up root. It then needs no way through the parents.
        data_path = "/proc/self/cwd" if self.account else str(data)
        with self.log.open("ab") as log:
            options = self._process_options()
            options["env"]["PGDATA"] = data_path
            command = [str(self.binaries / program), *arguments]
            result = subprocess.run(command, cwd=data, input=stdin.encode(), stdout=log, stderr=log, **options)
        if result.returncode:
            ending = "\n".join(self.log.read_text(errors="replace").splitlines()[-8:])
            raise ShadowsettleError(f"The embedded PostgreSQL did not start. {self.log} ends:\n{ending}")

    def _can_run(self) -> bool:
        """Whether the server's account can run these programs, and they are of our major version."""
        command = [str(self.binaries / "initdb"), "--version"]
        try:
            said = subprocess.run(command, cwd="/", capture_output=True, **self._process_options()).stdout
        except OSError:
            return False
        return re.search(rb"\(PostgreSQL\) %d\." % MAJOR_VERSION, said) is not None

    def _process_options(self) -> dict[str, Any]:
        options: dict[str, Any] = {"env": {"PATH": os.defpath, "LC_ALL": "C", "TZ": "UTC"}}
        if self.account:
            options |= {"user": self.account.pw_uid, "group": self.account.pw_gid, "extra_groups": []}
        return options


def _unprivileged_account() -> pwd.struct_passwd | None:
    if os.geteuid() != 0:
        return None
    try:
        return pwd.getpwnam("nobody")
    except KeyError:
        raise ShadowsettleError(
            "PostgreSQL cannot run as root, and this machine has no user nobody. "
            "Run as another user, or set SHADOWSETTLE_DATABASE_URL."
        ) from None


def _copy_installation(source: Path, copy: Path, group: int) -> None:
    """Copies the packaged PostgreSQL. Root owns the copy, and the group may read and run it whatever the umask."""
    for part in (PACKAGED_INSTALLATION, PACKAGED_LIBRARIES):
        if (source / part).is_dir():
            shutil.copytree(source / part, copy / part, ignore=shutil.ignore_patterns("include", "pgxs", "*.a"))
    for path in (*copy.rglob("*"), copy):
        os.chown(path, 0, group)
        path.chmod(0o750)
