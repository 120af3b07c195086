"""One Chromium for all tests, and what a reader can do with either page."""
import base64
import contextlib
import functools
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile
import unittest

from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By

CLRIP = sys.argv.pop(1)
SCREENSHOTS = pathlib.Path(sys.argv.pop(1)) if len(sys.argv) > 1 else None
PHONE = {"width": 390, "height": 720, "touch": True}
LABELS = ["<script>document.title = 'ran'</script>", '"><img src=x onerror="document.title = 1">',
          "</td></table><!-- ' &amp; 서울", "W" * 150]
CLEANUP = contextlib.ExitStack()


def clrip(*arguments):
    subprocess.run([CLRIP, *arguments], check=True, capture_output=True)


@functools.cache
def chromium():
    options = webdriver.ChromeOptions()
    for flag in ["--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
                 "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]:
        options.add_argument(flag)
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    return CLEANUP.enter_context(webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options))


def contrast(first, second):
    """WCAG's ratio for two colours, each given as red, green and blue from 0 to 255."""
    def luminance(colour):
        linear = [c / 255 / 12.92 if c <= 10 else ((c / 255 + 0.055) / 1.055) ** 2.4 for c in colour]
        return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2] + 0.05
    return max(luminance(first), luminance(second)) / min(luminance(first), luminance(second))


class Page(unittest.TestCase):
    file = ""

    @classmethod
    def setUpClass(cls):
        cls.folder = pathlib.Path(CLEANUP.enter_context(tempfile.TemporaryDirectory()))
        cls.browser = chromium()

    def open(self, name, width=1280, height=800, touch=False, scripts=True, scheme="light", media=""):
        emulate = self.browser.execute_cdp_cmd
        emulate("Emulation.setDeviceMetricsOverride",
                {"width": width, "height": height, "deviceScaleFactor": 1, "mobile": touch})
        emulate("Emulation.setTouchEmulationEnabled", {"enabled": touch})
        emulate("Emulation.setScriptExecutionDisabled", {"value": not scripts})
        emulate("Emulation.setEmulatedMedia",
                {"media": media, "features": [{"name": "prefers-color-scheme", "value": scheme}]})
        self.window = {"left": 0, "top": 0, "right": width, "bottom": height}
        self.browser.get((self.folder / name / self.file).as_uri())

    def tearDown(self):
        if SCREENSHOTS:
            SCREENSHOTS.mkdir(exist_ok=True)
            self.browser.save_screenshot(str(SCREENSHOTS / f"{self._testMethodName}.png"))
        # A script's error shows here, and so does anything that the page tried to load.
        self.assertEqual(self.browser.get_log("browser"), [])

    def find(self, selector, within=None):
        return (within or self.browser).find_elements(By.CSS_SELECTOR, selector)

    def value(self, expression, *elements):
        return self.browser.execute_script("return " + expression, *elements)

    def box(self, element):
        return self.value("arguments[0].getBoundingClientRect().toJSON()", element)

    def centre(self, element):
        box = self.box(element)
        return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2

    def scroll_to(self, element):
        self.value("arguments[0].scrollIntoView({block: 'center'})", element)

    def mouse(self, event, x, y, **more):
        self.browser.execute_cdp_cmd("Input.dispatchMouseEvent", {"type": event, "x": x, "y": y, **more})

    def point(self, x, y):
        self.mouse("mouseMoved", round(x), round(y))

    def touch(self, event, *fingers):
        points = [{"x": x, "y": y, "id": i} for i, (x, y) in enumerate(fingers)]
        self.browser.execute_cdp_cmd("Input.dispatchTouchEvent", {"type": event, "touchPoints": points})

    def tap(self, x, y):
        self.touch("touchStart", (x, y))
        self.touch("touchEnd")

    def press(self, *keys):
        ActionChains(self.browser).send_keys(*keys).perform()

    def assert_inside(self, inner, outer):
        self.assertTrue(inner["left"] >= outer["left"] - 0.5 and inner["right"] <= outer["right"] + 0.5 and
                        inner["top"] >= outer["top"] - 0.5 and inner["bottom"] <= outer["bottom"] + 0.5,
                        f"{inner} is not inside {outer}")

    def tip(self):
        """The tooltip's text, which must be wholly in the window. Empty if none is shown."""
        text, box = self.value("(tip => [tip.innerText, tip.getBoundingClientRect().toJSON()])"
                               "(document.getElementById('tip'))")
        if box["width"] == 0:
            return ""
        self.assert_inside(box, self.window)
        return text

    def shown_rows(self, part):
        return self.value("[...arguments[0].querySelectorAll('tbody tr:not([hidden])')]"
                          ".map(row => [...row.cells].map(cell => cell.textContent))", part)

    def filter(self, part, text):
        """Pastes the text into the part's filter box. Gives the rows that are left, and the box's answer."""
        answer = self.value("(box => (box.value = arguments[1], box.dispatchEvent(new Event('input')),"
                            " box.nextSibling.value))(arguments[0].querySelector('input'))", part, text)
        return self.shown_rows(part), answer

    def assert_examples_work(self):
        boxes = self.find(".filter input")
        self.assertTrue(boxes)
        for box in boxes:
            part = box.find_element(By.XPATH, "../..")
            first = self.shown_rows(part)[0]
            rows, answer = self.filter(part, box.get_attribute("placeholder").removeprefix("Filter, as in "))
            self.assertIn(first, rows, answer)
            self.assertIn("rows, where", answer)

    def colour(self, element, name, pseudo=None):
        text = self.value("getComputedStyle(arguments[0], arguments[2])[arguments[1]]", element, name, pseudo)
        return [int(number) for number in re.findall(r"\d+", text)[:3]]

    def printed(self):
        """The page as a PDF file, on A4."""
        file = (SCREENSHOTS or self.folder) / f"{self._testMethodName}.pdf"
        file.parent.mkdir(exist_ok=True)
        pdf = self.browser.execute_cdp_cmd("Page.printToPDF", {"paperWidth": 8.27, "paperHeight": 11.69})
        file.write_bytes(base64.b64decode(pdf["data"]))
        return file

    def printed_pages(self):
        text = subprocess.run(["pdftotext", "-layout", self.printed(), "-"], check=True, capture_output=True).stdout
        return [re.sub(r"[ \xa0]+", " ", page) for page in text.decode().split("\f")]
