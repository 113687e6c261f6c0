"""The reading options, checked against the schema that the workflow's config shares."""

import json
from dataclasses import dataclass

from mesoscale.core.errors import MesoscaleError

Column = str | int


@dataclass(frozen=True)
class Options:
    """None leaves the choice to the reader."""

    format: str | None = None
    weight: Column | None = None
    source: Column | None = None
    target: Column | None = None
    header: bool | None = None
    delimiter: str | None = None
    decimal: str | None = None
    encoding: str | None = None
    repeated: str | None = None
    negative: str | None = None
    part: str | None = None

    def __post_init__(self) -> None:
        if self.weight is True:  # It equals 1, and would pass for the first column.
            object.__setattr__(self, "weight", None)
        for name, value in vars(self).items():
            if value is not None:
                _check_against_schema(name, value)
        if self.encoding is not None:
            try:
                "a".encode(self.encoding)
            except (LookupError, ValueError):
                raise MesoscaleError(
                    f"`encoding` must name a text encoding, such as cp1250, not {self.encoding!r}."
                ) from None


def _check_against_schema(name: str, value: object) -> None:
    # Slow to import, and most calls set no option.
    from importlib.resources import files

    from jsonschema import Draft202012Validator

    schema = files("mesoscale.formats.reading").joinpath("options.schema.json").read_text("utf-8")
    rule = json.loads(schema)["properties"][name]
    if not isinstance(value, str | int) or not Draft202012Validator(rule).is_valid(value):
        raise MesoscaleError(f"`{name}` must be {rule['description']}; got {value!r}.")
