import shutil
import zipfile

import pytest

from handbook_core.publishing import bytecode, runtime


def archive_of(folder, source):
    with zipfile.ZipFile(folder / "code.zip", "w") as archive:
        archive.writestr(zipfile.ZipInfo("module.py"), source)
        archive.writestr(zipfile.ZipInfo("data.toml"), "a = 1")
    return folder / "code.zip"


@pytest.mark.skipif(not shutil.which("node"), reason="Node.js is not on PATH")
def test_node_makes_the_browsers_bytecode_and_only_the_same_source_comes_from_the_cache(
    tmp_path, monkeypatch
):
    pyodide = shutil.copytree(runtime.runtime_folder(), tmp_path / "pyodide")
    (pyodide / "pyodide-lock.json").write_text(runtime.lock_file())
    *_, node = bytecode._compilers(pyodide)
    monkeypatch.setattr(bytecode, "cache_folder", lambda: tmp_path)
    monkeypatch.setattr(bytecode, "_compilers", lambda _: [node])
    assert bytecode.compile_archives([archive_of(tmp_path, "x = 1")], pyodide)
    with zipfile.ZipFile(tmp_path / "code.zip") as archive:
        assert archive.namelist() == ["module.pyc", "data.toml"]
        # Python 3.12's magic number, 3531.
        assert archive.read("module.pyc").startswith(b"\xcb\x0d\r\n")

    monkeypatch.setattr(bytecode, "_compilers", lambda _: [])
    assert bytecode.compile_archives([archive_of(tmp_path, "x = 1")], pyodide)
    assert not bytecode.compile_archives([archive_of(tmp_path, "x = 2")], pyodide)
    assert zipfile.ZipFile(tmp_path / "code.zip").read("module.py") == b"x = 2"
