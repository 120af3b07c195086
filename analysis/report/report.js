// Adds sorting and filtering to the tables. The page is whole without it.
"use strict";

const fewestRowsToFilter = 11;
const collator = new Intl.Collator("en", { numeric: true });

function numberIn(cell) {
  return cell.textContent === "" ? NaN : Number(cell.dataset.value ?? cell.textContent);
}

// Numbers come before text and empty cells in both directions.
function sortRows(body, column, direction) {
  const keyed = [...body.rows].map((row) => {
    const cell = row.cells[column];
    return { row, number: numberIn(cell), text: cell.textContent };
  });
  keyed.sort((a, b) => {
    const kinds = Number.isNaN(a.number) - Number.isNaN(b.number);
    return kinds || direction * (Number.isNaN(a.number) ? collator.compare(a.text, b.text) : a.number - b.number);
  });
  body.replaceChildren();
  for (const { row } of keyed) body.append(row);
}

function makeSortable(table) {
  const headers = [...table.tHead.rows[0].cells];
  headers.forEach((header, column) => {
    const button = document.createElement("button");
    button.append(...header.childNodes);
    header.append(button);
    button.addEventListener("click", () => {
      const isRising = header.ariaSort !== "ascending";
      for (const other of headers) other.ariaSort = null;
      header.ariaSort = isRising ? "ascending" : "descending";
      sortRows(table.tBodies[0], column, isRising ? 1 : -1);
    });
  });
}

// A word such as grid=5 or "extra<2" tests one column, named by the start of its title. Any other
// word must occur somewhere in the row.
function testFor(word, titles) {
  const [, name, sign, wanted] = word.match(/^(.+?)([=<>])(.+)$/) ?? [];
  const column = titles.includes(name) ? titles.indexOf(name) : titles.findIndex((title) => title.startsWith(name));
  if (name === undefined || column < 0) {
    return (row) => [...row.cells].some((cell) => cell.textContent.toLowerCase().includes(word));
  }
  return (row) => {
    const cell = row.cells[column];
    if (sign === "<") return numberIn(cell) < Number(wanted);
    if (sign === ">") return numberIn(cell) > Number(wanted);
    return cell.textContent.toLowerCase() === wanted || numberIn(cell) === Number(wanted);
  };
}

function makeFilterable(table) {
  const rows = [...table.tBodies[0].rows];
  const titles = [...table.tHead.rows[0].cells].map((cell) => cell.textContent.toLowerCase());
  const input = Object.assign(document.createElement("input"), {
    type: "search",
    ariaLabel: "Filter the rows",
    placeholder: `Filter, as in ${titles[0].split(" ")[0]}=${rows[0].cells[0].textContent.split(" ")[0]}`,
  });
  const count = document.createElement("output");
  input.addEventListener("input", () => {
    const tests = input.value.toLowerCase().split(/\s+/).filter(Boolean).map((word) => testFor(word, titles));
    for (const row of rows) row.hidden = !tests.every((test) => test(row));
    count.value = tests.length > 0 ? `${rows.filter((row) => !row.hidden).length} of ${rows.length} rows` : "";
  });
  const bar = Object.assign(document.createElement("p"), { className: "filter" });
  bar.append(input, count);
  table.parentElement.before(bar);
}

for (const table of document.querySelectorAll(".scroll table")) {
  const rowCount = table.tBodies[0].rows.length;
  if (rowCount > 1) makeSortable(table);
  if (rowCount >= fewestRowsToFilter) makeFilterable(table);
}
