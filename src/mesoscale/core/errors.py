"""The one error that users are meant to read."""


class MesoscaleError(ValueError):
    """Bad input or settings. The message names the cause and, where there is one, the remedy."""
