// The release's slices, as page.py embedded them.

const embedded = JSON.parse(document.getElementById("data").textContent);
const settings = new Map(embedded.settings);

function unpack(columns) {
  const rows = [];
  for (const [name, { values, runs }] of Object.entries(columns)) {
    let index = 0;
    values.forEach((value, position) => {
      for (let left = runs ? runs[position] : 1; left > 0; left--) (rows[index++] ??= {})[name] = value;
    });
  }
  return rows;
}

const unpackAll = (all) => Object.fromEntries(Object.entries(all).map(([name, columns]) => [name, unpack(columns)]));
const tables = unpackAll(embedded.tables);

const conditions = new Map(embedded.conditions);
let unpacked = {};

/** One condition's slices. Only the last is kept, since there can be dozens. */
function tablesOf(condition) {
  if (unpacked.condition !== condition) unpacked = { condition, tables: unpackAll(conditions.get(condition)) };
  return unpacked.tables;
}

function where(rows, wanted) {
  const tests = Object.entries(wanted);
  return rows.filter((row) => tests.every(([name, value]) => row[name] === value));
}

const one = (rows, wanted) => where(rows, wanted)[0];
const distinct = (rows, name) => [...new Set(rows.map((row) => row[name]))];
const ascending = (a, b) => a - b;
const span = (first, last) => Array.from({ length: last - first + 1 }, (_, index) => first + index);
const extent = (values) => [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
const isShown = (row) => Boolean(row) && !row.is_suppressed && row.estimate != null;
const hasInterval = (row) => isShown(row) && row.ci_lower != null && row.ci_upper != null;

/** A row's count of cases, in the shape of an estimate. */
const casesOf = (row) =>
  row && {
    ...row,
    estimate: row.cases,
    ci_lower: row.cases_lower,
    ci_upper: row.cases_upper,
    is_suppressed: row.is_suppressed && row.cases == null,
  };
