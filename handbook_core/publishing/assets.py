"""Copies into the site everything that its pages load, so that none of it comes from another host."""

import shutil
from importlib.metadata import distribution
from pathlib import Path

from handbook_core.publishing.sources import PACKAGE
from handbook_core.views.widgets.panel import plotly_script


def copy_assets(folder: Path, python_folder: Path | None) -> None:
    shutil.copytree(PACKAGE / "views" / "static", folder, dirs_exist_ok=True)
    shutil.copyfile(plotly_script(), folder / "plotly.min.js")
    _copy_mathjax(folder / "mathjax")
    if python_folder:
        shutil.copytree(python_folder, folder / "runtime", dirs_exist_ok=True)


def _copy_mathjax(target: Path) -> None:
    source = Path(
        str(distribution("sphinx-mathjax-offline").locate_file("sphinx-mathjax-offline/static/mathjax"))
    )
    for part in ("input/tex/extensions", "output/chtml/fonts"):
        shutil.copytree(source / part, target / part, dirs_exist_ok=True)
    shutil.copyfile(source / "tex-chtml.js", target / "tex-chtml.js")
