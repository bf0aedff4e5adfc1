// Comparisons of places: a map where there are boundaries, and a ranking.

// ColorBrewer's YlGnBu, which reads the same to colorblind eyes and in gray.
const MAP_COLORS = ["#ffffcc", "#c7e9b4", "#7fcdbb", "#41b6c4", "#1d91c0", "#225ea8", "#0c2c84"];
const DARK_COLORS = MAP_COLORS.slice(-2);
const HIDDEN_FILL = "#b4b9bf";
const LABELED_PLACES = 40;
const EXTREMES = 10;

function ringOf(steps) {
  const ring = [[steps[0], steps[1]]];
  for (let index = 2; index < steps.length; index += 2) {
    const [x, y] = ring.at(-1);
    ring.push([x + steps[index], y + steps[index + 1]]);
  }
  return ring;
}

const maps = new Map(
  embedded.maps.map(({ geography, areas, frames }) => [
    geography,
    { outlines: new Map(areas.map(([area, rings]) => [area, rings.map(ringOf)])), frames },
  ]),
);

/** Round breaks at equal steps. The end classes are open, so that a few outliers do not take all the colors. */
function colorClasses(rows, unit) {
  const values = rows
    .filter(isShown)
    .map((row) => row.estimate)
    .sort(ascending);
  const [low, high] = [0.03, 0.97].map((share) => values[Math.round(share * (values.length - 1))] ?? 0);
  const power = Math.floor(Math.log10((high - low) / MAP_COLORS.length || 1));
  const breaksAt = (step) =>
    span(Math.floor(low / step) + 1, Math.ceil(high / step) - 1).map((multiple) => +(multiple * step).toPrecision(10));
  const step = [1, 1.5, 2, 2.5, 4, 5, 10, 20]
    .map((size) => Math.max(size * 10 ** power, 1e-4))
    .find((size) => breaksAt(size).length < MAP_COLORS.length);
  const breaks = high > low ? breaksAt(step) : [];
  const decimals = span(0, 3).find((digits) => breaks.every((limit) => +limit.toFixed(digits) === limit)) ?? 4;
  const text = (value) => fixed(value, decimals);
  const color = (index) =>
    MAP_COLORS[breaks.length ? Math.round((index * (MAP_COLORS.length - 1)) / breaks.length) : 3];
  const name = (index) => {
    if (!breaks.length) return "All shown areas";
    if (index === 0) return `Under ${text(breaks[0])}${unit.suffix}`;
    if (index === breaks.length) return `${text(breaks.at(-1))}${unit.suffix} or more`;
    return `${text(breaks[index - 1])} to ${text(breaks[index])}`;
  };
  return {
    colorOf: (value) => color(breaks.filter((limit) => value >= limit).length),
    legend: values.length
      ? span(0, breaks.length).map((index) =>
          legendEntry(name(index), { shape: "tile", color: "#8b96a1", fill: color(index) }),
        )
      : [],
  };
}

/** The centroid of an area's largest ring, and that ring's size. */
function labelPlace(rings) {
  const places = rings.map((ring) => {
    let [twiceArea, x, y] = [0, 0, 0];
    ring.forEach(([x0, y0], index) => {
      const [x1, y1] = ring[(index + 1) % ring.length];
      const cross = x0 * y1 - x1 * y0;
      [twiceArea, x, y] = [twiceArea + cross, x + (x0 + x1) * cross, y + (y0 + y1) * cross];
    });
    return { x: x / (3 * twiceArea), y: y / (3 * twiceArea), side: Math.sqrt(Math.abs(twiceArea) / 2) };
  });
  return places.reduce((largest, place) => (place.side > largest.side ? place : largest));
}

function mapFigure({ id, title, subtitle, items, unit, map, scaleRows, isWhole, describe, warned }) {
  const drawn = items.filter(({ row }) => map.outlines.has(row.area));
  const { colorOf, legend } = colorClasses(scaleRows, unit);
  const feature = (rings, more) => ({ type: "Feature", geometry: { type: "Polygon", coordinates: rings }, ...more });
  const features = drawn.map(({ name, row }) =>
    feature(map.outlines.get(row.area), {
      fill: isShown(row) ? colorOf(row.estimate) : row.is_suppressed ? HIDDEN_FILL : "#fff",
      isUnreliable: Boolean(row.is_unreliable),
      tip: tipText(name, row, unit),
    }),
  );
  const frames = (isWhole ? map.frames : []).map(([left, top, right, bottom]) =>
    feature([
      [
        [left, top],
        [right, top],
        [right, bottom],
        [left, bottom],
        [left, top],
      ],
    ]),
  );
  const points = [...features, ...frames].flatMap((each) => each.geometry.coordinates.flat());
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => extent(points.map((point) => point[axis])));
  const isCrowded = drawn.length > 300;
  const height = (width) =>
    Math.round(
      Math.max(
        120,
        Math.min(isCrowded ? 760 : drawn.length > 15 ? 540 : 360, (width * (bottom - top)) / (right - left || 1)),
      ),
    );
  const spec = (width) => {
    const scale = Math.min((width - 6) / (right - left || 1), (height(width) - 6) / (bottom - top || 1));
    const translate = [(width - scale * (left + right)) / 2, (height(width) - scale * (top + bottom)) / 2];
    const border = {
      stroke: "#3d4a57",
      strokeOpacity: 0.55,
      strokeWidth: isCrowded ? width / 5000 : 0.7,
      strokeJoin: "round",
    };
    const ranks = drawn
      .filter((item) => item.rank)
      .map(({ rank, row }) => ({
        rank,
        ...labelPlace(map.outlines.get(row.area)),
        color: DARK_COLORS.includes(colorOf(row.estimate)) ? "#fff" : INK,
      }))
      .filter(({ side }) => side * scale > 15);
    return {
      padding: 0,
      autosize: "none",
      projection: { type: "identity", scale, translate },
      layer: layers(
        layer("frames", frames, { type: "geoshape", fill: null, stroke: "#c3cbd3" }, {}),
        layer("areas", features, { type: "geoshape", ...border }, { fill: literal("fill"), ...TIP }),
        layer("unreliable", where(features, { isUnreliable: true }), { type: "geoshape", fill: "url(#hatch)" }, TIP),
        layer(
          "ranks",
          ranks,
          { type: "text", fontSize: 12, fontWeight: "bold" },
          { longitude: { field: "x" }, latitude: { field: "y" }, text: { field: "rank" }, color: literal("color") },
        ),
      ),
    };
  };
  const has = (test) => drawn.some(({ row }) => test(row));
  const hatched = legendEntry("† Unreliable", { shape: "tile", color: "#8b96a1", fill: "#fff" });
  hatched.firstChild.append(element("path", { d: "M-1,0L0,-1M-1,1L1,-1M0,1L1,0", stroke: INK, "stroke-width": 0.15 }));
  return figure({
    id: `${id}-map`,
    title,
    subtitle,
    describe,
    warned,
    isWide: isCrowded,
    kind: "map",
    legend: [
      ...legend,
      has((row) => row.is_unreliable) && hatched,
      has((row) => row.is_suppressed) && legendEntry("Hidden", { shape: "tile", color: "#8b96a1", fill: HIDDEN_FILL }),
      has((row) => !isShown(row) && !row.is_suppressed) &&
        legendEntry("Not available", { shape: "tile", color: "#8b96a1", fill: "#fff" }),
    ],
    content: chart(`Map: ${title}. Its numbers follow.`, spec, height),
    notes: [
      drawn.some((item) => item.rank) && "The numbers are ranks, from the highest.",
      frames.length > 0 && "Outlying areas are in boxes, each at its own scale.",
      drawn.length < items.length &&
        `Not on the map, for want of an outline: ${plural(items.length - drawn.length, "area")}.`,
    ],
  });
}

/** `items` are { name, row, style }. `scaleRows` set the map's colors, so that maps which share them can be compared. */
function placeFigures({
  id,
  subject,
  noun,
  subtitle,
  items,
  unit,
  overall,
  overallName = "Overall",
  geography,
  scaleRows,
  isWhole = true,
  warned = items.map(({ name, row }) => [name, row]),
}) {
  const value = ({ row }) => (isShown(row) ? row.estimate : -1);
  items = [...items].sort((a, b) => value(b) - value(a));
  const shown = items.filter(({ row }) => isShown(row));
  const describe = () => ({
    head: ["Name", "Estimate", `${LEVEL} interval`, "Cases", "Note"],
    words: [4],
    rows: items.map(({ name, row }) => [
      name,
      estimateText(row, unit),
      intervalText(row, unit),
      estimateText({ ...casesOf(row), rounded_to: null }, UNITS.people),
      row.note,
    ]),
  });
  const common = {
    subtitle,
    unit,
    describe,
    warned,
    reference: isShown(overall) ? overall.estimate : null,
    referenceText: isShown(overall) && `${overallName}: ${estimateText(overall, unit)}`,
  };
  const caution = "Where intervals overlap, the order may be chance.";
  const map = maps.get(geography);
  const figures = [];
  if (map && items.some(({ row }) => map.outlines.has(row.area))) {
    // The ranking doubles as the map's key.
    if (items.length <= LABELED_PLACES)
      items = items.map((item, index) => (isShown(item.row) ? { ...item, rank: index + 1 } : item));
    scaleRows ??= items.map(({ row }) => row);
    figures.push(mapFigure({ ...common, id, title: `${subject} by ${noun}`, items, map, scaleRows, isWhole }));
  }
  if (items.length <= LABELED_PLACES) {
    const keyed = items.map((item) => (item.rank ? { ...item, name: `${item.rank}. ${item.name}` } : item));
    return [
      ...figures,
      intervalFigure({
        ...common,
        id: `${id}-ranking`,
        title: `${subject}: ${noun}s ranked`,
        items: keyed,
        notes: [caution],
      }),
    ];
  }
  const between = shown.length - 2 * EXTREMES;
  const extremes =
    between > 0
      ? [...shown.slice(0, EXTREMES), { name: `… ${fixed(between, 0)} more …`, row: null }, ...shown.slice(-EXTREMES)]
      : shown;
  const unranked =
    shown.length < items.length &&
    `Hidden or not available, and so not ranked: ${plural(items.length - shown.length, noun)}.`;
  const title = `${subject}: all ${plural(shown.length, noun)} ranked`;
  return [
    ...figures,
    intervalFigure({
      ...common,
      id: `${id}-extremes`,
      title: `${subject}: the highest and lowest ${noun}s`,
      items: extremes,
      notes: [caution],
    }),
    figure({
      ...common,
      id: `${id}-ranking`,
      title,
      notes: [unranked],
      isWide: figures.length === 1 && !figures[0].classList.contains("wide"),
      legend: [dashedEntry(common.referenceText), unreliableEntry(shown.map(({ row }) => row))],
      content:
        shown.length > 0 &&
        chart(
          `Interval plot: ${title}. Its numbers follow.`,
          () => rankSpec({ ...common, items }),
          (width) => (width < 480 || width > 800 ? 300 : 489),
        ),
    }),
  ];
}

/** Studies with a map come first. */
const studySelector = (totals) => ({
  name: "study",
  title: "Study",
  options: () =>
    labeled(
      distinct(
        [...totals].sort((a, b) => maps.has(b.geography) - maps.has(a.geography)),
        "study",
      ),
    ),
});

/** The selector of a survey method's places: all areas, the regions, or one region's areas. */
const placesSelector = (rows) => ({
  name: "places",
  title: "Places",
  isOptional: true,
  options: ({ study }) => {
    const regions = where(rows, { study, level: "region" });
    const names = new Map(regions.map((row) => [row.area, row.area_name]));
    return [
      ["areas", "All areas"],
      ...(names.size ? [["regions", "Regions"]] : []),
      ...[...names].map(([code, name]) => [`in ${code}`, `Areas in ${name}`]),
    ];
  },
});

function chosenPlaces(rows, places) {
  const region = places.startsWith("in ") ? { region: places.slice(3) } : {};
  return where(rows, { level: places === "regions" ? "region" : "area", ...region });
}

/** Names one of `rows`, with its region where the name alone would not place it: most states have a Washington County. */
function namer(rows) {
  const names = distinct(rows, "area_name");
  const needsRegion =
    distinct(rows, "region").length > 1 && (names.length < rows.length || rows.length > LABELED_PLACES);
  return ({ area_name: name, region }) =>
    needsRegion && region && !name.endsWith(region) ? `${name}, ${region}` : name;
}

function surveyPlaceFigures({ rows, places, geography, ...options }) {
  const chosen = chosenPlaces(rows, places);
  const name = namer(chosen);
  const region = places.startsWith("in ") && one(rows, { level: "region", area: places.slice(3) });
  return placeFigures({
    ...options,
    warned: [[null, options.overall]],
    ...(region && { overall: region, overallName: region.area_name }),
    noun: places === "regions" ? "region" : "area",
    subtitle: options.subtitle + (region ? ` Areas in ${region.area_name}.` : ""),
    geography: places === "regions" ? null : geography,
    isWhole: places === "areas",
    items: chosen.map((row) => ({ name: name(row), row })),
  });
}

function rangeSentence(rows, unit) {
  const shown = rows.filter(isShown).sort((a, b) => a.estimate - b.estimate);
  if (shown.length < 2) return null;
  const name = namer(rows);
  const at = (row) => `${estimateText(row, unit)} in ${name(row)}`;
  return `ranges from ${at(shown[0])} to ${at(shown.at(-1))}.`;
}
