"""What a cell says when it fails: the reader's own lines, and the cause."""

import traceback

from handbook_core.basics.errors import HandbookError

CELL_FILE_PREFIX = "cell "
_MOST_FRAMES = 4
USE_JUPYTERLAB = "Run this cell in JupyterLab: install the handbook, and start it with “rf-handbook lab”."


def error_text(error: BaseException) -> str:
    if package := _missing_package(error):
        return (
            f"The Python in your browser has no package named “{package}”. "
            f"It has numpy and the handbook. {USE_JUPYTERLAB}"
        )
    if isinstance(error, SyntaxError) and (error.text or "").lstrip().startswith(("%", "!")):
        return f"Line {error.lineno}: commands that start with % or ! need IPython. {USE_JUPYTERLAB}"
    frames = [
        f"{frame.filename.capitalize()}, line {frame.lineno}: {frame.line}\n"
        for frame in traceback.extract_tb(error.__traceback__)
        if frame.filename.startswith(CELL_FILE_PREFIX)
    ]
    *place, cause = (
        traceback.format_exception_only(error) if isinstance(error, SyntaxError) else [_cause(error)]
    )
    return "".join([*list(dict.fromkeys(frames))[-_MOST_FRAMES:], *place, cause]).rstrip()


def _cause(error: BaseException) -> str:
    # With the traceback, Python suggests the name that was probably meant.
    lines = traceback.TracebackException.from_exception(error).format_exception_only()
    return "".join(lines).removeprefix(f"{type(error).__module__}.")


def _missing_package(error: BaseException) -> str:
    for each in (error, error.__context__ if isinstance(error, HandbookError) else None):
        if isinstance(each, ModuleNotFoundError) and each.name and "." not in each.name:
            return each.name
    return ""
