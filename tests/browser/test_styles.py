"""The style sheets on a small page of their own, which needs no built book."""

import io

import pytest
from PIL import Image

from handbook_core.views.document import static_text
from tests.browser.chromium import offline_context

STYLE = static_text("result.css", "book.css") + ":root { --pst-color-background: #fff; }"


@pytest.mark.parametrize("kind", ["math", "rfh-table"])
def test_a_shadow_shows_only_where_there_is_more_to_scroll_to(browser, kind):
    with offline_context(browser, [], device_scale_factor=1.25) as profile:
        page = profile.new_page()

        def darkest(content_width):
            blocks = "".join(
                f'<div class="{kind}" style="width:{300 + step / 7}px; margin-left:{step / 5}px">'
                f'<div style="width:{content_width}px; height:{30 + step / 7}px"></div></div>'
                for step in range(7)
            )
            page.set_content(f'<style>{STYLE}</style><div class="bd-article">{blocks}</div>')
            return Image.open(io.BytesIO(page.screenshot())).convert("L").getextrema()[0]

        assert darkest(100) == 255
        assert darkest(900) < 230
