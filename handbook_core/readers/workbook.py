"""An xlsx workbook as tab-separated text, so that one reader serves both."""

import io
import re
import warnings
from collections.abc import Iterable
from typing import Any

from handbook_core.basics.errors import HandbookError
from handbook_core.basics.user_file import MAX_FILE_BYTES, UserFile, refuse_oversized

_EXCEL_ROWS = 1_048_576
# A script can save a formula without its value. openpyxl then shows an empty cell, and the column is lost.
_UNCOMPUTED_CELL = re.compile(rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def is_workbook(file: UserFile) -> bool:
    return file.data.startswith(b"PK\x03\x04")


def workbook_text(file: UserFile) -> str:
    """Every visible worksheet, one after the other, each later one under a line with its name."""
    import zipfile

    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(file.data)) as archive:
            # zipfile stops at each member's declared size, so the declaration can be trusted.
            refuse_oversized(f"{file.name}, unpacked,", sum(item.file_size for item in archive.infolist()))
            sheets = (archive.read(name) for name in archive.namelist() if name.startswith("xl/worksheets/"))
            if cell := next(filter(None, map(_UNCOMPUTED_CELL.search, sheets)), None):
                raise HandbookError(
                    f"{file.name}: cell {cell[1].decode()} has a formula but no saved value. "
                    "Open the workbook in a spreadsheet program, and save it again."
                )
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            workbook = openpyxl.load_workbook(io.BytesIO(file.data), read_only=True, data_only=True)
            return _text(
                file.name, [sheet for sheet in workbook.worksheets if sheet.sheet_state == "visible"]
            )
    except HandbookError:
        raise
    except Exception as error:  # openpyxl lets its zip and XML parsers' own errors through
        raise HandbookError(
            f"{file.name}, line 1: this is a damaged workbook, or some other zip archive. "
            "Save the data again as xlsx or CSV."
        ) from error


def _text(name: str, sheets: Iterable[Any]) -> str:
    lines: list[str] = []
    size = 0
    for sheet in sheets:
        if lines:
            lines.append(f"Worksheet {_cell_text(sheet.title)}")
        sheet.reset_dimensions()  # some programs write a wrong size, which would hide rows
        for number, row in enumerate(sheet.iter_rows(values_only=True)):
            lines.append("\t".join(map(_cell_text, row)))
            # Shared strings and far-off cells can make a small archive spell out a huge table.
            size += len(lines[-1])
            if size > MAX_FILE_BYTES:
                refuse_oversized(f"{name}, unpacked,", size)
            if number >= _EXCEL_ROWS:
                raise HandbookError(f"{name}, line {number}: the worksheet is too long. Save it as CSV.")
    return "\n".join(lines) + "\n"


def _cell_text(value: object) -> str:
    return "" if value is None else " ".join(str(value).replace('"', "'").split())
