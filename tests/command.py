"""The ``rf-handbook`` command, run in this process."""

import io
import json
import re
import sys
from contextlib import redirect_stderr, redirect_stdout
from functools import cache
from typing import NamedTuple
from unittest.mock import patch

import pytest
import typer.main

from handbook_core.cli import main

# Typer builds its parser from every command's signature at each call, which takes longer than most commands.
_build_parser_once = cache(typer.main.get_command)


class Run(NamedTuple):
    status: int
    out: object
    """What it printed. With ``--json``, the object."""
    error: str


def without_nowrap(html):
    """A report or a worksheet, without the markup that keeps a quantity on one line."""
    return re.sub(r'<span style="white-space:nowrap">(.*?)</span>', r"\1", html)


def saved_html(path):
    return without_nowrap(path.read_text(encoding="utf-8"))


def run(*arguments):
    words, out, error = list(map(str, arguments)), io.StringIO(), io.StringIO()
    with (
        patch.object(sys, "argv", ["rf-handbook", *words]),
        patch.object(typer.main, "get_command", _build_parser_once),
        redirect_stdout(out),
        redirect_stderr(error),
        pytest.raises(SystemExit) as ended,
    ):
        main()
    assert "Traceback" not in error.getvalue(), error.getvalue()
    text = out.getvalue()
    return Run(ended.value.code, json.loads(text) if "--json" in words and text else text, error.getvalue())
