// Reads a table's cells as a person does: "4.9 ms" is a time, and "+1% to +3%" is an interval.
"use strict";

// Each unit gives a number in the base unit of its kind. A change of "3 times" is one of 200%.
const units = new Map([
  ["", { kind: "plain", toBase: (number) => number }],
  ["%", { kind: "share", toBase: (number) => number }],
  ["times", { kind: "share", toBase: (number) => 100 * (number - 1) }],
  ...Object.entries({ µs: 1e-6, μs: 1e-6, us: 1e-6, ms: 1e-3, s: 1, sec: 1, seconds: 1, min: 60, h: 3600 })
    .map(([name, seconds]) => [name, { kind: "time", toBase: (number) => number * seconds }]),
]);
const numberPattern = String.raw`[-+]?(?:(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|inf)`;
const unitPattern = [...units.keys()].filter(Boolean).join("|");
const shownQuantity = new RegExp(`^(${numberPattern})(?:%? to (${numberPattern}))? ?(${unitPattern})?(?= |$)`);

// Rounded, so that 100 ms equals 0.1 s.
function inBaseUnit(digits, unit) {
  return Number(units.get(unit).toBase(Number(digits.replace("inf", "Infinity"))).toPrecision(14));
}

// The ends of an interval, or a number as both ends. Undefined for words. `exact` is the number of a
// cell whose text is more than a number, such as "<0.0001".
function quantityIn(text, exact) {
  const plain = text.replace(/(?<=\d),(?=\d{3}.* times$)/g, "");
  const [all, low, high = low, unit = ""] = plain.match(shownQuantity) ?? [];
  if (all === plain || (all && exact !== undefined)) return { low: inBaseUnit(low, unit), high: inBaseUnit(high, unit), unit };
  return exact === undefined ? undefined : { low: Number(exact), high: Number(exact), unit: "" };
}

const collator = new Intl.Collator("en", { numeric: true });

// Numbers come before text and empty cells in both directions. Intervals go by their lower ends.
function sortRows(body, column, direction) {
  const keyed = [...body.rows].map((row) => {
    const { textContent: text, dataset: { value: exact } } = row.cells[column];
    const quantity = quantityIn(text, exact);
    return { row, text, isText: !quantity, low: Number(exact ?? quantity?.low), high: quantity?.high };
  });
  keyed.sort((a, b) => a.isText - b.isText ||
    direction * (a.isText ? collator.compare(a.text, b.text) : a.low - b.low || a.high - b.high));
  body.replaceChildren();
  for (const { row } of keyed) body.append(row);
}
