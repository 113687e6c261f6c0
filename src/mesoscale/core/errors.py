"""The one error that users are meant to read, and warnings."""

import inspect
import warnings


class MesoscaleError(ValueError):
    """Bad input or settings. The message names the cause and, where there is one, the remedy."""


def warn(text: str) -> None:
    """As a Python warning that points at the user's own call."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == "mesoscale":
        frame, level = frame.f_back, level + 1
    warnings.warn(text, stacklevel=level)
