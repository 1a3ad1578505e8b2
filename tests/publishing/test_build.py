"""Building a one-page book, and handing out the notebooks, without harming what the user keeps."""

import shutil

import nbformat
import pytest

from handbook_core import HandbookError
from handbook_core.publishing import bytecode, editor, runtime
from handbook_core.publishing.build import build_site, is_current, is_live
from handbook_core.publishing.notebook_copies import copy_notebooks
from handbook_core.publishing.server import site_server
from handbook_core.publishing.sources import BOOK_ROOT


def write_book(root, page, text):
    shutil.rmtree(root, ignore_errors=True)
    (root / "book").mkdir(parents=True)
    shutil.copy(BOOK_ROOT / "_config.yml", root)
    contents = f"format: jb-book\nroot: book/index\nparts:\n- chapters:\n  - file: book/{page}\n"
    (root / "book" / "_toc.yml").write_text(contents)
    (root / "book" / "index.md").write_text("# Front\n")
    (root / "book" / f"{page}.md").write_text(f"# Page\n\n{text}\n")
    return root


def test_a_rebuild_replaces_only_its_own_files_and_a_warning_replaces_none(tmp_path):
    out, root = tmp_path / "site", tmp_path / "sources"
    build_site(out, None, lambda *_: None, write_book(root, "old", "Text."))
    assert (out / "index.html").is_file() and is_current(out) and not is_live(out)
    (out / "CNAME").write_text("mine")

    with pytest.raises(HandbookError, match="nowhere"):
        build_site(out, None, lambda *_: None, write_book(root, "new", "[Broken](nowhere.md)"))
    assert (out / "book" / "old.html").is_file()

    steps = []
    build_site(out, None, lambda *step: steps.append(step), write_book(root, "new", "Text."))
    assert sorted(page.name for page in (out / "book").iterdir()) == ["index.html", "new.html"]
    assert (out / "CNAME").read_text() == "mine"
    assert steps[0] == (0, 3) and steps[-1] == (3, 3)


def test_a_build_with_no_bytecode_and_no_editor_says_so(tmp_path, monkeypatch):
    monkeypatch.setattr(bytecode, "_compilers", lambda _: [["no-such-python"]])
    monkeypatch.setattr(bytecode, "cache_folder", lambda: tmp_path)
    out, root = tmp_path / "site", write_book(tmp_path / "sources", "page", "Text.")
    (root / "book" / "page.md").unlink()
    cell = nbformat.v4.new_code_cell("print(6 * 7)")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell("# Page"), cell])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python", "language": "python"}
    nbformat.write(notebook, root / "book" / "page.ipynb")
    pyodide = runtime.runtime_folder()
    monkeypatch.setattr(editor, "cache_folder", lambda: tmp_path / "empty")
    monkeypatch.setenv("HANDBOOK_RUNTIME_SOURCE", "none")
    no_bytecode, no_editor = build_site(out, pyodide, lambda *_: None, root)
    assert "no bytecode" in no_bytecode and "plain text areas" in no_editor and is_live(out)
    page = (out / "book" / "page.html").read_text(encoding="utf-8")
    assert '"source":"print(6 * 7)"' in page and '"editor":null' in page


def test_a_folder_with_other_things_in_it_is_refused(tmp_path):
    (tmp_path / "index.html").write_text("my own site")
    with pytest.raises(HandbookError, match="new or empty folder"):
        build_site(tmp_path, None, lambda *_: None)
    assert (tmp_path / "index.html").read_text() == "my own site"


def test_notebooks_are_never_copied_over_a_users_edits(tmp_path):
    assert "primer.ipynb" in copy_notebooks(tmp_path).new
    (tmp_path / "primer.ipynb").write_text("my notes")
    (tmp_path / "k49_field.ipynb").unlink()
    assert copy_notebooks(tmp_path) == (["k49_field.ipynb"], ["primer.ipynb"])
    assert (tmp_path / "primer.ipynb").read_text() == "my notes"


def test_the_server_listens_on_loopback_and_names_a_taken_port(tmp_path):
    with site_server(tmp_path, 0) as server:
        assert server.server_address[0] == "127.0.0.1"
        with pytest.raises(HandbookError, match="another --port"):
            site_server(tmp_path, server.server_port)
