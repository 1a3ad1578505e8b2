"""A calculator and a cell in Firefox, by mouse and keyboard. Expected fields are from K.49, Table I.3."""

from marionette_driver import By, Wait
from marionette_driver.errors import NoSuchElementException, StaleElementException
from marionette_driver.keys import Keys

from tests.browser.built_site import built_site, served
from tests.browser.chromium import PATIENCE_MS
from tests.browser.conftest import require_browser
from tests.browser.firefox import find_firefox, running_firefox


def test_a_calculator_and_a_cell_answer_in_firefox():
    require_browser(find_firefox(), "Firefox", "HANDBOOK_FIREFOX")
    with served(built_site()) as address, running_firefox() as firefox:
        wait = Wait(firefox, PATIENCE_MS / 1000, 0.1, (NoSuchElementException, StaleElementException))

        def find(selector):
            return wait.until(lambda _: firefox.find_element(By.CSS_SELECTOR, f"#k49-field{selector}"))

        firefox.navigate(f"{address}notebooks/k49_field.html#k49-field")
        find("[data-state=ready] .rfh-plot svg")
        assert find(" .rfh-value").text == "9.9 V/m"

        box = find(" [data-key=erp] .rfh-input")
        box.click()
        box.send_keys(Keys.END, Keys.BACK_SPACE * 3, "8", Keys.ENTER)
        wait.until(lambda _: find(" .rfh-value").text == "19.8 V/m")
        assert box.get_property("value") == "8 W"

        # A click lands on the middle of the slider: √(0.01 W × 1 kW) to two digits. 7 × √3.2 is 12.5.
        find(" [data-key=erp] [type=range]").click()
        wait.until(lambda _: find(" .rfh-value").text != "19.8 V/m")
        assert (box.get_property("value"), find(" .rfh-value").text) == ("3.2 W", "12.5 V/m")

        firefox.find_element(By.CSS_SELECTOR, ".rfh-code textarea").click()
        editor = wait.until(lambda _: firefox.find_element(By.CSS_SELECTOR, ".cm-content"))
        keys = firefox.actions.sequence("key", "keyboard")
        keys.key_down(Keys.CONTROL).send_keys("a").key_up(Keys.CONTROL).send_keys("6 * 7")
        keys.key_down(Keys.SHIFT).send_keys(Keys.ENTER).key_up(Keys.SHIFT).perform()
        assert editor.text == "6 * 7"
        assert wait.until(lambda _: firefox.find_element(By.CSS_SELECTOR, ".rfh-output")).text == "42"
