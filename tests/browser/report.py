"""The report in a browser. What it shows is held against the CSV files and gnuplot's own pictures."""
import csv
import json
import re

from browser.page import LABELS, PHONE, Page, clrip, contrast
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys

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
HOSTILE = json.dumps({
    "title": "</title></style>" + LABELS[0],
    "instances": {"generate": {"depots": 3, "retailers": 12, "count": 6}},
    "algorithms": [{"name": "eea", "generations": 1 + 9 * i, "label": label}
                   for i, label in enumerate(LABELS)],
}, ensure_ascii=False)
CLAIMS = """
instances: {generate: {depots: 4, retailers: 25, count: 10}}
algorithms: {name: hm, restarts: [1, 50]}
claims:
  - {text: More restarts are best, best: {restarts: 50}}
  - {text: Fewer restarts are best, best: {restarts: 1}}
"""
WIDE = """
instances: {generate: {depots: 3, retailers: 30, count: 6}}
optimum: true
algorithms: {name: eea, generations: [1, 2, 4, 8, 16, 32, 64, 128]}
"""
KEYS = ["decoder", "mutation_rate", "neighborhood", "heuristic_rate"]
# Times depend on the machine, so the tests of units put these cells into a table of the page.
ODD_CELLS = [["990 µs", "+9.50% to +12.00%"], ["4.90 ms", "-10.00% to -2.00%"], ["100 ms", "2.50 to 1,200 times"],
             ["1.20 s", "-0.50% to +3.00%"], ["n/a", "+10.25% to +11.00%"], ["99.9 ms", "n/a"]]


def name_of(row):
    return ", ".join(f"{key}={row[key]}" for key in KEYS)


class Report(Page):
    file = "report.html"

    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        for name, spec in {"grid": GRID, "large": LARGE, "hostile": HOSTILE, "claims": CLAIMS, "wide": WIDE}.items():
            file = cls.folder / f"{name}.yaml"
            file.write_text(spec, encoding="utf-8")
            clrip("run", file, "--out", cls.folder / name)

    def table(self, name, kind="settings"):
        with open(self.folder / name / "tables" / f"{name}-{kind}.csv", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    def unfold(self, start="All "):
        summary = self.browser.find_element(By.XPATH, f"//summary[starts-with(., '{start}')]")
        summary.click()
        return summary.find_element(By.XPATH, "..")

    def sort(self, part, title):
        part.find_element(By.XPATH, f".//button[. = '{title}']").click()
        return self.shown_rows(part)

    def figure(self, name):
        """Scrolls to a figure. Gives it, its SVG, and a function from the SVG's pixels to the window's."""
        figure = self.browser.find_element(By.XPATH, f"//figure[.//code = 'figures/{name}.pdf']")
        self.value("arguments[0].closest('details')?.setAttribute('open', '')", figure)
        self.scroll_to(figure)
        image = self.find("img", figure)[0]
        box = self.box(image)
        scale = box["width"] / int(image.get_dom_attribute("width"))
        svg = (self.folder / name.split("-")[0] / "figures" / f"{name}.svg").read_text(encoding="utf-8")
        return figure, svg, lambda x, y: (box["x"] + scale * float(x), box["y"] + scale * float(y))

    def spots(self, figure):
        return self.value("[...arguments[0].querySelectorAll('[data-at]')]"
                          ".map(spot => [spot.dataset.at.split(' ').map(Number), spot.textContent])", figure)

    def test_the_first_screen_has_the_answer_without_scripts(self):
        self.open("grid", scripts=False)
        advice = self.find(".advice")[0]
        self.assertIn(f"decoder={self.table('grid')[0]['decoder']}", advice.text)
        self.assertIn("How sure", advice.text)
        self.assertLess(advice.rect["y"] + advice.rect["height"], 800)
        self.assertEqual(self.find("button, input"), [])
        self.assertEqual(len(self.find("tbody tr", self.unfold())), 24)
        self.assertEqual(self.find("mark")[0].text, "0.00")
        self.assertEqual(len(self.find("main > .figures figure")), 2)

    def test_each_claim_is_on_the_first_screen_and_leads_to_its_evidence(self):
        for width, height in (1280, 800), (390, 720):
            self.open("claims", width, height)
            rows = self.find(".forest li")
            self.assertEqual([self.find("a", row)[0].text[:5] for row in rows], ["More ", "Fewer"])
            self.assertEqual(self.find("b", rows[0])[0].text, "supported")
            self.assertEqual(self.find("b", rows[1])[0].text, "contradicted")
            for row in rows:
                self.assert_inside(self.box(row), self.window)
            self.find("a", rows[1])[0].send_keys(Keys.ENTER)
            evidence = self.find(":target")[0]
            self.assertIn("Fewer restarts", evidence.text)
            self.assertIn("95% interval", evidence.text)
            self.assertTrue(0 <= self.box(evidence)["top"] + 1 < height)

    def test_5000_settings_sort_by_value_and_filter(self):
        self.open("large")
        part = self.unfold()
        rows = self.table("large")
        self.assertEqual(len(self.shown_rows(part)), 5000)
        for pick in (min, max):
            expected = pick(rows, key=lambda row: float(row["CPU s"]))
            self.assertEqual(self.sort(part, "CPU time")[0][:3], list(expected.values())[:3])
        shown, answer = self.filter(part, "heuristic=0.3 mutation_rate<0.035")
        self.assertEqual({(row[0], row[2]) for row in shown}, {("0.3", "0.01"), ("0.3", "0.02"), ("0.3", "0.03")})
        self.assertEqual(answer, "60 of 5000 rows, where heuristic_rate = 0.3 and mutation_rate < 0.035")

    def test_a_filter_keeps_the_rows_that_meet_it(self):
        self.open("grid")
        part = self.unfold()
        rows = self.table("grid")
        headline = self.find(".advice > p")[0].text
        third = round(float(rows[2]["extra %"]), 2)
        for text, keeps in {
            f"extra<={third}": lambda row: round(float(row["extra %"]), 2) <= third,
            f"extra % > {third}%": lambda row: round(float(row["extra %"]), 2) > third,
            "neighborhood=7 & cpu<9s": lambda row: row["neighborhood"] == "7",
            "neighborhood = 7": lambda row: row["neighborhood"] == "7",
            "Ruled out=no": lambda row: row["ruled out"] == "no",
            "decoder!=greedy and mut>=.05, heur=0.90": lambda row: row["decoder"] != "greedy"
            and row["mutation_rate"] != "0.01" and row["heuristic_rate"] == "0.9",
            "split neighborhood≤3": lambda row: row["decoder"] == "optimal_split" and row["neighborhood"] == "3",
            headline: lambda row: headline.endswith(name_of(row)),
        }.items():
            shown, answer = self.filter(part, text)
            self.assertEqual([row[:4] for row in shown],
                             [[row[key] for key in KEYS] for row in rows if keeps(row)], answer)
            self.assertTrue(shown, answer)
        self.filter(part, "")
        self.find("input", part)[0].send_keys("neighborhood = 7")
        self.assertEqual(len(self.shown_rows(part)), 12)

    def test_the_recommended_setting_is_found_in_a_column_of_whole_settings(self):
        self.open("grid")
        part = self.unfold("Settings by cost")
        names = [row["setting"] for row in self.table("grid", "ranking")]
        headline = self.find(".advice > p")[0].text
        for text, expected in {headline: [headline[headline.index("decoder="):]], f"setting={names[3]}": names[3:4],
                               "95% interval>0": [row["setting"] for row in self.table("grid", "ranking")
                                                  if round(float(row["95% interval low"] or 0), 12) > 0],
                               "mutation_rate<0.1": [name for name in names if "rate=0.0" in name]}.items():
            self.assertEqual([row[0] for row in self.filter(part, text)[0]], expected)

    def test_a_filter_that_is_not_understood_says_so_and_hides_nothing(self):
        self.open("grid")
        part = self.unfold()
        for text in ["speed<3", "extra<", "extra<two", "extra<0,5", "extra<2ms", "decoder<3", "decoder=gredy", "<3",
                     "m=1", "1<extra<2", "neighborhood=3 or neighborhood=7", "extra=>2", "neighborhood 7",
                     "neighborhood:7", "neighborhood=3,7", "neighborhood=3, 7"]:
            shown, answer = self.filter(part, text)
            self.assertEqual(len(shown), 24, text)
            self.assertIn("not understood", answer, text)

    def test_each_filter_box_has_an_example_that_works(self):
        self.open("grid")
        self.assert_examples_work()

    def test_units_and_intervals_count_as_they_are_shown(self):
        def table_of(cells):
            self.open("grid")
            part = self.unfold()
            self.value("[...arguments[0].querySelector('tbody').rows].forEach((row, i) => [6, 5].forEach((at, j) => {"
                       "  delete row.cells[at].dataset.value;"
                       "  row.cells[at].textContent = arguments[1][i]?.[j] ?? ''; }))", part, cells)
            return part

        part = table_of(ODD_CELLS)
        for text, expected in {"cpu<100ms": [0, 1, 5], "cpu time <= 0.1 s": [0, 1, 2, 5], "cpu>990us": [1, 2, 3, 5],
                               "cpu=4.9ms": [1], "extra>0": [0, 2, 4], "extra<0%": [1], "extra>2 times": [2]}.items():
            self.assertEqual([row[6] for row in self.filter(part, text)[0]], [ODD_CELLS[i][0] for i in expected], text)
        self.assertIn("not understood: give a unit", self.filter(part, "cpu<100")[1])
        self.assertEqual([row[5] for row in self.sort(part, "extra %")[:5]], [ODD_CELLS[i][1] for i in (1, 3, 0, 4, 2)])
        shown, answer = self.filter(table_of([["4.90 ms"], ["100 ms"], ["350 ms"]]), "cpu<100")
        self.assertEqual(([row[6] for row in shown], answer), (["4.90 ms"], "1 of 24 rows, where CPU time < 100 ms"))

    def test_intervals_sort_by_their_lower_ends(self):
        self.open("grid")
        rows = self.table("grid", "ranking")[1:]
        low = {row["setting"]: float(row["95% interval low"]) for row in rows}
        shown = self.sort(self.unfold("Settings by cost"), "95% interval")[:-1]
        self.assertEqual([round(low[row[0]], 2) for row in shown], sorted(round(end, 2) for end in low.values()))

    def test_pointing_at_a_mark_names_it_though_others_are_near(self):
        self.open("grid", width=1024)
        for name in ("grid-parallel", "grid-cost-against-time", "grid-cost-by-mutation_rate"):
            figure, _, to_window = self.figure(name)
            spots = [(at, text) for at, text in self.spots(figure) if len(at) == 2]
            self.assertGreater(len(spots), 1)
            for at, text in spots:
                self.point(*to_window(*at))
                self.assertIn(text, self.tip())
        self.point(0, 0)
        self.assertEqual(self.tip(), "")

    def test_a_line_or_a_cell_answers_with_its_own_values(self):
        self.open("grid")
        figure, _, to_window = self.figure("grid-heat-decoder-mutation_rate")
        for (left, top, right, bottom), text in self.spots(figure):
            self.point(*to_window(0.95 * left + 0.05 * right, 0.05 * top + 0.95 * bottom))
            self.assertEqual(self.tip(), text)
        for name in ("grid-time-to-target", "grid-parallel"):
            figure, _, to_window = self.figure(name)
            lines = [(at, text) for at, text in self.spots(figure) if len(at) > 2 and abs(at[0] - at[2]) > 60]
            self.assertTrue(lines)
            for at, text in lines:
                self.point(*to_window((at[0] + at[2]) / 2, (at[1] + at[3]) / 2))
                self.assertIn(text, self.tip())

    def test_a_tooltip_stands_on_the_marker_that_gnuplot_drew(self):
        self.open("grid")
        _, svg, to_window = self.figure("grid-cost-against-time")
        # The last marker is the legend's.
        marker = to_window(*re.findall(r"<use [^>]*translate\(([\d.]+),([\d.]+)\)", svg)[-2])
        self.point(*marker)
        tip = self.tip()
        row = next(row for row in self.table("grid") if tip.startswith(name_of(row)))
        self.assertAlmostEqual(float(tip.split("\n")[2].split()[-1].rstrip("%")), float(row["extra %"]), delta=0.01)
        for ours, theirs in zip(self.centre(self.find("#ring")[0]), marker):
            self.assertAlmostEqual(ours, theirs, delta=2)

    def test_every_panel_of_a_route_map_tells_its_sites_and_routes(self):
        self.open("hostile")
        figure, svg, to_window = self.figure("hostile-map")
        markers = {(float(x), float(y)) for x, y in re.findall(r"<use [^>]*translate\(([\d.]+),([\d.]+)\)", svg)}
        sites = [(at, text) for at, text in self.spots(figure) if len(at) == 2]
        self.assertGreaterEqual(len(sites), 3 * 15)
        for (x, y), text in sites:
            self.assertLess(min(abs(x - a) + abs(y - b) for a, b in markers), 3, text)
        for at, text in sites[::7]:
            self.point(*to_window(*at))
            self.assertIn(text, self.tip())
        tips = ""
        for at in [at for at, _ in self.spots(figure) if len(at) > 2][:4]:
            self.point(*to_window((at[0] + at[2]) / 2, (at[1] + at[3]) / 2))
            tips += self.tip()
        self.assertRegex(tips, r"route \d from D\d\nlength: [\d.]+ · demand: [\d.]+ · cost: [\d.]+\nretailers: R")

    def test_the_keyboard_reaches_every_mark(self):
        self.open("grid")
        figure = self.figure("grid-ranks")[0]
        texts = [text for _, text in self.spots(figure)]
        self.value("[...document.querySelectorAll('summary')].findLast(one => one.compareDocumentPosition(arguments[0])"
                   " & Node.DOCUMENT_POSITION_FOLLOWING).focus()", figure)
        for _ in self.find("figure"):
            self.press(Keys.TAB)
            if self.value("arguments[0].contains(document.activeElement)", figure):
                break
        for text in texts + texts[:1]:
            self.assertEqual(self.tip(), text)
            self.press(Keys.ARROW_RIGHT)
        self.press(Keys.ESCAPE)
        self.assertEqual(self.tip(), "")

    def test_a_tap_on_a_phone_shows_the_whole_tooltip_and_the_caption_stays(self):
        self.open("grid", **PHONE)
        figure = self.figure("grid-ranks")[0]
        self.value("arguments[0].querySelectorAll('*').forEach(part => { part.scrollLeft = 999; })", figure)
        to_window = self.figure("grid-ranks")[2]
        at, text = self.spots(figure)[0]
        self.tap(*to_window(*at[:2]))
        self.assertIn(text, self.tip())
        self.assertLess(self.box(self.find("img", figure)[0])["left"], 0)
        self.assert_inside(self.box(self.find("figcaption", figure)[0]), self.window)

    def test_hostile_labels_stay_text(self):
        self.open("hostile")
        self.assertEqual(self.browser.title, json.loads(HOSTILE)["title"])
        self.assertEqual(len(self.find("script")), 1)
        self.assertEqual({row[0] for row in self.shown_rows(self.find(".scroll")[0])}, set(LABELS))
        figure, _, to_window = self.figure("hostile-cost-against-time")
        tips = ""
        for at, _ in self.spots(figure):
            self.point(*to_window(*at[:2]))
            tips += self.tip()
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
            text, page = (self.colour(self.find("body")[0], name)[0] for name in ("color", "backgroundColor"))
            self.assertGreater(text - page if (scheme, media) == ("dark", "screen") else page - text, 150)
        box = self.find("input", self.unfold())[0]
        hint = self.colour(box, "color", "::placeholder")
        self.assertGreater(contrast(hint, self.colour(box, "backgroundColor")), 4.5)
        self.figure("grid-parallel")

    def test_print_cuts_no_table_off(self):
        self.open("grid", width=720, media="print")
        self.assertFalse(self.find("nav")[0].is_displayed())
        self.assertLessEqual(self.value("document.documentElement.scrollWidth"), 720)

    def test_print_gives_every_column_of_a_wide_table_under_its_settings_name(self):
        self.open("wide")
        self.unfold("Results by instance")
        text = "".join(self.printed_pages())
        for row in self.table("wide", "instances")[:6]:
            for title, figure in row.items():
                if title.endswith((" best", " mean")):
                    self.assertIn(f"{float(figure):.2f}", text, title)
        for generations in (1, 2, 4, 8, 16, 32, 64, 128):
            self.assertRegex(text, rf"generations={generations}\b.*\n+.*best mean gap % CPU s")

    def test_print_names_the_filter_and_repeats_the_titles(self):
        self.open("large")
        self.filter(self.unfold(), "heuristic=0.3 mutation<=0.08")
        pages = self.printed_pages()
        self.assertIn("160 of 5000 rows, where heuristic_rate = 0.3 and mutation_rate <= 0.08", "".join(pages))
        with_rows = [page for page in pages if re.search(r"^ ?0\.3 [\d.]+ 0\.0\d .* [µm]s", page, re.MULTILINE)]
        self.assertGreater(len(with_rows), 2)
        for page in with_rows:
            self.assertIn("heuristic_rate crossover_rate mutation_rate", page)
