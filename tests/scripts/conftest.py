"""Makes the package, and the helpers that run the program, importable."""

import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "python"), str(ROOT / "tests" / "runs")]


@pytest.fixture
def commands(monkeypatch, tmp_path):
    """The commands, to call in this process. They draw nothing, which is most of their time."""
    from hyperweyl.commands import convergence, reproduce, sweep
    from program import ENVIRONMENT, PROGRAM
    for name, value in {**ENVIRONMENT, "HYPERWEYL": str(PROGRAM)}.items():
        if not name.startswith("OMPI_ALLOW_RUN_AS_ROOT"):
            monkeypatch.setenv(name, value)
    monkeypatch.delenv("HYPERWEYL_LAUNCHER", raising=False)
    monkeypatch.setattr(convergence, "figures", lambda study: {})
    monkeypatch.setattr(sweep, "save", lambda figure, path: None)
    monkeypatch.chdir(tmp_path)
    return {"convergence": convergence.main, "reproduce": reproduce.main, "sweep": sweep.main}
