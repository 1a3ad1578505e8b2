"""What a cell says when it fails: the reader's own lines, and the cause."""

import traceback

from handbook_core.basics.errors import HandbookError

CELL_FILE_PREFIX = "cell "
_MOST_FRAMES = 4
USE_JUPYTERLAB = "Run this cell in JupyterLab: install the handbook, and start it with “rf-handbook lab”."


def error_text(error: BaseException, own_file: str) -> str:
    if package := _missing_package(error):
        return (
            f"The Python in your browser has no package named “{package}”. "
            f"It has numpy and the handbook. {USE_JUPYTERLAB}"
        )
    if isinstance(error, SyntaxError) and (error.text or "").lstrip().startswith(("%", "!")):
        return f"Line {error.lineno}: commands that start with % or ! need IPython. {USE_JUPYTERLAB}"
    frames = traceback.extract_tb(error.__traceback__)
    places = [(frame.filename, frame.lineno, frame.line) for frame in frames]
    cause = _cause(error)
    if isinstance(error, SyntaxError) and error.filename == own_file:
        places.append((own_file, error.lineno, (error.text or "").strip()))
        cause = f"{type(error).__name__}: {error.msg}"
    lines = [
        f"{'Line' if file == own_file else 'In another cell, line'} {number}: {code}"
        for file, number, code in dict.fromkeys(places)
        if file.startswith(CELL_FILE_PREFIX)
    ]
    return "\n".join([*lines[-_MOST_FRAMES:], cause]).rstrip()


def _cause(error: BaseException) -> str:
    # With the traceback, Python suggests the name that was probably meant.
    lines = traceback.TracebackException.from_exception(error).format_exception_only()
    return "".join(lines).removeprefix(f"{type(error).__module__}.")


def _missing_package(error: BaseException) -> str:
    # The handbook words a missing package for those who can install one.
    cause = error.__context__ if isinstance(error, HandbookError) else error
    name = (cause.name or "") if isinstance(cause, ModuleNotFoundError) else ""
    return "" if "." in name else name
