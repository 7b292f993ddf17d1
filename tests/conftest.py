from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from ddcrules.cli import main

settings.register_profile("quick", derandomize=True, deadline=None, max_examples=100, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def english(monkeypatch):
    monkeypatch.setenv("LANGUAGE", "en")
    monkeypatch.setenv("DDCRULES_DEBUG", "1")


@pytest.fixture(scope="session")
def shared():
    """Real records and samples that may not be redistributed. Tests that need them skip where they are absent."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "real").is_dir():
        pytest.skip("no real records beside this checkout")
    return folder


@pytest.fixture
def cli():
    """Run the command line in this process: `cli("check", path, stdin="...")`."""

    def run(*arguments, stdin=None):
        return CliRunner().invoke(main, [str(argument) for argument in arguments], stdin, catch_exceptions=False)

    return run


def pytest_make_parametrize_id(val, argname):
    """Packed bytes hold the time of day, and all workers must give a test the same name."""
    return argname if isinstance(val, bytes) else None
