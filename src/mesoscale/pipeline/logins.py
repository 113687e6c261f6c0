"""Keeps the `user:password@` of an address out of settings, logs and reports.

The download gets it through the environment, which Snakemake neither prints nor stores.
"""

import os
import re
from collections.abc import Mapping
from typing import Any
from urllib.parse import unquote_to_bytes

from mesoscale.core.errors import MesoscaleError

Login = tuple[bytes, bytes]
VARIABLE = "MESOSCALE_SOURCE_LOGIN"
# A password may hold @ or /. An @ in a path, after a host or a port, ends no login.
LOGIN = re.compile(r"(?<=://)((?:[^/:\[]*:(?!\d+/)[^@]*@)?[^/]*|[^/:\[]*:(?!\d+/)[^@]*)@")


def without_logins(value: Any) -> Any:
    """A copy of a text or a config."""
    if isinstance(value, Mapping):
        return {key: without_logins(item) for key, item in value.items()}
    if isinstance(value, list):
        return [without_logins(item) for item in value]
    return LOGIN.sub("", value) if isinstance(value, str) else value


def set_login_aside(config: dict[str, Any]) -> None:
    """Move the login of `openflights.source` from `config` to the environment."""
    section = config.get("openflights")
    source = section.get("source") if isinstance(section, dict) else None
    if isinstance(source, str) and (match := LOGIN.search(source)):
        if "@" in source[match.end() :]:
            raise MesoscaleError(
                "In openflights.source it is unclear which @ ends the login. Write any other @ "
                "as %40, and a / in the password as %2F."
            )
        os.environ[VARIABLE] = match[1]
        config["openflights"]["source"] = without_logins(source)


def login_for(source: str) -> Login | None:
    """The user and password in `source`, or else those that were set aside."""
    match = LOGIN.search(source)
    if not (login := match[1] if match else os.environ.get(VARIABLE)):
        return None
    user, _, password = login.partition(":")
    return unquote_to_bytes(user), unquote_to_bytes(password)
