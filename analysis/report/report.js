// Adds sorting and filtering to the tables, and tooltips to the figures. The page is whole without it.

const fewestRowsToFilter = 11;
const longestExample = 28;

// Any row above these has the headings of groups of columns.
function headersOf(table) {
  return [...table.tHead.lastElementChild.cells];
}

function makeSortable(table) {
  const headers = headersOf(table);
  headers.forEach((header, column) => {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => {
      const isRising = header.ariaSort !== "ascending";
      for (const other of headers) other.ariaSort = null;
      header.ariaSort = isRising ? "ascending" : "descending";
      sortRows(table.tBodies[0], column, isRising ? 1 : -1);
      table.dispatchEvent(new Event("rowschange"));
    });
  });
}

// A filter that keeps the first row, and is short enough for the box if any is.
function exampleFor(headers, row) {
  const examples = headers.map((header, i) => `${titleOf(header)}=${row.cells[i].textContent.trim()}`)
    .filter((example) => !example.endsWith("=") && !example.startsWith("="));
  return examples.find((example) => example.length <= longestExample) ?? examples[0];
}

function makeFilterable(table) {
  const rows = [...table.tBodies[0].rows];
  const headers = headersOf(table);
  const bar = Object.assign(document.createElement("p"), { className: "filter" });
  const input = addTo(bar, "input", {
    type: "search",
    ariaLabel: "Filter the rows",
    autocapitalize: "off",
    spellcheck: false,
    placeholder: `Filter, as in ${exampleFor(headers, rows[0])}`,
  });
  const outcome = addTo(bar, "output");
  let columns;
  input.addEventListener("input", () => {
    columns ??= columnsOf(headers, rows);
    const advice = [...document.querySelectorAll(".advice")].map((part) => part.textContent).join(" ");
    let tests = [];
    let problem = "";
    try {
      refuseLeftOut(input.value, table.dataset.leftOut ?? "");
      tests = testsOf(input.value, columns, advice);
    } catch (error) {
      if (!(error instanceof NotUnderstood)) throw error;
      problem = error instanceof LeftOut ? error.message : `Filter not understood: ${error.message}. All rows are shown.`;
      if (error instanceof LeftOut) tests = [{ keeps: () => false }];
    }
    rows.forEach((row, i) => { row.hidden = !tests.every((test) => test.keeps(i)); });
    const count = `${rows.filter((row) => !row.hidden).length} of ${"leftOut" in table.dataset ? "the first " : ""}${rows.length} rows`;
    const foot = table.tFoot ? ". The summary at the foot is not filtered." : "";
    outcome.value = problem || (tests.length > 0 ? `${count}, where ${tests.map((test) => test.words).join(" and ")}${foot}` : "");
    input.ariaInvalid = problem !== "";
    table.dispatchEvent(new Event("rowschange"));
  });
  table.parentElement.before(bar);
}

// A figure is one stop for the Tab key, and the arrow keys go through its marks.
function addTooltips(picture) {
  const image = picture.querySelector("img");
  const marks = [...picture.querySelectorAll("[data-at]")]
    .map((spot) => ({ points: pointsIn(spot.dataset.at), isBox: "box" in spot.dataset, texts: [spot.textContent] }));
  if (marks.length === 0) return;
  const placing = () => ({ scale: image.getBoundingClientRect().width / image.getAttribute("width"), left: 0, top: 0 });
  const describe = makePointable(picture, { marks, placing, reach: 40 });
  Object.assign(picture, { tabIndex: 0, role: "application", ariaLabel: `${image.alt} The left and right arrow keys go through its marks.` });
  let current = 0;
  picture.addEventListener("focus", () => picture.matches(":focus-visible") && describe(marks[current]));
  picture.addEventListener("keydown", (event) => {
    const next = { ArrowRight: current + 1, ArrowLeft: current - 1, Home: 0, End: -1 }[event.key];
    if (next === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    current = (next + marks.length) % marks.length;
    describe(marks[current]);
  });
}

// A table that is too wide for paper prints in parts, with its rows as they are sorted and filtered.
function divideForPaper() {
  for (const part of document.querySelectorAll("table.part")) part.remove();
  for (const table of document.querySelectorAll("table[data-parts]")) {
    table.classList.add("divided");
    for (const numbers of table.dataset.parts.split(",")) {
      const part = table.parentElement.appendChild(table.cloneNode(true));
      part.className = "part";
      delete part.dataset.parts;
      for (const row of part.rows) {
        [...row.cells].forEach((cell, i) => numbers.split(" ").includes(cell.dataset.first ?? `${i}`) || cell.remove());
      }
    }
  }
}

// A link to a verdict opens its evidence.
function openTarget() {
  document.querySelector(":target details")?.setAttribute("open", "");
}

for (const table of document.querySelectorAll(".scroll table")) {
  const rowCount = table.tBodies[0].rows.length;
  if (rowCount > 1) makeSortable(table);
  if (rowCount >= fewestRowsToFilter) makeFilterable(table);
}
document.querySelectorAll(".picture").forEach(addTooltips);
addEventListener("beforeprint", divideForPaper);
if (matchMedia("print").matches) divideForPaper();
addEventListener("hashchange", openTarget);
addEventListener("load", openTarget);
