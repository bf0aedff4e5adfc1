// Names and numbers as the page prints them. wording.py words the summary's numbers alike.

const labels = new Map(embedded.labels);
const label = (name) => labels.get(name) ?? name;
/** For the middle of a sentence: "heart failure", but "COPD", and a user's own capitals as they are. */
const midSentence = (name) =>
  label(name) === name ? name : label(name).replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());

const SEXES = new Map([
  ["all", "All sexes"],
  ["F", "Females"],
  ["M", "Males"],
  ["X", "Other or unknown sex"],
]);
const LEVEL = `${+(100 * settings.get("confidence_level")).toFixed(4)}%`;

const formats = span(0, 4).map(
  (decimals) => new Intl.NumberFormat("en-US", { minimumFractionDigits: decimals, maximumFractionDigits: decimals }),
);
const fixed = (value, decimals) =>
  value == null
    ? "–"
    : formats[decimals]
        .format(value)
        .replace(/^-(?=[0.]*$)/, "")
        .replace("-", "−");
const signed = (value, decimals) => (value > 0 ? "+" : "") + fixed(value, decimals);
const plural = (count, noun) => `${fixed(count, 0)} ${noun}${count === 1 ? "" : "s"}`;
const pValue = (value) => (value != null && value < 0.001 ? "< 0.001" : fixed(value, 3));

const period = (year) =>
  (settings.get("year_start_month") ?? "1") === "1" ? `${year}` : `${year}–${String(year + 1).slice(-2)}`;

const rateDecimals = (size) => (size >= 1 || size === 0 ? 1 : size >= 0.1 ? 2 : 3);
const PERCENT = { suffix: "%", axis: "Percent", decimals: rateDecimals };
const UNITS = {
  prevalence: PERCENT,
  percent: PERCENT,
  wholePercent: { ...PERCENT, decimals: () => 0 },
  change: { ...PERCENT, decimals: () => 1 },
  perThousand: { suffix: "", axis: "Per 1,000", decimals: rateDecimals },
  ratio: { suffix: "×", axis: "Ratio (log scale)", decimals: rateDecimals, isLog: true },
  index: { suffix: "×", axis: "Ratio", decimals: () => 2 },
  plain: { suffix: "", axis: "", decimals: rateDecimals },
  perPerson: { suffix: "", axis: "Per person in the year", decimals: (size) => (size >= 10 ? 1 : 2) },
  years: { suffix: "", axis: "Years", decimals: () => 1 },
  people: { suffix: "", axis: "People", decimals: () => 0 },
  fraction: { suffix: "", axis: "Fraction", decimals: () => 3 },
};
const unitOf = (measure) => (measure === "prevalence" ? UNITS.prevalence : UNITS.perThousand);

/** Rounding finer than the digits shown changes nothing that the reader sees. */
const isRounded = (row, unit) => isShown(row) && row.rounded_to > 1.5 * 10 ** -unit.decimals(Math.abs(row.estimate));

function estimateText(row, unit) {
  if (row?.is_suppressed) return "Hidden";
  if (!isShown(row)) return "Not available";
  const decimals = unit.decimals(Math.abs(row.estimate));
  const number = fixed(row.estimate, row.rounded_to >= 1 && row.estimate % 1 === 0 ? 0 : decimals);
  const about = isRounded(row, unit) ? "about " : "";
  return (row.text ?? about + number + unit.suffix) + (row.is_unreliable ? "†" : "");
}

function intervalText(row, unit) {
  if (!hasInterval(row)) return "";
  const decimals = unit.decimals(Math.abs(row.estimate));
  return `${fixed(row.ci_lower, decimals)} to ${fixed(row.ci_upper, decimals)}`;
}

const fullText = (row, unit) => estimateText(row, unit) + (hasInterval(row) ? ` (${intervalText(row, unit)})` : "");

const tipText = (heading, row, unit) =>
  [heading, fullText(row, unit), row?.is_unreliable && "† Unreliable", row?.note].filter(Boolean).join("\n");

const basisName = (isStandardized) => (isStandardized ? "Age-standardized" : "Crude");
const basisText = (row) => (row.is_standardized ? `age-standardized to ${label(row.standard_population)}` : "crude");

const sentence = (text) => text[0].toUpperCase() + text.slice(1) + (text.endsWith(".") ? "" : ".");

/** A line for each warning on these [name, row] pairs. One that touches only some of them says which. */
function warningLines(pairs, column = "warning") {
  const present = pairs.filter(([, row]) => row);
  const touched = new Map();
  for (const [name, row] of present)
    for (const text of row[column]?.split("; ") ?? []) touched.set(text, (touched.get(text) ?? new Set()).add(name));
  const names = new Set(present.map(([name]) => name));
  return [...touched].map(([text, some]) =>
    some.size < names.size ? `${[...some].join(", ")}: ${sentence(text)}` : sentence(text),
  );
}
