// Runs compile_archives.py inside Pyodide, for a machine that has Node.js and no Python 3.12.
// Usage: node compile_archives.mjs PYODIDE_FOLDER SCRIPT ARCHIVES_FOLDER

import { readFileSync } from "node:fs";
import { join, sep } from "node:path";
import { pathToFileURL } from "node:url";

const [pyodideFolder, script, archives] = process.argv.slice(2);
const { loadPyodide } = await import(pathToFileURL(join(pyodideFolder, "pyodide.mjs")));
const python = await loadPyodide({ indexURL: pyodideFolder + sep });
python.mountNodeFS("/archives", archives);
python.runPython(`import sys; sys.argv = ["", "/archives"]`);
python.runPython(readFileSync(script, "utf8"));
