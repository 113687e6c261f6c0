"""The download against a server that misbehaves."""

import hashlib

import pytest

from mesoscale.core.errors import MesoscaleError
from mesoscale.paper import openflights
from mesoscale.paper.openflights import UnreachableError

DATA = b"1,Goroka,GKA\n" * 50
PASSING_FAULTS = {
    429: "answered 429",
    500: "answered 500",
    "stall": "did not answer within",
    "stall in the body": "stalled",
    "cut short": "cut the file short",
}


@pytest.fixture
def waits(monkeypatch):
    seconds = []
    monkeypatch.setattr(openflights.time, "sleep", seconds.append)
    return seconds


@pytest.fixture
def fetch(server, tmp_path, waits):
    server.files["routes.dat"] = DATA
    checksums = {"routes.dat": hashlib.sha256(DATA).hexdigest()}

    def fetch(*faults, source=server.url, retries=2):
        server.faults[:] = faults
        timeout = 1 if "stall" in str(faults) else 30
        openflights.fetch(source, tmp_path, timeout, retries, checksums)
        return (tmp_path / "routes.dat").read_bytes()

    return fetch


@pytest.mark.parametrize("fault", [*PASSING_FAULTS, "cut short, of no stated length", "redirect"])
def test_a_passing_fault_is_overcome(fetch, server, fault):
    assert fetch(fault) == DATA
    assert len(server.requests) == 2


@pytest.mark.parametrize(("fault", "message"), PASSING_FAULTS.items())
def test_a_lasting_fault_is_named_and_leaves_nothing(fetch, tmp_path, fault, message):
    with pytest.raises(UnreachableError, match=f"routes.dat {message}.*tried 2 times"):
        fetch(fault, fault, retries=1)
    assert not list(tmp_path.iterdir())


def test_waits_grow_and_follow_the_server(fetch, waits):
    fetch(500, 500, 429, retries=3)
    assert waits == [0.5, 1, 7]


def test_404_is_not_retried(fetch, server):
    with pytest.raises(UnreachableError, match="answered 404"):
        fetch(404)
    assert len(server.requests) == 1


def test_endless_redirects(fetch):
    with pytest.raises(UnreachableError, match="redirects without end"):
        fetch(*["redirect"] * 50)


@pytest.mark.parametrize(
    ("faults", "message"),
    [(["page"], "It is a web page"), (["cut short, of no stated length"] * 3, "Wrong checksum")],
)
def test_wrong_data_is_an_error_and_is_not_cached(fetch, tmp_path, faults, message):
    with pytest.raises(MesoscaleError, match=message) as error:
        fetch(*faults)
    assert not isinstance(error.value, UnreachableError)
    assert not list(tmp_path.iterdir())


def test_a_cached_file_is_not_fetched_again(fetch, server):
    assert fetch() == fetch() == DATA
    assert len(server.requests) == 1


def test_a_folder_is_a_source(fetch, tmp_path_factory):
    folder = tmp_path_factory.mktemp("source")
    (folder / "routes.dat").write_bytes(DATA)
    assert fetch(source=str(folder)) == DATA
