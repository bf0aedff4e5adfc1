// A condition's fitted trends, lifetimes and use of care, and the people who have several conditions.

/** A series' segments, as the points of a line and a note. A segment changes by the same percent each year. */
function fittedTrend(fits, wanted, name = "Fitted trend") {
  const segments = where(fits, { ...wanted, statistic: "apc" }).filter(isShown);
  const points = segments.flatMap(({ first_year, last_year, fitted_first_rate: first, fitted_last_rate: last }) =>
    span(first_year, last_year).map((x) => ({
      x,
      estimate: first * (last / first) ** ((x - first_year) / (last_year - first_year)),
    })),
  );
  const texts = segments.map(
    (row) => `${fullText(row, UNITS.change)} a year from ${period(row.first_year)} to ${period(row.last_year)}`,
  );
  return { points, note: segments.length > 0 && `${name}: ${texts.join("; ")}.` };
}

function lifetimeFigures({ lifetimes, name, who }) {
  const rows = (statistic) => byX(where(lifetimes, { statistic }), "age_from");
  const common = lifetimes.length > 0 && {
    subtitle: `${who}. Rates of ${period(lifetimes[0].year - 2)} to ${period(lifetimes[0].year)}.`,
    xs: distinct(lifetimes, "age_from").sort(ascending),
    xText: String,
    xTitle: "Age",
  };
  if (!common) return [];
  return [
    lineFigure({
      ...common,
      id: "lifetime-risk",
      title: "Lifetime risk of those who are free of it at each age",
      unit: UNITS.percent,
      series: [{ name: "Lifetime risk", style: STYLES[0], rows: rows("lifetime_risk") }],
    }),
    lineFigure({
      ...common,
      id: "health-expectancy",
      title: "Years that anyone can expect to live with it, and without",
      unit: UNITS.years,
      series: statusSeries(name, (status) => rows(`years_${status === "case" ? "with" : "without"}_condition`)),
    }),
  ];
}

function careFigure({ key, own, year, is_standardized, name, who }) {
  const rows = where(own.care, { ...key, is_standardized });
  const series = statusSeries(name, (case_status) => where(rows, { case_status }));
  return intervalFigure({
    id: "use-of-care",
    title: "Visits and days per person",
    subtitle: `${who}, ${period(year)}. Ages ${rows[0]?.age_group}, ${basisName(is_standardized).toLowerCase()}.`,
    items: distinct(rows, "measure").flatMap((measure) =>
      series.flatMap(({ style, rows: ofStatus }, index) =>
        where(ofStatus, { measure }).map((row) => ({
          name: `${label(measure)}, ${index ? "without" : "with"} it`,
          row,
          style,
        })),
      ),
    ),
    itemTitle: "Measure",
    unit: UNITS.perPerson,
    isWide: true,
    notes: [
      rows.some((row) => row.is_clustered) && "The intervals allow for one person having many.",
      rows.some((row) => hasInterval(row) && !row.is_clustered) &&
        "Where the release has no such limits, as the numbers' notes say, the interval is too narrow.",
      !is_standardized && CRUDE_CAUTION,
    ],
  });
}

function severalFigure({ key: { jurisdiction, sex }, is_standardized }) {
  const rows = where(tables.several, { jurisdiction, sex, is_standardized });
  if (!rows.length) return null;
  const counted = rows.at(-1).counted_conditions;
  return lineFigure({
    id: "several-conditions",
    title: "People with two or more of the conditions, by year",
    subtitle: `${jurisdictionName(jurisdiction)}, ${SEXES.get(sex).toLowerCase()}. Ages ${rows[0].age_group}, ${basisText(rows[0])}.`,
    xs: span(...extent(distinct(rows, "year"))),
    xText: period,
    unit: UNITS.prevalence,
    series: distinct(rows, "at_least").map((at_least, index) => ({
      name: `${at_least} or more`,
      style: STYLES[index],
      rows: byX(where(rows, { at_least }), "year"),
    })),
    notes: [counted && `Counted: ${counted.replace(/\w+/g, midSentence)}. Two definitions of one disease count once.`],
  });
}
