import subprocess
import sys

PAGE = """
Limits (Annex 5)
================

See `Annex 2 <other.html>`_, ``at 5 W`` and ``a command that is too long for a phone``.

.. py:function:: ratio(level)

   :returns: The ratio, 10^(level / 10).
"""


def test_a_built_page(tmp_path):
    (tmp_path / "conf.py").write_text("extensions = ['handbook_core.publishing.unbroken_numbers']")
    (tmp_path / "index.rst").write_text(PAGE)
    subprocess.run([sys.executable, "-m", "sphinx", "-q", "-W", tmp_path, tmp_path / "out"], check=True)
    page = (tmp_path / "out" / "index.html").read_text(encoding="utf-8")
    assert "<h1>Limits (Annex\xa05)" in page and "Annex\xa02</a>" in page and "5\xa0W" not in page
    assert page.count("rfh-short") == 1 and ">level / 10</sup>" in page
