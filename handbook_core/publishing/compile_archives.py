"""A script that rewrites each zip in a folder with bytecode in place of source.

It runs on Python 3.12 or inside Pyodide, so it imports nothing from the handbook.
"""

import marshal
import sys
import zipfile
from importlib.util import MAGIC_NUMBER
from pathlib import Path

_PYODIDE_MAGIC_NUMBER = (3531).to_bytes(2, "little") + b"\r\n"
# PEP 552's flags for a file that is never checked against its source, and room for the unused hash.
_UNCHECKED = (1).to_bytes(4, "little") + bytes(8)


def compile_folder(folder: str) -> None:
    if MAGIC_NUMBER != _PYODIDE_MAGIC_NUMBER:
        sys.exit("The browser needs Python 3.12's bytecode.")
    for path in Path(folder).glob("*.zip"):
        with zipfile.ZipFile(path) as archive:
            members = {name: archive.read(name) for name in archive.namelist()}
        with zipfile.ZipFile(path, "w") as archive:
            for name, data in members.items():
                if name.endswith(".py"):
                    code = compile(data, name, "exec", dont_inherit=True)
                    name, data = f"{name}c", MAGIC_NUMBER + _UNCHECKED + marshal.dumps(code)
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)


if __name__ == "__main__":
    compile_folder(sys.argv[1])
