"""A login in `openflights.source` reaches its server, and nothing that is shown or stored."""

import base64

import pytest

from mesoscale.core.errors import MesoscaleError
from mesoscale.pipeline.logins import login_for, set_login_aside, without_logins


@pytest.mark.parametrize(
    ("login", "meant"),
    [
        ("ann:secret", (b"ann", b"secret")),
        ("token", (b"token", b"")),
        ("ann%40lab:s%C3%A9", (b"ann@lab", "sé".encode())),
        ("ann@lab:p@ss#?", (b"ann@lab", b"p@ss#?")),
        ("ann:a/b", (b"ann", b"a/b")),
    ],
)
@pytest.mark.parametrize("rest", ["example.org/data", "example.org:81/repo@v1/", "[::1]:81/a@b"])
def test_a_login_is_told_from_the_address(login, meant, rest):
    assert without_logins(f"https://{login}@{rest}") == f"https://{rest}"
    assert login_for(f"https://{login}@{rest}") == meant
    assert without_logins(f"https://{rest}") == f"https://{rest}"


@pytest.mark.parametrize("login", ["ann:a@b/sesame", "ann@lab:open/sesame"])
def test_a_login_of_unclear_end_is_refused_unseen(login):
    with pytest.raises(MesoscaleError, match="%40") as refusal:
        set_login_aside({"openflights": {"source": f"https://{login}@example.org/data"}})
    assert "sesame" not in str(refusal.value)


@pytest.mark.slow
@pytest.mark.parametrize(
    "setting", ["openflights=URL", "openflight={source: 'URL'}", "openflights:{source: 'URL'}"]
)
def test_a_mistyped_setting_leaks_no_login(fresh, server, setting):
    setting = setting.replace("URL", server.url.replace("://", "://ann:sesame@"))
    output = fresh.run("--config", setting, fails=True).output
    assert "openflight" in output
    assert "sesame" not in output
    assert "Traceback" not in output
    assert [name for name, content in fresh.contents("**/*").items() if b"sesame" in content] == []


@pytest.mark.slow
def test_only_the_server_sees_the_login(fresh, server):
    source = server.url.replace("://", "://ann:sesame@")
    arguments = ["flights", "--config", f"openflights={{source: '{source}'}}"]
    run = fresh.run(*arguments)
    assert server.logins == [f"Basic {base64.b64encode(b'ann:sesame').decode()}"]
    assert f"{server.url}airports.dat answered 404" in run.output
    assert server.url in fresh.text("results/config.yaml")
    assert "sesame" not in run.output
    assert [name for name, content in fresh.contents("**/*").items() if b"sesame" in content] == []
