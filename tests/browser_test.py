"""Uses the report and a plan's page in Chromium. Usage: browser_test.py CLRIP [SCREENSHOT_FOLDER]"""
import base64
import csv
import json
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

GRID = """
instances: {generate: {depots: 4, retailers: 25, count: 8}}
algorithms:
  name: eea
  generations: 30
  decoder: [greedy, optimal_split]
  mutation_rate: [0.01, 0.05, 0.5]
  neighborhood: [3, 7]
  heuristic_rate: [0.3, 0.9]
"""
LARGE = """
instances: {generate: {depots: 2, retailers: 8, count: 6}}
algorithms:
  name: eea
  generations: 1
  grid: 3
  heuristic_rate: {min: 0.1, max: 1, step: 0.1}
  crossover_rate: {min: 0.05, max: 1, step: 0.05}
  mutation_rate: {min: 0.01, max: 0.25, step: 0.01}
"""
LABELS = ["<script>document.title = 'ran'</script>", '"><img src=x onerror="document.title = 1">',
          "</td></table><!-- ' &amp; 서울", "W" * 150]
HOSTILE = json.dumps({
    "title": "</title></style>" + LABELS[0],
    "instances": {"generate": {"depots": 3, "retailers": 12, "count": 6}},
    "algorithms": [{"name": "eea", "generations": 1 + 9 * i, "label": label}
                   for i, label in enumerate(LABELS)],
}, ensure_ascii=False)
NETWORK = pathlib.Path(__file__).resolve().parent.parent / "examples/network/fleet.yaml"
HOSTILE_NETWORK = json.dumps({
    "name": "</title>" + LABELS[0],
    "model": {"fleet": {LABELS[1].replace(".", ""): {}}},
    "depots": [{"id": LABELS[0], "x": 0, "y": 0, "opening_cost": 1}],
    "retailers": [{"id": label, "x": 1 + i, "y": i % 2, "demand": 300} for i, label in enumerate(LABELS)],
}, ensure_ascii=False)


class Page(unittest.TestCase):
    file = ""

    @classmethod
    def setUpClass(cls):
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        cls.folder = pathlib.Path(scratch.name)
        options = webdriver.ChromeOptions()
        for flag in ["--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage",
                     "--disable-background-networking", "--host-resolver-rules=MAP * ~NOTFOUND"]:
            options.add_argument(flag)
        options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
        cls.browser = webdriver.Chrome(service=Service(shutil.which("chromedriver")), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def open(self, name, width=1280, scripts=True, scheme="light", media="screen"):
        emulate = self.browser.execute_cdp_cmd
        emulate("Emulation.setDeviceMetricsOverride",
                {"width": width, "height": 800, "deviceScaleFactor": 1, "mobile": False})
        emulate("Emulation.setScriptExecutionDisabled", {"value": not scripts})
        emulate("Emulation.setEmulatedMedia",
                {"media": media, "features": [{"name": "prefers-color-scheme", "value": scheme}]})
        self.browser.get((self.folder / name / self.file).as_uri())

    def tearDown(self):
        if SCREENSHOTS:
            SCREENSHOTS.mkdir(exist_ok=True)
            self.browser.save_screenshot(str(SCREENSHOTS / f"{self._testMethodName}.png"))
        # A script's error shows here, and so does anything that the page tried to load.
        self.assertEqual(self.browser.get_log("browser"), [])

    def find(self, selector):
        return self.browser.find_elements(By.CSS_SELECTOR, selector)

    def value(self, expression, *elements):
        return self.browser.execute_script("return " + expression, *elements)


class Report(Page):
    file = "report.html"

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        for name, spec in {"grid": GRID, "large": LARGE, "hostile": HOSTILE}.items():
            file = cls.folder / f"{name}.yaml"
            file.write_text(spec, encoding="utf-8")
            subprocess.run([CLRIP, "run", file, "--out", cls.folder / name], check=True, capture_output=True)

    def settings(self, name):
        with open(self.folder / name / "tables" / f"{name}-settings.csv", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def unfold_settings(self):
        summary = self.browser.find_element(By.XPATH, "//summary[starts-with(., 'All ')]")
        summary.click()
        return summary.find_element(By.XPATH, "..")

    def shown_rows(self, part):
        return self.value("[...arguments[0].querySelectorAll('tbody tr:not([hidden])')]"
                          ".map(row => [...row.cells].map(cell => cell.textContent))", part)

    def test_the_first_screen_has_the_answer_without_scripts(self):
        self.open("grid", scripts=False)
        advice = self.find(".advice")[0]
        self.assertIn(f"decoder={self.settings('grid')[0]['decoder']}", advice.text)
        self.assertIn("How sure", advice.text)
        self.assertLess(advice.rect["y"] + advice.rect["height"], 800)
        self.assertEqual(self.find("mark")[0].text, "0.00")
        self.assertEqual(self.find("button, input"), [])
        self.assertEqual(len(self.unfold_settings().find_elements(By.CSS_SELECTOR, "tbody tr")), 24)

    def test_5000_settings_sort_by_value_and_filter(self):
        self.open("large")
        part = self.unfold_settings()
        rows = self.settings("large")
        self.assertEqual(len(self.shown_rows(part)), 5000)
        button = part.find_element(By.XPATH, ".//button[. = 'CPU time']")
        for pick in (min, max):
            button.click()
            expected = pick(rows, key=lambda row: float(row["CPU s"]))
            self.assertEqual(self.shown_rows(part)[0][:3], list(expected.values())[:3])
        part.find_element(By.TAG_NAME, "input").send_keys("heuristic=0.3 mutation_rate<0.035")
        self.assertEqual({(row[0], row[2]) for row in self.shown_rows(part)},
                         {("0.3", "0.01"), ("0.3", "0.02"), ("0.3", "0.03")})
        self.assertEqual(part.find_element(By.TAG_NAME, "output").text, "60 of 5000 rows")

    def test_a_point_tells_its_values_on_hover(self):
        self.open("grid")
        figure = self.find("figure")[0]
        spot = figure.find_elements(By.CSS_SELECTOR, ".spot")[-1]
        tip = "getComputedStyle(arguments[0], '::after').content"
        self.assertEqual(self.value(tip, spot), "none")
        self.value("arguments[0].scrollIntoView()", figure)
        ActionChains(self.browser).move_to_element(spot).perform()
        self.assertIn("decoder=greedy, mutation_rate=0.05, neighborhood=3, heuristic_rate=0.3",
                      self.value(tip, spot))
        # The spot must lie on the marker that gnuplot drew last, apart from the legend's.
        svg = (self.folder / "grid/figures/grid-cost-against-time.svg").read_text(encoding="utf-8")
        x, y = re.findall(r"<use [^>]*translate\(([\d.]+),([\d.]+)\)", svg)[-2]
        image = figure.find_element(By.TAG_NAME, "img").rect
        scale = image["width"] / 640
        self.assertAlmostEqual(spot.rect["x"] + 7, image["x"] + scale * float(x), delta=3)
        self.assertAlmostEqual(spot.rect["y"] + 7, image["y"] + scale * float(y), delta=3)

    def test_hostile_labels_stay_text(self):
        self.open("hostile")
        self.assertEqual(self.browser.title, json.loads(HOSTILE)["title"])
        self.assertEqual(len(self.find("script")), 1)
        self.assertEqual({row[0] for row in self.shown_rows(self.find(".scroll")[0])}, set(LABELS))
        tips = "".join(spot.get_attribute("data-text") for spot in self.find("figure:first-child .spot"))
        for label in LABELS:
            self.assertIn(label, tips)
        self.assertGreater(len(self.find("figure")), 3)
        self.assertTrue(self.value("[...document.images].every(image => image.naturalWidth > 0)"))

    def test_a_phone_needs_no_sideways_scrolling(self):
        for name in ("hostile", "grid"):
            self.open(name, width=375)
            self.assertLessEqual(self.value("document.documentElement.scrollWidth"), 375, name)

    def test_text_is_light_on_dark_in_dark_mode_only(self):
        for scheme, media in [("light", "screen"), ("dark", "print"), ("dark", "screen")]:
            self.open("grid", scheme=scheme, media=media)
            text, page = (int(re.findall(r"\d+", self.find("body")[0].value_of_css_property(name))[0])
                          for name in ("color", "background-color"))
            self.assertGreater(text - page if (scheme, media) == ("dark", "screen") else page - text, 150)

    def test_print_cuts_no_table_off(self):
        self.open("grid", width=720, media="print")
        self.assertFalse(self.find("nav")[0].is_displayed())
        self.assertLessEqual(self.value("document.documentElement.scrollWidth"), 720)
        if SCREENSHOTS:
            (SCREENSHOTS / "print.pdf").write_bytes(base64.b64decode(self.browser.print_page()))


class Plan(Page):
    file = "plan.html"

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        hostile = cls.folder / "hostile.json"
        hostile.write_text(HOSTILE_NETWORK, encoding="utf-8")
        for name, instance in {"korea": NETWORK, "hostile": hostile}.items():
            subprocess.run([CLRIP, "solve", instance, "--param", "iterations=3000",
                            "--map", cls.folder / name / cls.file, "-o", cls.folder / name / "plan.json"],
                           check=True, capture_output=True)

    def view(self):
        return [float(word) for word in self.find("svg")[0].get_dom_attribute("viewBox").split()]

    def test_a_route_tells_its_stops_vehicle_and_policy_on_hover(self):
        self.open("korea")
        route = json.loads((self.folder / "korea/plan.json").read_text(encoding="utf-8"))["routes"][0]
        ActionChains(self.browser).move_to_element(self.find(".retailer path")[0]).perform()
        tip = self.find("#tip")[0].text
        for line in [" > ".join(route["retailers"]), f"vehicle: {route['vehicle']}",
                     f"Q: {route['order_quantity']:.2f}", f"R: {route['reorder_point']:.2f}",
                     f"cost: {route['cost']:.2f}"]:
            self.assertIn(line, tip)
        self.assertEqual(self.find("tr.chosen td")[0].text, "1")

    def test_the_map_zooms_pans_and_comes_back(self):
        self.open("korea")
        whole = self.view()
        zoom_in, _, show_all = self.find("#zoom button")
        zoom_in.click()
        near = self.view()
        self.assertLess(near[2], whole[2])
        ActionChains(self.browser).drag_and_drop_by_offset(self.find("svg")[0], 80, 0).perform()
        self.assertLess(self.view()[0], near[0])
        show_all.click()
        self.assertEqual(self.view(), whole)

    def test_hostile_ids_stay_text_in_a_plan(self):
        self.open("hostile")
        self.assertTrue(self.browser.title.startswith("</title>" + LABELS[0]))
        self.assertEqual(len(self.find("script")), 1)
        names = {name.get_attribute("textContent") for name in self.find(".retailer text")}
        self.assertEqual(names, set(LABELS))

    def test_a_plan_fits_a_phone(self):
        self.open("korea", width=375)
        self.assertLessEqual(self.value("document.documentElement.scrollWidth"), 375)


if __name__ == "__main__":
    unittest.main()
