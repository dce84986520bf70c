"""Reads docker-compose.yml as Compose would, with the secrets that docker/make-secrets generates."""

import re
import subprocess
from pathlib import Path

import yaml

ROOT = Path(__file__).parents[2]
FILE = ROOT / "docker-compose.yml"


def make_secrets(folder):
    subprocess.run([ROOT / "docker" / "make-secrets"], cwd=folder, check=True)
    return dict(line.split("=") for line in (folder / ".env").read_text().splitlines())


def read_services(variables):
    def fill(match):
        name, kind, default = match.groups()
        return variables[name] if kind == "?" else variables.get(name, default)

    return yaml.safe_load(re.sub(r"\$\{(\w+):([?-])(.*?)\}", fill, FILE.read_text()))["services"]
