"""The settings that every page's templates are rendered with."""

import jinja2


def strict_environment(loader: jinja2.BaseLoader) -> jinja2.Environment:
    """It escapes all text, and a name that is not defined is an error."""
    return jinja2.Environment(
        loader=loader,
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
