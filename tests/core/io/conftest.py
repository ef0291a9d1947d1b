import pytest


@pytest.fixture(autouse=True)
def own_user_folder(tmp_path_factory, monkeypatch):
    monkeypatch.setenv("LINEWRIGHT_HOME", str(tmp_path_factory.mktemp("home")))
