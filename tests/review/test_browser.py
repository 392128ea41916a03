"""The review in headless Chromium."""

import shutil

import pytest
from support import CATALOGUE

import crosswalk

CHROMIUM = shutil.which("chromium")
pytestmark = pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")


def test_search_filters_keyboard_direction_width_and_print(tmp_path):
    crosswalk.review_files(CATALOGUE, "review.html")
    with pytest.importorskip("playwright.sync_api").sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=CHROMIUM).new_page(offline=True)
        errors, requests = [], []
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "review.html").as_uri())
        shown = page.locator("article:visible h3")
        assert shown.count() == 9

        page.keyboard.press("Tab")
        page.keyboard.press("Enter")
        page.keyboard.type("DALIL mawani")
        assert shown.all_inner_texts() == ["دليل الموانئ القديمة"]
        assert shown.evaluate("title => getComputedStyle(title).direction") == "rtl"
        assert page.inner_text("#count") == "1 of 9 shown"

        page.fill("#search", "")
        page.select_option("#warning", "no-title")
        assert shown.count() == page.locator("article:visible .finding").count() == 1
        page.select_option("#warning", "")
        page.select_option("#element", label="Statement of edition")
        assert 0 < shown.count() < 9
        page.select_option("#element", "")

        page.set_viewport_size({"width": 320, "height": 600})
        assert page.evaluate("document.documentElement.scrollWidth") <= 320

        page.emulate_media(media="print")
        assert not page.is_visible("#search")
        page.evaluate("dispatchEvent(new Event('beforeprint'))")
        assert page.locator("details:not([open])").count() == 0 < page.locator("details").count()
        assert (errors, requests) == ([], [page.url.partition("#")[0]])
