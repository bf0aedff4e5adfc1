// Vega-Lite specifications, and their drawing. Users' text is only ever a value in them, never a field or an expression.

// Okabe and Ito's colors. Each series has its own shape too, for gray print.
const STYLES = [
  { color: "#0072b2", shape: "circle" },
  { color: "#d55e00", shape: "square" },
  { color: "#009e73", shape: "diamond" },
];
const BACKDROP = { color: "#737f8b", shape: "diamond" };
const INK = "#1b2733";
const QUIET = "#566472";
const CROSS = "M-1,-0.7L-0.7,-1L0,-0.3L0.7,-1L1,-0.7L0.3,0L1,0.7L0.7,1L0,0.3L-0.7,1L-1,0.7L-0.3,0Z";
const LANE_HEIGHT = 13;

const THEME = {
  font: getComputedStyle(document.body).fontFamily,
  background: null,
  aria: false,
  view: { stroke: null },
  axis: {
    labelColor: QUIET,
    labelFontSize: 12,
    titleColor: QUIET,
    titleFontSize: 12,
    titleFontWeight: "normal",
    gridColor: "#e8ecf0",
    domainColor: "#aab4be",
    tickColor: "#aab4be",
    titlePadding: 8,
    labelSeparation: 6,
  },
  axisY: { domain: false, ticks: false, labelPadding: 6 },
};

const quantity = (field, more) => ({ field, type: "quantitative", ...more });
const literal = (field) => ({ field, type: "nominal", scale: null });
const layer = (name, values, mark, encoding) => values.length > 0 && { name, data: { values }, mark, encoding };
const layers = (...all) => all.flat().filter(Boolean);
const DASHED = { type: "rule", color: INK, strokeDash: [4, 3] };
const FITTED = { type: "line", color: INK, strokeWidth: 1.3, clip: true };
const referenceLayer = (estimate, encoding) => estimate != null && layer("reference", [{ estimate }], DASHED, encoding);
const TIP = { tooltip: { field: "tip" } };
const POINT = { stroke: literal("color"), fill: literal("fill"), shape: literal("shape"), ...TIP };

const markOf = (row, style, tip) => ({
  ...style,
  fill: row.is_unreliable ? "#fff" : style.color,
  estimate: row.estimate,
  lower: row.ci_lower,
  upper: row.ci_upper,
  tip,
});

const canPlot = (row, unit) => isShown(row) && !(unit.isLog && row.estimate <= 0);

/** One wild interval must not flatten everything else, so it may run off the chart. */
function valueScale(marks, unit, reference) {
  const estimates = [...marks.map((mark) => mark.estimate), reference].filter((value) => value != null);
  const [least, most] = estimates.length ? extent(estimates) : [1, 1];
  const limits = [least, most, ...marks.flatMap((mark) => [mark.lower, mark.upper])].filter((value) => value != null);
  const [low, high] = extent(limits);
  if (!unit.isLog) return { domain: [0, Math.min(high, 1.6 * most || high) || 1], nice: 5 };
  return { type: "log", domain: [Math.max(low, least / 3) / 1.1, Math.min(high, most * 3) * 1.1], nice: false };
}

function valueAxis(scale, unit) {
  const axis = { title: unit.axis, tickCount: 5, format: ",~f" };
  if (!unit.isLog) return axis;
  const [low, high] = scale.domain;
  const steps = high / low > 300 ? [1] : high / low > 15 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  const values = span(-6, 6).flatMap((power) => steps.map((step) => step * 10 ** power));
  return {
    ...axis,
    format: ",~g",
    tickCount: 20,
    labelOverlap: "greedy",
    values: values.filter((value) => value >= low && value <= high),
  };
}

/** Lines with bands. A line stops at a hidden or missing value, and a cross above the plot marks a hidden one. */
function lineSpec({ series, xs, xText, xTitle, unit, reference }, width) {
  const points = [];
  const hidden = [];
  const fitted = series.flatMap((line, segment) => (line.fitted ?? []).map((point) => ({ ...point, segment })));
  let segment = 0;
  series.forEach(({ name, style, rows, isBackdrop, isForecast, skipsGaps }, order) => {
    const ownXs = xs.filter((x) => rows.has(x) || !skipsGaps);
    for (const x of ownXs) {
      const row = rows.get(x);
      const tip = tipText(`${name}, ${xText(x)}`, row, unit);
      if (row?.is_suppressed) hidden.push({ x, order, color: style.color, tip });
      if (canPlot(row, unit))
        points.push({ ...markOf(row, style, tip), x, segment, isBackdrop, isForecast, isJoin: row.isJoin });
      else segment++;
    }
    segment++;
  });
  const banded = points.filter((point) => !point.isBackdrop && point.lower != null && point.upper != null);
  const isAlone = (point) => where(banded, { segment: point.segment }).length === 1;
  const lanes = distinct(hidden, "order");
  const scale = valueScale(
    points.map((point) => (point.isBackdrop ? { estimate: point.estimate } : point)),
    unit,
    reference,
  );
  const longest = Math.max(...xs.map((x) => xText(x).length));
  const every = Math.ceil((xs.length * (longest * 6.6 + 12)) / (width - 60));
  const x = quantity("x", {
    scale: { domain: [xs[0], xs.at(-1)], padding: Math.max(14, longest * 3), nice: false, zero: false },
    axis: {
      title: xTitle ?? null,
      grid: false,
      labelFlush: false,
      labelOverlap: "greedy",
      values: xs.filter((_, index) => (xs.length - 1 - index) % every === 0),
      labelExpr: "names[indexof(places, datum.value)]",
    },
  });
  const y = (field) => quantity(field, { scale, axis: valueAxis(scale, unit) });
  const path = { x, color: literal("color"), detail: { field: "segment" } };
  const range = { ...path, y: y("lower"), y2: { field: "upper" } };
  const line = { type: "line", strokeWidth: 2 };
  return {
    params: [
      { name: "places", value: xs },
      { name: "names", value: xs.map(xText) },
    ],
    layer: layers(
      // The axes stand even when every value is hidden.
      layer("frame", [{ x: xs[0], estimate: scale.domain[0] }], { type: "point", opacity: 0 }, { x, y: y("estimate") }),
      layer(
        "bands",
        banded.filter((point) => !isAlone(point)),
        { type: "area", opacity: 0.16, clip: true },
        range,
      ),
      layer("whiskers", banded.filter(isAlone), { type: "rule", opacity: 0.3, strokeWidth: 5, clip: true }, range),
      referenceLayer(reference, { y: y("estimate") }),
      layer(
        "backdrop",
        points.filter((point) => point.isBackdrop),
        { ...line, strokeWidth: 1.2 },
        { ...path, y: y("estimate") },
      ),
      layer(
        "lines",
        points.filter((point) => !point.isBackdrop && !point.isForecast),
        line,
        { ...path, y: y("estimate") },
      ),
      layer(
        "forecast",
        points.filter((point) => !point.isBackdrop && point.isForecast),
        { ...line, strokeDash: [5, 3] },
        { ...path, y: y("estimate") },
      ),
      layer("fitted", fitted, FITTED, { x, y: y("estimate"), detail: { field: "segment" } }),
      layer(
        "estimates",
        points.filter((point) => !point.isJoin).reverse(),
        { type: "point", opacity: 1, strokeWidth: 1.5 },
        { x, y: y("estimate"), ...POINT, size: { condition: { test: "datum.isBackdrop", value: 16 }, value: 42 } },
      ),
      // A strip of their own keeps the crosses from being read as high values.
      lanes.length > 0 && [
        layer(
          "strip",
          [{}],
          {
            type: "rect",
            color: "#eef1f4",
            cornerRadius: 3,
            x: 0,
            x2: "width",
            y: -10,
            y2: -16 - LANE_HEIGHT * lanes.length,
          },
          {},
        ),
        layer(
          "stripTitle",
          [{}],
          {
            type: "text",
            text: "Hidden",
            align: "right",
            color: QUIET,
            fontSize: 11,
            x: -4,
            y: -13 - (LANE_HEIGHT * lanes.length) / 2,
          },
          {},
        ),
      ],
      lanes.map((order, lane) =>
        layer(
          `hidden${lane}`,
          where(hidden, { order }),
          { type: "point", shape: CROSS, size: 80, opacity: 1, strokeWidth: 0, y: -13 - LANE_HEIGHT * (lane + 0.5) },
          { x, fill: literal("color"), ...TIP },
        ),
      ),
    ),
  };
}

/** One labeled row per estimate, with its interval and its value. */
function intervalSpec({ items, unit, reference }, width) {
  const marks = items.map(({ name, row, fitted, style = STYLES[0] }, position) => ({
    ...markOf(row ?? {}, style, tipText(name, row, unit)),
    fitted,
    position,
    isPlotted: canPlot(row, unit),
    text: row === null ? "" : width < 480 ? estimateText(row, unit) : fullText(row, unit),
  }));
  const plotted = where(marks, { isPlotted: true });
  const scale = valueScale(plotted, unit, reference);
  // Points, unlike bars, need no zero.
  if (!unit.isLog && plotted.length > 1) {
    const [least] = extent([...plotted.map((mark) => mark.lower ?? mark.estimate), reference ?? Infinity]);
    if (least < scale.domain[1]) scale.domain[0] = least;
  }
  const x = (field) => quantity(field, { scale, axis: valueAxis(scale, unit) });
  const y = {
    field: "position",
    type: "ordinal",
    scale: { domain: marks.map((mark) => mark.position) },
    axis: {
      title: null,
      labelExpr: "names[datum.value]",
      labelLimit: 0.44 * width,
      labelColor: { expr: `dividers[datum.value] ? "${QUIET}" : "${INK}"` },
      labelFontStyle: { expr: 'dividers[datum.value] ? "italic" : "normal"' },
    },
  };
  return {
    params: [
      { name: "names", value: items.map((item) => item.name) },
      { name: "dividers", value: items.map((item) => item.row === null) },
    ],
    layer: layers(
      referenceLayer(reference, { x: x("estimate") }),
      layer(
        "fitted",
        marks.filter((mark) => mark.fitted != null),
        FITTED,
        { y, x: x("fitted"), order: { field: "position" } },
      ),
      layer(
        "whiskers",
        plotted.filter((mark) => mark.lower != null && mark.upper != null),
        { type: "rule", strokeWidth: 2, opacity: 0.55, clip: true },
        { y, x: x("lower"), x2: { field: "upper" }, color: literal("color") },
      ),
      layer(
        "estimates",
        plotted,
        { type: "point", size: 56, opacity: 1, strokeWidth: 1.5 },
        { y, x: x("estimate"), ...POINT },
      ),
      layer(
        "values",
        marks,
        { type: "text", align: "left", x: "width", dx: 12, fontSize: 12, color: QUIET },
        { y, text: { field: "text" }, ...TIP },
      ),
    ),
  };
}

/** Too many estimates to label, in order of rank. */
function rankSpec({ items, unit, reference }) {
  const marks = items
    .filter((item) => isShown(item.row))
    .map(({ name, row }, index) => ({ ...markOf(row, STYLES[0], tipText(name, row, unit)), rank: index + 1 }));
  const scale = valueScale(marks, unit, reference);
  const x = quantity("rank", {
    scale: { domain: [0, marks.length + 1], nice: false },
    axis: { title: "Rank, from the highest", grid: false, tickCount: 5 },
  });
  const y = (field) => quantity(field, { scale, axis: valueAxis(scale, unit) });
  return {
    layer: layers(
      layer(
        "whiskers",
        marks,
        { type: "rule", color: "#a9cfe6", clip: true },
        { x, y: y("lower"), y2: { field: "upper" } },
      ),
      layer(
        "estimates",
        marks,
        { type: "point", size: marks.length > 300 ? 8 : 20, opacity: 1, strokeWidth: 0.8 },
        { x, y: y("estimate"), ...POINT },
      ),
      referenceLayer(reference, { y: y("estimate") }),
    ),
  };
}

/** `guides` are dashed lines from (x, y) to (x2, y2), and `curves` the points of lines, each named by its `curve`. */
function scatterSpec({ marks, x, y, guides, curves = [], size = 32 }) {
  const channel = (field, { title, domain, format }) =>
    quantity(field, {
      scale: { domain, nice: false, zero: false },
      axis: { title, tickCount: 5, format: format ?? ",~f" },
    });
  const position = { x: channel("x", x), y: channel("y", y) };
  const isCrowded = marks.length > 300;
  return {
    layer: layers(
      layer("guides", guides, DASHED, { ...position, x2: { field: "x2" }, y2: { field: "y2" } }),
      layer("curves", curves, { ...FITTED, color: QUIET }, { ...position, detail: { field: "curve" } }),
      layer(
        "estimates",
        marks,
        { type: "point", size: isCrowded ? 10 : size, opacity: isCrowded ? 0.45 : 0.75, strokeWidth: 1 },
        { ...position, ...POINT },
      ),
    ),
  };
}

const charts = new Set();
let isDrawing = false;

/** `spec` and `height` are functions of the width. The chart is drawn once it is on the page. */
function chart(description, spec, height) {
  // Vega gives its own element a role and a label that say nothing.
  const node = element("div", { class: "drawing", "aria-hidden": true });
  charts.add({ node, spec, height });
  return element("div", { class: "chart", role: "img", "aria-label": description }, node);
}

/** Draws each chart that is new or has changed width, and lets the page respond in between. */
async function drawCharts() {
  for (const entry of charts) {
    // The room is held at once, so that the page does not jump.
    if (entry.node.isConnected) entry.node.style.minHeight = `${entry.height(entry.node.clientWidth)}px`;
    else if (charts.delete(entry)) entry.result?.finalize();
  }
  if (isDrawing) return;
  isDrawing = true;
  document.querySelector("main").setAttribute("aria-busy", "true");
  const isStale = ({ node, width }) => node.clientWidth > 0 && node.clientWidth !== width;
  const distance = ({ node }) => Math.abs(node.getBoundingClientRect().top - innerHeight / 3);
  for (let entry; (entry = [...charts].filter(isStale).sort((a, b) => distance(a) - distance(b))[0]);) {
    await draw(entry);
    await new Promise((resume) => setTimeout(resume));
  }
  isDrawing = false;
  document.querySelector("main").setAttribute("aria-busy", "false");
}

async function draw(entry) {
  const width = (entry.width = entry.node.clientWidth);
  entry.result?.finalize();
  try {
    const size = { width, height: entry.height(width), padding: 2, autosize: { type: "fit", contains: "padding" } };
    // `ast` interprets expressions, which the page's content security policy would not let Vega compile.
    const options = { renderer: "svg", mode: "vega-lite", actions: false, ast: true, defaultStyle: false, tooltip };
    entry.result = await vegaEmbed(entry.node, { ...size, config: THEME, ...entry.spec(width) }, options);
  } catch (error) {
    entry.node.replaceChildren(note("This chart could not be drawn. Its figures are in release.duckdb."));
    console.error(error);
  }
}
