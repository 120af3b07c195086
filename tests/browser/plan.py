"""A plan's page in a browser. What it shows is held against the solution file and the instance."""
import itertools
import json
import math
import pathlib
import re
import subprocess

from browser.page import LABELS, PHONE, Page, clrip
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

NETWORK = pathlib.Path(__file__).resolve().parents[2] / "examples/network/fleet.yaml"
HOSTILE_NETWORK = json.dumps({
    "name": "</title>" + LABELS[0],
    "model": {"fleet": {LABELS[1].replace(".", ""): {}}},
    "depots": [{"id": LABELS[0], "x": 0, "y": 0, "opening_cost": 1}],
    "retailers": [{"id": label, "x": 1 + i // 2, "y": 0, "demand": 300} for i, label in enumerate(LABELS)],
}, ensure_ascii=False)
ALIKE_NETWORK = json.dumps({
    "depots": [{"id": "Hub", "x": 0, "y": 0, "opening_cost": 1}],
    "retailers": [{"id": f"Supermarket of the {side} Northern District, branch {number}", "x": number, "y": y,
                   "demand": 300} for side, y in (("Upper", 2), ("Lower", 1)) for number in (-1, 1)],
})
SCREEN = ".map:not(.paper)"


def kilometres(first, second):
    (lon1, lat1), (lon2, lat2) = map(math.radians, first), map(math.radians, second)
    return 6371 * math.acos(math.sin(lat1) * math.sin(lat2) + math.cos(lat1) * math.cos(lat2) * math.cos(lon1 - lon2))


class Plan(Page):
    file = "plan.html"

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        hostile, large = cls.folder / "hostile.json", cls.folder / "large.yaml"
        hostile.write_text(HOSTILE_NETWORK, encoding="utf-8")
        clrip("generate", "--depots", "30", "--retailers", "1000", "-o", large)
        many, alike = cls.folder / "many.yaml", cls.folder / "alike.json"
        clrip("generate", "--depots", "100", "--retailers", "300", "-o", many)
        alike.write_text(ALIKE_NETWORK, encoding="utf-8")
        cls.routes = {}
        for name, instance in dict(korea=NETWORK, hostile=hostile, large=large, many=many, alike=alike).items():
            out = cls.folder / name
            clrip("solve", instance, "--param", "iterations=3000", "--map", out / cls.file,
                  "--map", out / "plan.geojson", "-o", out / "plan.json")
            cls.routes[name] = json.loads((out / "plan.json").read_text(encoding="utf-8"))["routes"]

    def stop(self, route=0, within=SCREEN):
        """Where a route's first stop is drawn in the window, once the map is at rest."""
        WebDriverWait(self.browser, 10, 0.05).until(lambda _: not self.find(".sheet[style*=transform]"))
        return self.value("(line => (at => [at.x, at.y])(new DOMPoint(...line.getAttribute('d').match(/[\\d.]+/g)"
                          ".slice(0, 2)).matrixTransform(line.getScreenCTM())))(arguments[0])",
                          self.find(f"{within} .ground .stops")[route])

    def names(self):
        return dict(self.value("[...document.querySelectorAll(arguments[0])]"
                               ".map(name => [name.textContent, name.getBoundingClientRect().toJSON()])",
                               f"{SCREEN} text"))

    def chosen(self):
        return [int(cell.get_attribute("textContent")) for cell in self.find("tr[aria-current] td:first-child")]

    def assert_shown(self, name, number):
        """The route is chosen, and its depot and stops are named on a map that is in the window."""
        route, names = self.routes[name][number - 1], self.names()
        self.assertEqual(self.chosen(), [number])
        for site in [route["depot"], *route["retailers"]]:
            self.assert_inside(names[site], self.box(self.find(f"{SCREEN} .frame")[0]))
            self.assert_inside(names[site], self.window)

    def test_a_route_tells_its_stops_vehicle_and_policy_on_hover(self):
        self.open("korea")
        for number, route in reversed(list(enumerate(self.routes["korea"]))):
            self.point(*self.stop(number))
            tip = self.tip()
            for words in [f"{route['retailers'][0]}, demand", " > ".join(route["retailers"]),
                          f"vehicle: {route['vehicle']}", f"Q: {route['order_quantity']:.2f}",
                          f"R: {route['reorder_point']:.2f}", f"cost: {route['cost']:.2f}"]:
                self.assertIn(words, tip)
        self.assertEqual(self.find("tr.pointed td")[0].text, "1")

    def test_the_map_zooms_pans_and_comes_back(self):
        self.open("korea")
        (x, y), other = self.stop(), self.stop(5)
        self.mouse("mouseWheel", round(x), round(y), deltaX=0, deltaY=-200)
        WebDriverWait(self.browser, 10, 0.05).until(lambda _: self.stop(5) != other)
        self.assertLess(math.dist(self.stop(), (x, y)), 1)
        self.assertGreater(math.dist(self.stop(5), (x, y)), 1.5 * math.dist(other, (x, y)))
        for event, right in [("mousePressed", 0), ("mouseMoved", 80), ("mouseReleased", 80)]:
            self.mouse(event, 200 + right, 400, button="left", buttons=int(event != "mouseReleased"))
        self.assertLess(math.dist(self.stop(), (x + 80, y)), 1)
        self.assertEqual(self.chosen(), [])
        self.find(".zoom button")[2].click()
        self.assertEqual(self.stop(), [x, y])

    def test_a_chosen_route_stays_chosen_with_its_stops_named(self):
        self.open("large")
        unnamed = self.value("""[...document.querySelectorAll('#routes tbody tr')].filter((row, i) => {
            row.click();
            const names = [...document.querySelectorAll('.map:not(.paper) text')].map(name => name.textContent);
            return !arguments[0][i].retailers.every(stop => names.includes(stop));
        }).length""", self.routes["large"])
        self.assertEqual(unnamed, 0)
        row = self.find("#routes tbody tr")[99]
        self.scroll_to(row)
        row.click()
        self.point(100, 100)
        self.assert_shown("large", 100)

    def test_the_keyboard_chooses_a_route_and_reads_its_stops(self):
        self.open("korea")
        for _ in range(30):
            self.press(Keys.TAB)
            if self.browser.switch_to.active_element.tag_name == "tr":
                break
        self.press(Keys.ARROW_DOWN, Keys.ARROW_DOWN, Keys.ARROW_UP, Keys.ENTER)
        self.assert_shown("korea", 2)
        self.value("arguments[0].focus()", self.find(f"{SCREEN} .frame")[0])
        route = self.routes["korea"][1]
        for site in [route["depot"], *route["retailers"]]:
            self.press("n")
            self.assertTrue(self.tip().startswith(site + ", "))
        x, y = self.stop(1)
        self.press(Keys.ARROW_LEFT)
        self.assertLess(math.dist(self.stop(1), (x + 60, y)), 1)
        self.press(Keys.ESCAPE)
        self.assertEqual(self.chosen(), [])
        self.filter(self.find("#routes")[0], "route>4")
        self.assertEqual([cell.text for cell in self.find("tr[tabindex='0'] td:first-child")], ["5"])

    def test_a_tapped_row_shows_its_route_on_a_phone(self):
        self.open("large", **PHONE)
        self.tap(*self.stop())
        self.assertIn("route: ", self.tip())
        cell = self.find("#routes tbody td:first-child")[99]
        self.scroll_to(cell)
        x, y = self.centre(cell)
        self.tap(x, y)
        WebDriverWait(self.browser, 10, 0.05).until(lambda _: self.chosen() == [100])
        self.assertEqual(self.tip(), "")
        self.touch("touchStart", (x, y - 30))
        for down in range(0, 100, 20):
            self.touch("touchMove", (x, y + down))
        self.touch("touchEnd")
        self.assert_shown("large", 100)
        self.assert_inside(self.box(self.find("#routes th")[0]), self.window)
        self.assertLessEqual(self.value("document.documentElement.scrollWidth"), 390)

    def test_two_fingers_zoom_the_map(self):
        self.open("korea", **PHONE)
        before = math.dist(self.stop(0), self.stop(5))
        self.touch("touchStart", (150, 200), (200, 200))
        self.touch("touchMove", (150, 200), (250, 200))
        self.touch("touchEnd")
        self.assertAlmostEqual(math.dist(self.stop(0), self.stop(5)) / before, 2, delta=0.01)

    def test_every_town_is_named_and_nothing_covers_a_name(self):
        towns = {town for route in self.routes["korea"] for town in route["retailers"]}
        for window in ({}, PHONE):
            self.open("korea", **window)
            names = self.names()
            self.assertEqual(towns - set(names), set())
            names["the legend"] = self.box(self.find(f"{SCREEN} .strip")[0])
            for (first, a), (second, b) in itertools.combinations(names.items(), 2):
                across = min(a["right"], b["right"]) - max(a["left"], b["left"])
                down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
                self.assertLess(min(across, down), 1, f"{first} and {second}")

    def test_open_depots_are_always_named_and_paper_numbers_the_routes(self):
        for name, window in [("many", {}), ("many", PHONE), ("korea", {"width": 720, "height": 340})]:
            self.open(name, **window)
            self.assertLessEqual({route["depot"] for route in self.routes[name]}, set(self.names()))
            legend = self.find(f"{SCREEN} .legend")[0]
            self.assertTrue(self.value("arguments[0].scrollHeight <= arguments[0].clientHeight", legend))
        on_paper = {text.get_attribute("textContent") for text in self.find(".paper text.number")}
        self.assertEqual(on_paper, {str(i + 1) for i in range(len(self.routes["korea"]))})

    def test_long_names_stay_apart(self):
        self.open("alike")
        self.assertEqual(len(self.names()), 5)

    def test_a_row_shows_its_towns_on_a_small_screen(self):
        for window in (PHONE, {"width": 1024, "height": 768}):
            self.open("korea", **window)
            cell = self.find("#routes tbody td:last-child")[1]
            self.scroll_to(cell)
            self.assertEqual(self.find("#routes .scroll")[0].get_property("scrollLeft"), 0)
            self.assert_inside(self.box(cell), self.box(self.find("#routes .scroll")[0]))

    def test_the_table_shows_whole_routes_under_a_note_on_q_and_r(self):
        self.open("korea")
        self.assertTrue(self.value("(box => box.scrollWidth <= box.clientWidth)(arguments[0])",
                                   self.find("#routes .scroll")[0]))
        note = self.find("#routes .note")[0]
        self.assertIn("Q is the load", note.text)
        self.assert_inside(self.box(note), self.window)

    def test_a_filter_finds_the_routes_of_a_depot_or_a_retailer(self):
        for name, filters in {
            "korea": {"depot=Icheon DC": lambda route: route["depot"] == "Icheon DC",
                      'depot = "icheon dc" vehicle=van': lambda route: route["depot"] == "Icheon DC"
                      and route["vehicle"] == "van",
                      "retailers=Goyang": lambda route: "Goyang" in route["retailers"],
                      "fill rate>=99.85 R<100": lambda route: round(route["fill_rate"], 4) >= 0.9985
                      and route["reorder_point"] < 100},
            "large": dict.fromkeys(["retailers=R5", "R5"], lambda route: "R5" in route["retailers"]),
        }.items():
            self.open(name)
            self.assert_examples_work()
            for text, keeps in filters.items():
                expected = [str(i + 1) for i, route in enumerate(self.routes[name]) if keeps(route)]
                self.assertTrue(expected)
                self.assertEqual([row[0] for row in self.filter(self.find("#routes")[0], text)[0]], expected, text)

    def test_print_gives_one_map_from_any_window(self):
        pictures = set()
        for window in (PHONE, {"width": 2560}, {"scheme": "dark"}):
            self.open("korea", **window)
            self.find(".zoom button")[0].click()
            self.value("document.querySelector('.paper .legend').remove()")
            pictures.add(subprocess.run(["pdftoppm", "-gray", "-r", "96", "-l", "1", self.printed()],
                                        check=True, capture_output=True).stdout)
        self.assertEqual(len(pictures), 1)
        # Without the legend, only an open depot's square is black over nine pixels each way.
        _, size, _, pixels = pictures.pop().split(b"\n", 3)
        width = int(size.split()[0])
        squares = {(at.start() % width, at.start() // width) for at in re.finditer(rb"[\x00-\x28]{9,14}", pixels)
                   if all(max(pixels[at.start() + down * width:][:9]) <= 0x28 for down in range(1, 9))}
        corners = [(x, y) for x, y in squares if not {(x - 1, y - 1), (x, y - 1), (x + 1, y - 1)} & squares]
        self.assertEqual(len(corners), len({route["depot"] for route in self.routes["korea"]}))

    def test_the_scale_measures_true_on_screen_and_on_paper(self):
        features = json.loads((self.folder / "korea/plan.geojson").read_text(encoding="utf-8"))["features"]
        stops = [one["geometry"]["coordinates"][1] for one in features if one["geometry"]["type"] == "LineString"]
        for within, media in [(SCREEN, "screen"), (".paper", "print")]:
            self.open("korea", width=1920, media=media)
            bar = self.find(f"{within} .scale span")[0]
            pixels = math.dist(self.stop(0, within), self.stop(len(stops) - 1, within))
            measured = pixels / self.box(bar)["width"] * float(bar.text.removesuffix(" km"))
            self.assertAlmostEqual(measured / kilometres(stops[0], stops[-1]), 1, delta=0.02)

    def test_a_printed_plan_names_its_filter_and_repeats_the_titles(self):
        self.open("large")
        self.filter(self.find("#routes")[0], "route<=120")
        pages = self.printed_pages()
        self.assertIn(f"120 of {len(self.routes['large'])} rows, where route <= 120", "".join(pages))
        with_rows = [page for page in pages if re.search(r"R\d+ > R\d+", page)]
        self.assertGreater(len(with_rows), 1)
        for page in with_rows:
            self.assertIn("route depot length demand", page)

    def test_hostile_ids_stay_text_and_sites_in_one_place_are_all_told(self):
        self.open("hostile")
        self.assertTrue(self.browser.title.startswith("</title>" + LABELS[0]))
        self.assertEqual(len(self.find("script")), 1)
        for number, route in enumerate(self.routes["hostile"]):
            self.point(*self.stop(number))
            for label in LABELS[:2] if route["retailers"][0] in LABELS[:2] else LABELS[2:]:
                self.assertIn(label + ", demand 300", self.tip())

    def test_a_plan_of_10000_retailers_shows_its_last_route_and_says_what_it_leaves_out(self):
        out = self.folder / "huge"
        clrip("generate", "--depots", "100", "--retailers", "10000", "-o", out / "network.yaml")
        clrip("solve", out / "network.yaml", "--set", "safety_stock=retailer", "--param", "iterations=1",
              "--map", out / self.file, "-o", out / "plan.json")
        self.routes["huge"] = json.loads((out / "plan.json").read_text(encoding="utf-8"))["routes"]
        self.open("huge")
        self.value("document.querySelector('#routes tbody tr:last-child').click()")
        self.assert_shown("huge", len(self.routes["huge"]))
        self.assertEqual(self.find("#stocks .note")[0].get_attribute("textContent"),
                         "The first 6000 of 10000 rows; the solution file has them all.")
        last = self.routes["huge"][-1]["retailers"][-1]
        for text in (last, f"retailer={last}"):
            self.assertEqual(self.filter(self.find("#stocks")[0], text),
                             ([], f"“{last}” is among the rows that this page leaves out."))
        self.point(*self.stop(len(self.routes["huge"]) - 1))
        self.assertRegex(self.tip(), r"own stock: demand [\d.]+ · R [\d.]+ · fill rate")

    def test_a_plan_has_its_map_without_scripts(self):
        self.open("korea", scripts=False)
        self.assertIn("Seoul", self.names())
        self.assertEqual(len(self.find("rect")), 5)
        for shape in self.find("rect, .line"):
            self.assert_inside(self.box(shape), self.box(self.find(".frame")[0]))
