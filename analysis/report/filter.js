// Turns a filter such as "ruled out=no cpu<100ms" into tests of rows. docs/pages.md has the rules.

class NotUnderstood extends Error {}
class LeftOut extends NotUnderstood {}

const comparisons = {
  "<": (cell, limit) => cell.high < limit,
  "<=": (cell, limit) => cell.high <= limit,
  ">": (cell, limit) => cell.low > limit,
  ">=": (cell, limit) => cell.low >= limit,
  "=": (cell, limit) => cell.low === limit && cell.high === limit,
};
const signPattern = /<=|>=|!=|==|[<>=≤≥≠]/;
const usualSigns = { "==": "=", "≤": "<=", "≥": ">=", "≠": "!=" };
const typedQuantity = new RegExp(`^(${numberPattern}) ?(${unitPattern})?(?= |,(?!\\d)|$)(?! ?[<>=!])`);

function folded(text) {
  return text.toLowerCase().replace(/\s+/g, " ").replaceAll("−", "-").trim();
}

// A cell answers to its whole text, to each stop of "A > B", and to each part of "eea, grid=5".
function valuesIn(text) {
  return [...new Set([text, ...text.split(text.includes("=") ? ", " : " > ")])];
}

// A column has a list of values for each row. Its spellings lead from folded text to the text shown.
function columnOf(title, isNumeric, valuesByRow) {
  const spellings = new Map();
  const rows = valuesByRow.map((values) => values.map(({ text, exact }) => {
    const key = folded(text);
    if (key) spellings.set(key, text);
    return { key, quantity: quantityIn(text, exact) };
  }));
  return { title, name: folded(title), isNumeric, rows, spellings };
}

function titleOf(header) {
  return header.dataset.title ?? header.textContent;
}

// The table's own columns, and one more for each key that cells such as "eea, grid=5" name.
function columnsOf(headers, rows) {
  const columns = headers.map((header, i) => columnOf(titleOf(header), header.matches(".number"), rows.map((row) => {
    const { textContent, dataset } = row.cells[i];
    return valuesIn(textContent).map((text) => ({ text, exact: dataset.value }));
  })));
  const keys = new Map();
  rows.forEach((row, i) => {
    for (const cell of row.cells) {
      for (const [, key, text] of cell.textContent.matchAll(/(?:^| )([\w.]+)=([^\s,]+)/g)) {
        if (!keys.has(key)) keys.set(key, rows.map(() => []));
        keys.get(key)[i].push({ text });
      }
    }
  });
  for (const [key, values] of keys) {
    if (!columns.some(({ name }) => name === folded(key))) columns.push(columnOf(key, true, values));
  }
  return columns;
}

// Tries the whole title, its first words, its first letters, and then a later word. Of "extra cost" and
// "extra cost at equal time", "extra" means the first.
function columnNamed(typed, columns) {
  const ways = [(name) => name === typed, (name) => name.startsWith(`${typed} `), (name) => name.startsWith(typed),
    (name) => name.includes(` ${typed}`)];
  for (const fits of ways) {
    const [first, ...others] = columns.filter(({ name }) => fits(name)).sort((a, b) => a.name.length - b.name.length);
    if (!first) continue;
    if (others.every(({ name }) => name.startsWith(`${first.name} `))) return first;
    throw new NotUnderstood(`“${typed}” could be ${[first, ...others].map(({ title }) => `“${title}”`).join(" or ")}`);
  }
}

// The longest value of the column with which the text starts, in quotes or not.
function valueAtStart(text, column) {
  for (let end = text.length; end > 0; --end) {
    if (end < text.length && !" ,".includes(text[end])) continue;
    const typed = text.slice(0, end);
    const key = [typed, typed.replace(/^(["'])(.*)\1$/, "$2")].find((one) => column.spellings.has(one));
    if (key) return { key, length: end };
  }
}

// A number without a unit has the one that the column shows, in its cells or at the end of its title.
function numberTest(column, sign, digits, typedUnit) {
  const quantities = column.rows.flat().map(({ quantity }) => quantity).filter(Boolean);
  if (quantities.length === 0) throw new NotUnderstood(`“${column.title}” holds no numbers`);
  const unitsOf = (some) => [...new Set(some.map(({ unit }) => unit))].filter(Boolean);
  const withoutZeros = unitsOf(quantities.filter(({ low, high }) => low || high));
  const shown = withoutZeros.length > 0 ? withoutZeros : unitsOf(quantities);
  if (!typedUnit && shown.length > 1 && Number(digits) !== 0)
    throw new NotUnderstood(`give a unit, as in ${shown.map((unit) => `${digits} ${unit}`).join(" or ")}`);
  const titleUnit = shown.length > 0 ? "" : column.name.match(/[ _(](%|ms|s|seconds)\)?$/)?.[1] ?? "";
  const own = shown.includes("%") ? "%" : shown[0] ?? titleUnit;
  const unit = typedUnit ?? own;
  if (units.get(unit).kind !== units.get(own).kind) throw new NotUnderstood(`“${column.title}” is not in ${unit}`);
  const limit = inBaseUnit(`${inBaseUnit(digits, unit) / inBaseUnit("1", titleUnit)}`, "");
  return {
    fits: ({ quantity }) => quantity && comparisons[sign](quantity, limit),
    value: unit === "%" ? `${digits}%` : `${digits} ${unit}`.trim(),
  };
}

// Reads the value after a column's name and a sign.
function readCondition(column, sign, text) {
  const isEquality = sign === "=" || sign === "!=";
  const known = isEquality && valueAtStart(text, column);
  const number = text.match(typedQuantity);
  let test;
  if (known && !(number && column.isNumeric && number[0].length >= known.length)) {
    test = { fits: ({ key }) => key === known.key, value: column.spellings.get(known.key), length: known.length };
  } else if (number && (column.isNumeric || !isEquality)) {
    test = { ...numberTest(column, isEquality ? "=" : sign, number[1], number[2]), length: number[0].length };
  } else if (isEquality && text) {
    const near = [...column.spellings.keys()].find((key) => key.includes(text));
    throw new NotUnderstood(`no row has “${text}” under “${column.title}”${near ? `; one has “${column.spellings.get(near)}”` : ""}`);
  } else {
    throw new NotUnderstood(`“${column.title} ${sign}” needs ${isEquality ? "a value" : "a number, such as 0.5"}`);
  }
  const rest = text.slice(test.length);
  if (sign === "=" && valueAtStart(rest.replace(/^ ?, ?/, ""), column) && !signPattern.test(rest))
    throw new NotUnderstood(`“${column.title} =” takes one value; != excludes another`);
  return {
    keeps: (row) => column.rows[row].some(test.fits) !== (sign === "!="),
    words: `${column.title} ${sign} ${test.value}`,
    rest,
  };
}

// Words that are a whole value, such as R5, do not also find R50. Any other word may be part of one.
function readWords(text, columns) {
  const inAnyCell = (fits) => (row) => columns.some(({ rows }) => rows[row].some(fits));
  const [whole] = columns.map((column) => ({ column, ...valueAtStart(text, column) }))
    .filter(({ key }) => key).sort((a, b) => b.length - a.length);
  if (whole) {
    return {
      keeps: inAnyCell(({ key }) => key === whole.key),
      words: `a value is “${whole.column.spellings.get(whole.key)}”`,
      rest: text.slice(whole.length),
    };
  }
  const [word] = text.match(/^[^ ,]+/);
  if (word === "or" || word === "not") throw new NotUnderstood(`there is no “${word}”; a row must meet every condition, and != excludes`);
  const fits = ({ key }) => key.includes(word);
  if (!columns.some(({ rows }) => rows.some((values) => values.some(fits))))
    throw new NotUnderstood(`no cell has “${word}”; a condition looks like “${columns.at(-1).title}=VALUE”`);
  return { keeps: inAnyCell(fits), words: `a cell contains “${word}”`, rest: text.slice(word.length) };
}

function readTest(text, columns) {
  // A title may itself hold a sign, as "grid=5 mean" does.
  const signs = [...text.matchAll(new RegExp(signPattern, "g"))].map((match) => ({
    name: text.slice(0, match.index).trim(),
    sign: usualSigns[match[0]] ?? match[0],
    value: text.slice(match.index + match[0].length).trim(),
  }));
  const found = signs.findLast((one) => columns.some(({ name }) => name === one.name)) ?? signs[0];
  const column = found?.name && columnNamed(found.name, columns);
  if (column) return readCondition(column, found.sign, found.value);
  if (found && !/[ ,]/.test(found.name) && !columns.some((one) => valueAtStart(text, one)))
    throw new NotUnderstood(found.name ? `no column is called “${found.name}”` : `“${found.sign}” needs a column before it`);
  return readWords(text, columns);
}

// `names` has a line for each name that only the rows beyond a page's limit have.
function refuseLeftOut(filter, names) {
  const words = ` ${folded(filter).replace(/[=,"']/g, " ")} `;
  const name = names.split("\n").find((one) => one && words.includes(` ${folded(one).replace(/[=,"']/g, " ")} `));
  if (name) throw new LeftOut(`“${name}” is among the rows that this page leaves out.`);
}

// Each test has `keeps(row number)`, and `words` that say how it was read. `advice` is the page's own
// recommendation: its opening, as in "Use eea with", may be pasted too, though no column holds it.
function testsOf(filter, columns, advice) {
  let rest = folded(filter);
  const opening = [/^.+? with /, /^use /].map((pattern) => rest.match(pattern)?.[0])
    .find((words) => words && ` ${folded(advice)}`.includes(` ${words}`));
  rest = rest.slice(opening?.length);
  const tests = [];
  while ((rest = rest.replace(/^(?:[ ,&]|and )+/, ""))) {
    tests.push(readTest(rest, columns));
    rest = tests.at(-1).rest;
  }
  return tests;
}
