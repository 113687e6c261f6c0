import inspect

import pytest
from api_reference import entries, parameters, public_objects, reference

FUNCTIONS = {name: value for name, value in public_objects().items() if inspect.isfunction(value)}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_every_parameter_is_described_and_there_is_an_example(name):
    docstring = inspect.getdoc(FUNCTIONS[name])
    assert list(entries(docstring, "Args")) == [p.name for p in parameters(FUNCTIONS[name])]
    assert "\nReturns:\n" in docstring
    assert f"{name.split('.')[-1]}(" in docstring.partition(">>> ")[2]


def test_the_reference_has_functions_methods_and_their_parameters():
    text = reference()
    assert "### communities" in text and "### Scan.plot" in text
    assert "| `clusters` | Ask for exactly this many communities. |" in text
    assert "Args:" not in text and "Examples:" not in text
