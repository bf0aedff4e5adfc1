// A chart with its title, legend, notes and numbers.

const SYMBOLS = {
  circle: "M-0.7,0a0.7,0.7 0 1 0 1.4,0a0.7,0.7 0 1 0 -1.4,0",
  square: "M-0.65,-0.65h1.3v1.3h-1.3Z",
  diamond: "M0,-0.8L0.8,0L0,0.8L-0.8,0Z",
  tile: "M-1,-1h2v2h-2Z",
  line: "M-1.1,0h2.2",
  dashes: "M-1.1,0h0.8M0.3,0h0.8",
};

function legendEntry(text, { color, shape, fill = color }) {
  const symbol = element("path", { d: SYMBOLS[shape], fill, stroke: color, "stroke-width": 0.22 });
  return element(
    "li",
    {},
    element("svg", { width: 14, height: 14, viewBox: "-1.15 -1.15 2.3 2.3", "aria-hidden": true }, symbol),
    text,
  );
}

const unreliableEntry = (rows) =>
  rows.some((row) => row?.is_unreliable) &&
  legendEntry("† Unreliable", { color: QUIET, shape: "circle", fill: "#fff" });
const dashedEntry = (text) => text && legendEntry(text, { color: INK, shape: "dashes" });
const fittedEntry = (isDrawn, text) => isDrawn && legendEntry(text, { color: INK, shape: "line" });

function figure({ id, title, subtitle, legend = [], content, notes = [], warned = [], describe, isWide, kind = "" }) {
  // A figure may be copied out alone, so each one says if it is synthetic.
  const caption = subtitle + (embedded.isSynthetic ? " Synthetic data." : "");
  return element(
    "figure",
    { "data-figure": id, class: isWide ? `${kind} wide` : kind },
    element("figcaption", {}, element("b", {}, title), element("span", {}, caption)),
    legend.some(Boolean) && element("ul", { class: "legend" }, legend),
    content,
    notice(warningLines(warned)),
    note(notes.filter(Boolean).join(" ")),
    describe && numbers(title, describe),
  );
}

const byX = (rows, name) => new Map(rows.map((row) => [row[name], row]));
const notesOf = (rows) =>
  distinct(
    rows.filter((row) => row?.note),
    "note",
  ).join("; ");

function lineFigure({ series, notes = [], ...options }) {
  series = series.filter(({ rows }) => rows.size > 0);
  if (!series.length) return null;
  const { title, xs, xText, unit } = options;
  const rows = series.flatMap((line) => [...line.rows.values()]);
  const rowAt = (line, x) => (line.rows.get(x)?.isJoin ? undefined : line.rows.get(x));
  const named = series.filter((line) => series.length > 1 && line.legend !== null);
  const hasNotes = Boolean(notesOf(rows));
  const isEmpty = !rows.some(isShown);
  const why = rows.some((row) => row.is_suppressed) ? "are hidden to protect privacy" : "could not be computed";
  return figure({
    ...options,
    warned: xs.flatMap((x) => series.map((line) => [xText(x), rowAt(line, x)])),
    legend: isEmpty
      ? []
      : [
          ...named.map((line) => legendEntry(line.legend ?? line.name, line.style)),
          fittedEntry(
            series.some((line) => line.fitted?.length),
            "Fitted trend",
          ),
          unreliableEntry(rows.filter((row) => canPlot(row, unit))),
        ],
    content: isEmpty
      ? element("p", { class: "empty" }, `These figures ${why}.`)
      : chart(
          `Line chart: ${title}. Its numbers follow.`,
          (width) => lineSpec({ ...options, series }, width),
          (width) => (width < 480 ? 250 : 300),
        ),
    notes: [
      ...notes,
      rows.some((row) => isRounded(row, unit)) &&
        `Some figures are rounded for privacy, in steps of up to ${extent(rows.map((row) => row.rounded_to ?? 0))[1]}.`,
      rows.some((row) => isShown(row) && !canPlot(row, unit)) &&
        "A ratio of 0 has no place on this scale and is left out.",
    ],
    describe: () => ({
      head: [options.xTitle ?? "Year", ...series.map((line) => line.name), ...(hasNotes ? ["Note"] : [])],
      words: [series.length + 1],
      rows: xs.map((x) => [
        xText(x),
        ...series.map((line) => (rowAt(line, x) ? fullText(rowAt(line, x), unit) : "–")),
        ...(hasNotes ? [notesOf(series.map((line) => rowAt(line, x)))] : []),
      ]),
    }),
  });
}

/** A line figure over the age groups in its rows. */
function ageFigure({ series, ...options }) {
  const rows = series.flatMap((line) => line.rows);
  const starts = distinct(rows, "age_from").sort(ascending);
  return lineFigure({
    ...options,
    xTitle: "Age",
    xs: starts.map((_, index) => index),
    xText: (index) => one(rows, { age_from: starts[index] }).age_group.replace(" to ", "–"),
    series: series.map((line) => ({
      ...line,
      rows: new Map(line.rows.map((row) => [starts.indexOf(row.age_from), row])),
    })),
  });
}

/** Females beside males where all sexes are chosen, the release has both, and they differ. */
function sexSeries(rows, sex) {
  const [females, males] = ["F", "M"].map((each) =>
    where(rows, { sex: each })
      .filter(isShown)
      .map((row) => row.estimate)
      .join(),
  );
  const apart = sex === "all" && females && males && females !== males;
  if (!apart) return [{ name: SEXES.get(sex), style: STYLES[0], rows: where(rows, { sex }) }];
  return [
    { name: "Females", style: STYLES[1], rows: where(rows, { sex: "F" }) },
    { name: "Males", style: STYLES[0], rows: where(rows, { sex: "M" }) },
    { name: "All sexes", style: BACKDROP, rows: where(rows, { sex: "all" }), isBackdrop: true },
  ];
}

/** An item whose row is null is a divider. */
function intervalFigure({ items, itemTitle, referenceText, rowHeight, ...options }) {
  if (!items.length) return null;
  const listed = items.filter((item) => item.row !== null);
  return figure({
    warned: listed.map(({ name, row }) => [name, row]),
    describe: () => ({
      head: [itemTitle, "Estimate", `${LEVEL} interval`, "Note"],
      words: [3],
      rows: listed.map(({ name, row }) => [
        name,
        estimateText(row, options.unit),
        intervalText(row, options.unit),
        row?.note,
      ]),
    }),
    ...options,
    legend: [
      dashedEntry(referenceText),
      fittedEntry(
        items.some((item) => item.fitted != null),
        "Fitted gradient",
      ),
      unreliableEntry(listed.map((item) => item.row)),
    ],
    content: chart(
      `Interval plot: ${options.title}. Its numbers follow.`,
      (width) => intervalSpec({ ...options, items }, width),
      () => 48 + items.length * (rowHeight ?? (items.length < 8 ? 30 : items.length < 24 ? 21 : 17)),
    ),
  });
}

function tableFigure({ id, title, subtitle, notes, isWide = true, ...content }) {
  return figure({ id, title, subtitle, notes, isWide, content: table({ title, style: "whole", ...content }) });
}
