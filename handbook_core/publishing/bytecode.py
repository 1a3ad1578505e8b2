"""Turns archives of Python source into bytecode for the browser's Python, with whatever can make it here."""

import hashlib
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

from handbook_core.publishing.runtime import cache_folder
from handbook_core.views.document import save

_SCRIPT = Path(__file__).with_name("compile_archives.py")
NO_BYTECODE = (
    "the book has no bytecode, so Python will start more slowly in the browser. "
    "Install Node.js or Python 3.12, and run `rf-handbook build`."
)


def compile_archives(archives: Sequence[Path], pyodide_folder: Path) -> bool:
    """Replace every archive and return True, or leave them all as they are."""
    # One entry for each kind of archive, so that the cache does not grow with every build.
    entries = {archive: cache_folder() / "bytecode" / archive.stem.partition("-")[0] for archive in archives}
    keys = {
        archive: hashlib.sha256(_SCRIPT.read_bytes() + archive.read_bytes()).digest() for archive in archives
    }
    compiled = {archive: _cached(entries[archive], keys[archive]) for archive in archives}
    if missing := [archive for archive in archives if not compiled[archive]]:
        made = _compiled(missing, pyodide_folder)
        if not made:
            return False
        for archive, data in made.items():
            entries[archive].parent.mkdir(parents=True, exist_ok=True)
            save(entries[archive], keys[archive] + data)
        compiled |= made
    for archive, data in compiled.items():
        archive.write_bytes(data)
    return True


def _cached(entry: Path, key: bytes) -> bytes:
    data = entry.read_bytes() if entry.is_file() else b""
    return data.removeprefix(key) if data.startswith(key) else b""


def _compiled(archives: Sequence[Path], pyodide_folder: Path) -> dict[Path, bytes]:
    for command in _compilers(pyodide_folder):
        with tempfile.TemporaryDirectory() as scratch:
            for archive in archives:
                shutil.copy(archive, scratch)
            try:
                subprocess.run([*command, scratch], check=True, capture_output=True, timeout=600)
            except (OSError, subprocess.SubprocessError):
                continue
            return {archive: Path(scratch, archive.name).read_bytes() for archive in archives}
    return {}


def _compilers(pyodide_folder: Path) -> Iterator[list[str]]:
    """Commands to try, fastest first. The script itself refuses any Python but the browser's version."""
    for python in filter(None, (sys.executable, shutil.which("python3.12"))):
        yield [python, "-I", str(_SCRIPT)]
    if node := shutil.which("node"):
        yield [node, str(_SCRIPT.with_suffix(".mjs")), str(pyodide_folder), str(_SCRIPT)]
