// Each breakdown's part of a condition: its subgroups beside their jurisdiction, their gradient and a funnel plot.

const UNKNOWN = "unknown";
const subgroups = new Map(
  distinct(tables.subgroups, "breakdown").map((name) => [
    name,
    byX(where(tables.subgroups, { breakdown: name }), "subgroup"),
  ]),
);
const jointZ = new Map(embedded.jointZ);
const nounOf = (breakdown) => (maps.has(breakdown) ? "area" : "group");
const rankOf = ({ breakdown, subgroup }) => (subgroup === UNKNOWN ? null : subgroups.get(breakdown)?.get(subgroup)?.rank);

function subgroupName({ breakdown, subgroup }) {
  const name = subgroups.get(breakdown)?.get(subgroup)?.name ?? subgroup;
  return name === UNKNOWN ? "Unknown" : name;
}

/** Says so where a total's subgroups are those of only some jurisdictions. */
const partText = ({ jurisdiction, covered }, before, after) =>
  jurisdiction === "all" && covered < embedded.jurisdictions.length
    ? `${before}${covered} of the ${embedded.jurisdictions.length} jurisdictions${after}`
    : "";

// What was chosen for a breakdown outlasts a change of condition.
const subgroupChoices = new Map([...subgroups.keys()].map((breakdown) => [breakdown, {}]));

function breakdownPart(view, breakdown, index) {
  const rows = where(view.own.subgroup_rates, { ...view.key, breakdown });
  const measures = Object.entries(MEASURE_TEXTS).filter(([measure]) => one(rows, { measure }));
  const selector = { name: "measure", title: "Measure", isOptional: true, options: () => measures };
  const content = ({ measure }) => subgroupFigures(view, breakdown, index, measure, rows);
  return [
    heading(`By ${midSentence(breakdown)}`),
    element("div", { class: "part" }, chooser(`groups${index}`, [selector], content, subgroupChoices.get(breakdown))),
  ];
}

function subgroupFigures({ key, own, trends, is_standardized, who }, breakdown, index, measure, all) {
  const crude = byX(where(all, { measure, is_standardized: 0 }), "subgroup");
  const chosen = where(all, { measure, is_standardized });
  const rows = chosen.length ? chosen : [...crude.values()];
  const [{ year, age_group, covered, is_standardized: basis }] = rows;
  const items = rows.map((row) => ({
    name: subgroupName(row),
    row: { ...row, area: row.subgroup, cases: crude.get(row.subgroup)?.cases },
  }));
  const when = `${who}, ${period(year)}.${partText(rows[0], " Only ", ".")} Ages ${age_group}`;
  const common = {
    id: `groups${index}`,
    subject: MEASURE_TEXTS[measure],
    subtitle: `${when}, ${basisText(rows[0])}.${perText(measure)}`,
    unit: unitOf(measure),
    // A total of other jurisdictions than the subgroups' would be no fair mark.
    overall: one(trends, { measure, year, is_standardized: basis, jurisdiction_count: covered }),
    overallName: jurisdictionName(key.jurisdiction),
  };
  const indexes = where(own.inequality, { ...key, breakdown, measure });
  const hasGradient = items.some(({ row }) => rankOf(row) != null) && items.length <= LABELED_PLACES;
  const unknown = items.find(({ row }) => row.subgroup === UNKNOWN);
  const places = items.filter((item) => item !== unknown);
  const figures = [
    ...(places.length && (maps.has(breakdown) || !hasGradient)
      ? placeFigures({ ...common, items: places, noun: nounOf(breakdown), geography: breakdown })
      : []),
    hasGradient && gradientFigure(common, items, basis && one(indexes, { statistic: "slope_index" }), all),
  ].filter(Boolean);
  const halves = figures.filter((node) => !node.classList.contains("wide")).length;
  const compared = where(own.comparisons, { ...key, breakdown, measure });
  return [
    inequalityCards(indexes, measure),
    grid(...figures, funnelFigure({ ...common, subtitle: `${when}.`, isWide: halves % 2 === 0 }, compared)),
    note(
      unknown &&
        !hasGradient &&
        `People of unknown ${midSentence(breakdown)} are not ranked. Their rate: ${fullText(unknown.row, common.unit)}.`,
    ),
  ];
}

function inequalityCards(indexes, measure) {
  const of = (statistic) => one(indexes, { statistic });
  const isPrevalence = measure === "prevalence";
  return (
    indexes.length > 0 &&
    cards(
      card(
        "Slope index",
        of("slope_index"),
        UNITS.plain,
        `The best-off end less the most disadvantaged, ${isPrevalence ? "in percentage points" : "per 1,000"}`,
      ),
      card("Relative index", of("relative_index"), UNITS.index, "The best-off end over the most disadvantaged"),
      card(
        isPrevalence ? "Excess cases" : "Excess new cases",
        of("excess_cases"),
        UNITS.people,
        "Beyond those at the best-off group's rates",
      ),
    )
  );
}

/** The slope index's line, which passes through the mean rate, at the middle of each rank's share of the people. */
function fittedRates(ranked, slope, all) {
  const people = byX(where(all, { measure: "prevalence", is_standardized: 1 }), "subgroup");
  const size = ({ row }) => people.get(row.subgroup)?.people;
  if (!isShown(slope) || !ranked.every((item) => isShown(item.row) && size(item) > 0)) return new Map();
  const sum = (items, value = () => 1) => items.reduce((total, item) => total + size(item) * value(item), 0);
  const mean = sum(ranked, ({ row }) => row.estimate) / sum(ranked);
  const place = ({ row }) => sum(ranked, (other) => Math.sign(rankOf(row) - rankOf(other.row)) / 2) / sum(ranked);
  return new Map(ranked.map((item) => [item, mean + slope.estimate * place(item)]));
}

function gradientFigure({ id, subject, overall, overallName, ...options }, items, slope, all) {
  const ranked = items.filter(({ row }) => rankOf(row) != null).sort((a, b) => rankOf(a.row) - rankOf(b.row));
  const fitted = fittedRates(ranked, slope, all);
  return intervalFigure({
    ...options,
    id: `${id}-gradient`,
    title: `${subject}, from the most disadvantaged to the best-off`,
    items: [
      ...ranked.map((item) => ({ ...item, fitted: fitted.get(item) })),
      ...items.filter((item) => !ranked.includes(item)).map((item) => ({ ...item, style: BACKDROP })),
    ],
    itemTitle: "Name",
    reference: isShown(overall) ? overall.estimate : null,
    referenceText: isShown(overall) && `${overallName}: ${estimateText(overall, options.unit)}`,
    rowHeight: ranked.length < 8 ? 42 : undefined,
  });
}

const VERDICTS = new Map([
  ["high", { text: "High", style: STYLES[1] }],
  ["low", { text: "Low", style: STYLES[0] }],
  ["neither", { text: "Neither", style: BACKDROP }],
]);

/** Where Byar's limit of a count just reaches the expected one, which is how the release judges a subgroup. */
function funnelLimits(z, least, most) {
  const limit = (count, sign) => count * (1 - 1 / (9 * count) + (sign * z) / Math.sqrt(9 * count)) ** 3;
  const [first, last] = [Math.max(least - 2 * z * Math.sqrt(least) - z * z, 0), most + 2 * z * Math.sqrt(most) + z * z];
  const counts = span(0, 120).map((step) => first + (last - first) * (step / 120) ** 2);
  return counts
    .flatMap((count) => [
      { curve: "high", count, x: limit(count, -1) },
      { curve: "low", count, x: limit(count + 1, 1) },
    ])
    .filter(({ x }) => x > 0)
    .map(({ curve, count, x }) => ({ curve, x, y: count / x }));
}

function funnelFigure({ id, subject, subtitle, isWide }, rows) {
  const shown = rows.filter((row) => isShown(row) && VERDICTS.has(row.comparison));
  if (shown.length < 2) return null;
  const marks = shown.map((row) => ({
    ...markOf(row, VERDICTS.get(row.comparison).style, tipText(subgroupName(row), row, UNITS.index)),
    x: row.expected,
    y: row.estimate,
  }));
  const [least, most] = extent(shown.map((row) => row.expected));
  const right = 1.1 * most;
  const curves = funnelLimits(jointZ.get(shown[0].subgroup_count), least / 4, right);
  const near = curves.filter(({ x }) => x >= least && x <= right);
  const [low, high] = extent([...marks, ...near].map(({ y }) => y));
  const title = `${subject}: which differ by more than chance`;
  return figure({
    id: `${id}-funnel`,
    title,
    subtitle: `${subtitle} Cases against those expected at the jurisdiction's rates by sex and age.`,
    isWide,
    warned: rows.map((row) => [subgroupName(row), row]),
    legend: [
      ...[...VERDICTS].map(([comparison, { text, style }]) => one(shown, { comparison }) && legendEntry(text, style)),
      legendEntry(`${LEVEL} limits, for all ${shown[0].subgroup_count} together`, { color: QUIET, shape: "line" }),
      unreliableEntry(shown),
    ],
    content: chart(
      `Funnel plot: ${title}. Its numbers follow.`,
      () =>
        scatterSpec({
          marks,
          size: marks.length > LABELED_PLACES ? 32 : 60,
          curves,
          guides: [{ x: 0, y: 1, x2: right, y2: 1 }],
          x: { title: "Expected cases", domain: [0, right] },
          y: { title: "Observed over expected", domain: [Math.max(0, Math.min(low, 1) - 0.1), Math.max(high, 1) + 0.1] },
        }),
      (width) => (width < 480 ? 250 : 300),
    ),
    notes: [
      "A difference does not say what causes it.",
      shown.length < rows.length && `Hidden or not available, and so not drawn: ${fixed(rows.length - shown.length, 0)}.`,
    ],
    describe: () => ({
      head: ["Name", "Observed", "Expected", "Ratio", "Against the jurisdiction"],
      words: [4],
      rows: rows.map((row) => [
        subgroupName(row),
        fixed(row.observed, 0),
        fixed(row.expected, 0),
        fullText(row, UNITS.index),
        VERDICTS.get(row.comparison)?.text,
      ]),
    }),
  });
}
