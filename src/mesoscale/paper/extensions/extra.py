"""The libraries that only the `extensions` extra installs."""

from collections.abc import Iterator
from contextlib import contextmanager

from mesoscale.core.errors import MesoscaleError


@contextmanager
def needing_the_extra() -> Iterator[None]:
    try:
        yield
    except ImportError as error:
        raise MesoscaleError(
            f"This target needs {error.name}: install mesoscale with its `extensions` extra."
        ) from None
