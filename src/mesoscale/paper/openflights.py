"""Fetching the pinned OpenFlights snapshot (openflights.org, Open Database License)."""

import hashlib
import logging
import re
import time
from collections.abc import Mapping
from pathlib import Path

from mesoscale.core.errors import MesoscaleError
from mesoscale.formats.files import atomic_path
from mesoscale.pipeline.logins import Login, login_for, without_logins

CHECKSUMS = {
    "airports.dat": "9387cdb38df5bd664da823f8ccb69fdd9b33a1888f5b7cca09c34a3cd9ff59f9",
    "routes.dat": "bd373706238134f619c624c606dccc74c05c2582a977c489c81de501735f2390",
}
CACHE = Path("resources/openflights")
HOW_TO_SUPPLY = (
    f"Put airports.dat and routes.dat into {CACHE}/, or set openflights.source to a folder or base "
    "URL that has them, and run again. config/config.yaml has their address."
)
PASSING_STATUSES = (408, 425, 429)
LONGEST_WAIT = 30.0
LARGEST_BODY = 20_000_000  # the files are 1 and 2 MB
log = logging.getLogger("mesoscale")


class UnreachableError(MesoscaleError):
    """The source gave no data, as opposed to wrong data."""


class _PassingError(UnreachableError):
    def __init__(self, message: str, retry_after: float = 0) -> None:
        super().__init__(message)
        self.retry_after = retry_after


def fetch(
    source: str,
    cache: Path = CACHE,
    timeout: float = 30,
    retries: int = 3,
    checksums: Mapping[str, str] = CHECKSUMS,
) -> None:
    """Bring the files that `cache` lacks from a base URL or a folder. Only verified data lands."""
    source, login = without_logins(source), login_for(source)
    for name, expected in checksums.items():
        if (cache / name).exists():
            continue
        if re.match(r"https?://", source, re.IGNORECASE):
            origin = f"{source.rstrip('/')}/{name}"
            content = _download_with_retries(origin, login, expected, timeout, retries)
        else:
            origin = str(Path(source, name))
            try:
                content = Path(origin).read_bytes()
            except OSError as error:
                raise UnreachableError(f"{origin}: {error.strerror}") from None
        verify(content, expected, origin, "Point openflights.source at the pinned snapshot.")
        with atomic_path(cache / name) as partial:
            partial.write_bytes(content)
        log.info("Fetched %s (%d bytes).", origin, len(content))


def verify(content: bytes, expected: str, origin: str, remedy: str) -> None:
    found = hashlib.sha256(content).hexdigest()
    if found != expected:
        page = " It is a web page, not data: is a proxy or a login in the way?"
        hint = page if content.lstrip().startswith(b"<") else ""
        raise MesoscaleError(
            f"Wrong checksum for {origin}: sha256 {found}, expected {expected}.{hint} {remedy}"
        )


def _download_with_retries(
    url: str, login: Login | None, checksum: str, timeout: float, retries: int
) -> bytes:
    attempt = 0
    while True:
        attempt += 1
        try:
            content, length_known = _download(url, login, timeout)
            intact = length_known or hashlib.sha256(content).hexdigest() == checksum
            if intact or attempt > retries:
                return content
            raise _PassingError(f"{url} may have cut the file short")
        except _PassingError as error:
            if attempt > retries:
                raise UnreachableError(f"{error} (tried {attempt} times)") from None
            wait = min(max(error.retry_after, 0.25 * 2**attempt), LONGEST_WAIT)
            log.info("%s; trying again in %.1f s.", error, wait)
            time.sleep(wait)


def _download(url: str, login: Login | None, timeout: float) -> tuple[bytes, bool]:
    """The body, and whether the server said where it ends."""
    import requests

    deadline = time.monotonic() + 20 * timeout
    try:
        # Bytes are sent as they are, though the stubs allow text only.
        with requests.get(url, auth=login, timeout=timeout, stream=True) as response:  # type: ignore[arg-type]
            if response.status_code != 200:
                message = f"{url} answered {response.status_code} {response.reason}"
                if response.status_code < 500 and response.status_code not in PASSING_STATUSES:
                    raise UnreachableError(message)
                after = response.headers.get("Retry-After", "")
                raise _PassingError(message, int(after) if after.isdecimal() else 0)
            content = bytearray()
            for chunk in response.iter_content(1 << 14):
                content += chunk
                if len(content) > LARGEST_BODY:
                    break
                if time.monotonic() > deadline:
                    raise _PassingError(f"{url} is too slow")
            framing = ("Content-Length", "Transfer-Encoding")
            return bytes(content), any(header in response.headers for header in framing)
    except requests.TooManyRedirects:
        raise UnreachableError(f"{url} redirects without end") from None
    except requests.Timeout:
        raise _PassingError(f"{url} did not answer within {timeout:g} s") from None
    except requests.exceptions.ChunkedEncodingError:
        raise _PassingError(f"{url} cut the file short") from None
    except requests.exceptions.SSLError:
        raise UnreachableError(f"{url} could not be reached securely (TLS error)") from None
    except requests.RequestException as error:
        problem = "stalled" if "timed out" in str(error) else "could not be reached"
        raise _PassingError(f"{url} {problem} ({type(error).__name__})") from None
