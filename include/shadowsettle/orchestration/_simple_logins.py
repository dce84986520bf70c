"""The default logins: Airflow's simple auth manager, made to look up the user at every request.

Left to itself, it believes the name and the role in a session's token until that expires, a day later.
"""

import hashlib
import hmac
from typing import Any

from airflow.api_fastapi.auth.managers.simple.simple_auth_manager import SimpleAuthManager
from airflow.api_fastapi.auth.managers.simple.user import SimpleAuthManagerUser
from airflow.configuration import conf
from fastapi import HTTPException

from shadowsettle.errors import UsageError
from shadowsettle.orchestration.environment import USER, roles
from shadowsettle.settings import load_settings


class SettingsAuthManager(SimpleAuthManager):
    def serialize_user(self, user: SimpleAuthManagerUser) -> dict[str, Any]:
        """Makes a session's token at login, unless the user has been removed since Airflow started."""
        try:
            _present_role(user.username)
        except ValueError as error:
            raise HTTPException(401, str(error)) from None
        return super().serialize_user(user) | {"password_mark": self._password_mark(user.username)}

    def deserialize_user(self, token: dict[str, Any]) -> SimpleAuthManagerUser:
        """Checks the token's password mark and looks up the user's present role, at every request.

        Airflow takes a ValueError or a KeyError as the end of the session.
        """
        name = token["sub"]
        if token["password_mark"] != self._password_mark(name):
            raise ValueError(f"The password of {name} has changed.")
        return super().deserialize_user(token | {"role": _present_role(name)})

    def _password_mark(self, name: str) -> str:
        """Gives a keyed hash of the password, so that a token can show a change without revealing the password."""
        secret = conf.get_mandatory_value("api", "secret_key").encode()
        return hmac.new(secret, f"password {self.get_passwords()[name]}".encode(), hashlib.sha256).hexdigest()


def _present_role(name: str) -> str:
    if name == USER:  # No setting removes this login, and the desk can tell it what is wrong with the settings.
        return "admin"
    try:
        return roles(load_settings())[name]
    except KeyError:
        raise ValueError(f"{name} is no longer in the users setting.") from None
    except UsageError:
        raise ValueError(f"The settings cannot be read. Until they are mended, only {USER} can log in.") from None
