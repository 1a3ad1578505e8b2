"""Self-contained HTML files that print well, and saving a file without ever leaving half of one."""

import os
from html import escape
from pathlib import Path
from pkgutil import get_data

from handbook_core import __version__
from handbook_core.basics.errors import HandbookError


def static_text(*names: str) -> str:
    """Scripts or styles from ``static/``, which in the browser is inside a zip."""
    return "\n".join((get_data("handbook_core.views", f"static/{name}") or b"").decode() for name in names)


def html_document(title: str, body: str) -> str:
    style = static_text("result.css", "document.css")
    return (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<title>{escape(title)}</title><style>{style}</style></head><body class="rfh-document">'
        f"<h1>{escape(title)}</h1>{body}"
        f"<footer>Made with rf-handbook {__version__}, which is not an ITU publication.</footer>"
        "</body></html>\n"
    )


def save(path: Path, content: str | bytes) -> None:
    """Write beside the target and then rename, so that a failure leaves the old file as it was."""
    partial = path.parent / f".{path.name}.{os.getpid()}.partial"
    try:
        partial.write_bytes(content.encode(errors="replace") if isinstance(content, str) else content)
        partial.replace(path)
    except OSError as error:
        if partial.is_file():
            partial.unlink()
        raise HandbookError(f"Cannot write {path}: {error.strerror}. Choose another path.") from error
