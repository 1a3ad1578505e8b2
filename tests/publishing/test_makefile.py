import shutil
import subprocess

import pytest

from handbook_core.publishing.sources import BOOK_ROOT

PIP_WITHOUT_NUMBA = '#!/bin/sh\ncase "$*" in *fast*) exit 1;; esac\n'


@pytest.mark.skipif(not shutil.which("make"), reason="make is not on PATH")
@pytest.mark.parametrize(("target", "command"), [("book", "serve"), ("lab", "lab")])
def test_it_starts_where_numba_cannot_be_installed(target, command, tmp_path):
    for name in ("Makefile", "pyproject.toml"):
        shutil.copy(BOOK_ROOT / name, tmp_path)
    programs = tmp_path / ".venv" / "bin"
    programs.mkdir(parents=True)
    for name, script in (("python", PIP_WITHOUT_NUMBA), ("rf-handbook", '#!/bin/sh\necho "ran $1"\n')):
        (programs / name).write_text(script)
        (programs / name).chmod(0o755)
    made = subprocess.run(
        ["make", "--silent", target], cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert "solvers use numpy" in made.stdout and f"ran {command}" in made.stdout
