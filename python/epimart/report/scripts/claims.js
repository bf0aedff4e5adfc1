// The section on health records.

const { jurisdictions } = embedded;

function jurisdictionName(name) {
  if (name !== "all") return name;
  return jurisdictions.length === 1 && jurisdictions[0] !== "main" ? jurisdictions[0] : "All jurisdictions";
}

const placeName = (name) => jurisdictionName(name).replace(/^All jurisdictions$/, "all jurisdictions");

const CLAIMS_SELECTORS = [
  {
    name: "condition",
    title: "Condition",
    options: () => labeled([...conditions.keys()].sort((a, b) => (b === "diabetes") - (a === "diabetes"))),
  },
  {
    name: "jurisdiction",
    title: "Jurisdiction",
    options: ({ condition }) => {
      const present = distinct(tablesOf(condition).trends, "jurisdiction");
      const names = jurisdictions.length > 1 ? jurisdictions.filter((name) => present.includes(name)) : [];
      return ["all", ...names].map((name) => [name, jurisdictionName(name)]);
    },
  },
  {
    name: "sex",
    title: "Sex",
    options: ({ condition, jurisdiction }) => {
      const present = distinct(where(tablesOf(condition).trends, { jurisdiction }), "sex");
      return [...SEXES].filter(([sex]) => present.includes(sex));
    },
  },
  BASIS,
];

function claimsSection({ condition, jurisdiction, sex, is_standardized }) {
  const key = { condition, jurisdiction, sex };
  const own = tablesOf(condition);
  const everywhere = where(own.trends, { sex });
  const trends = where(everywhere, { jurisdiction });
  const years = span(...extent(distinct(trends, "year")));
  const view = {
    key,
    own,
    everywhere,
    trends,
    years,
    is_standardized,
    year: years.at(-1),
    name: midSentence(condition),
    who: `${label(condition)}, ${placeName(jurisdiction)}${sex === "all" ? "" : `, ${SEXES.get(sex).toLowerCase()}`}`,
    ratios: where(own.ratios, { ...key, is_standardized }),
    life: where(own.life, key),
    fits: where(own.fits, key),
    lifetimes: where(own.lifetimes, key),
    breakdowns: distinct(where(own.subgroup_rates, key), "breakdown"),
    // A forecast is rounded to the nearest 100.
    forecasts: where(own.forecasts, key).map((row) => (row.estimate === 0 ? { ...row, text: "under 50" } : row)),
  };
  const titled = (title, ...grids) => grids.some(Boolean) && [heading(title), grids];
  const measures = ["prevalence", "incidence"];
  return [
    heading(`${view.who}, ${period(view.year)}`),
    claimsHeadlines(view),
    titled("Over time", grid(...measures.map((measure) => trendFigure(view, measure)))),
    titled("By age", grid(...measures.map((measure) => claimsAgeFigure(view, measure)))),
    jurisdictions.length > 1 &&
      titled("By jurisdiction", grid(...measures.flatMap((measure) => jurisdictionFigures(view, measure)))),
    view.breakdowns.map((breakdown, index) => breakdownPart(view, breakdown, index)),
    titled(
      "Compared with people who do not have it",
      grid(ratioFigure(view), lifeFigure(view), mortalityFigure(view), deathRatioFigure(view), careFigure(view)),
    ),
    titled("Over a lifetime", grid(...lifetimeFigures(view))),
    titled("Looking ahead", grid(forecastFigure(view))),
    titled("Several conditions at once", grid(severalFigure(view))),
    titled("How well the records find cases", ...validationCards(view)),
  ];
}

const mainScenario = (rows) =>
  (one(rows, { scenario: "main" }) ?? one(rows, { scenario: "medium" }) ?? rows[0])?.scenario;

function claimsHeadlines(view) {
  const { key, own, trends, year, is_standardized, ratios, life, lifetimes, forecasts } = view;
  const latest = (measure, basis) => one(trends, { measure, year, is_standardized: basis });
  const [prevalence, incidence] = [latest("prevalence", 0), latest("incidence", 0)];
  const chosen = latest("prevalence", is_standardized);
  const deaths = one(ratios, { measure: "mortality" });
  const cases = youngest(where(life, { case_status: "case" }), (row) => row.lost != null);
  const others = one(life, { case_status: "non_case", age_from: cases?.age_from });
  const lost = cases &&
    others && {
      age_from: cases.age_from,
      warning: cases.warning ?? others.warning,
      estimate: cases.lost,
      ci_lower: cases.lost_lower,
      ci_upper: cases.lost_upper,
      rounded_to: cases.rounded_to ?? others.rounded_to,
      is_suppressed: cases.is_suppressed || others.is_suppressed,
      is_unreliable: cases.is_unreliable || others.is_unreliable,
    };
  const scenario = mainScenario(forecasts);
  const forecast = where(forecasts, { scenario }).at(-1);
  const risk = youngest(where(lifetimes, { statistic: "lifetime_risk" }));
  const perYears = one(own.person_time, key);
  const basis = basisName(is_standardized);
  return [
    openingSentences(view, lost, risk),
    notice(
      warningLines([
        ["Prevalence", chosen],
        ["New cases", incidence],
        ["Death rate ratio", deaths],
        ["Years of life lost", cases],
        ["Forecast", forecast],
      ]),
    ),
    cards(
      card("People with it", casesOf(prevalence), UNITS.people, `Ages ${prevalence?.age_group}`),
      card("Prevalence", chosen, UNITS.prevalence, basis),
      card(
        "New cases",
        casesOf(incidence),
        UNITS.people,
        [
          isShown(incidence) && `${estimateText(incidence, UNITS.perThousand)} per 1,000 at risk, crude`,
          isShown(perYears) && `; ${estimateText(perYears, UNITS.perThousand)} per 1,000 person-years`,
        ],
      ),
      card(
        "Death rate ratio",
        deaths,
        UNITS.ratio,
        `Against others; ages ${deaths?.age_group}, ${basis.toLowerCase()}`,
      ),
      card("Years of life lost", lost, UNITS.years, `At age ${cases?.age_from}, against others`),
      forecast &&
        card(
          `Forecast, ${period(forecast.year)}`,
          forecast,
          UNITS.people,
          scenario === "main" ? "People with it" : `People with it; scenario: ${midSentence(scenario)}`,
        ),
    ),
    definitionNote(view),
  ];
}

/** The total sums whichever jurisdictions supplied a measure, and a change in those is not a change in health. */
function coverageNote(rows) {
  const counts = distinct(where(rows, { jurisdiction: "all" }), "jurisdiction_count").sort(ascending);
  if (!counts.length || counts[0] >= jurisdictions.length) return null;
  if (counts.length === 1) return `The total covers ${counts[0]} of the ${jurisdictions.length} jurisdictions.`;
  return `The total covers from ${counts[0]} to ${counts.at(-1)} jurisdictions, depending on the year, so not all years are comparable.`;
}

const MEASURE_TEXTS = { prevalence: "Prevalence", incidence: "Incidence" };
const perText = (measure) => (measure === "incidence" ? " New cases per 1,000 at risk." : "");

function trendFigure({ key, everywhere, fits, years, is_standardized, who }, measure) {
  const rows = (jurisdiction) =>
    where(everywhere, { jurisdiction, measure, is_standardized }).filter((row) => years.includes(row.year));
  const own = rows(key.jurisdiction);
  const total = key.jurisdiction === "all" ? [] : rows("all");
  const fitted = fittedTrend(is_standardized ? fits : [], { measure });
  return (
    own.length > 0 &&
    lineFigure({
      id: `${measure}-trend`,
      title: `${MEASURE_TEXTS[measure]} by year`,
      subtitle: `${who}. Ages ${own[0].age_group}, ${basisText(own[0])}.${perText(measure)}`,
      xs: years,
      xText: period,
      unit: unitOf(measure),
      series: [
        { name: jurisdictionName(key.jurisdiction), style: STYLES[0], rows: byX(own, "year"), fitted: fitted.points },
        { name: "All jurisdictions", style: BACKDROP, rows: byX(total, "year"), isBackdrop: true },
      ],
      notes: [fitted.note, coverageNote([...own, ...total])],
    })
  );
}

function claimsAgeFigure({ key: { sex, ...place }, own, year, who }, measure) {
  return ageFigure({
    id: `${measure}-ages`,
    title: `${MEASURE_TEXTS[measure]} by age`,
    subtitle: `${who}, ${period(year)}.${perText(measure)}`,
    unit: unitOf(measure),
    series: sexSeries(where(own.ages, { ...place, measure }), sex),
  });
}

function jurisdictionFigures({ key, everywhere, year, is_standardized }, measure) {
  const rows = where(everywhere, { measure, year, is_standardized });
  const overall = one(rows, { jurisdiction: "all" });
  if (!overall) return [];
  const items = jurisdictions.map((jurisdiction) => ({
    name: jurisdiction,
    row: {
      ...one(rows, { jurisdiction }),
      area: jurisdiction,
      cases: one(everywhere, { jurisdiction, measure, year, is_standardized: 0 })?.cases,
    },
    style: STYLES[jurisdiction === key.jurisdiction ? 1 : 0],
  }));
  return placeFigures({
    id: `${measure}-jurisdictions`,
    subject: MEASURE_TEXTS[measure],
    noun: "jurisdiction",
    geography: "jurisdiction",
    subtitle: `${label(key.condition)}, ${SEXES.get(key.sex).toLowerCase()}, ${period(year)}. Ages ${overall.age_group}, ${basisText(overall)}.${perText(measure)}`,
    items,
    overall,
    unit: unitOf(measure),
  });
}

const CRUDE_CAUTION = "Crude rates also differ because the two groups differ in age.";

function ratioFigure({ ratios, year, is_standardized, name, who }) {
  const isStay = (row) => row.measure.startsWith("hospitalized_");
  const item = (row) => ({
    row,
    name: label(row.measure).replace(/^Hospitalized (.)/, (_, letter) => letter.toUpperCase()),
  });
  const others = ratios
    .filter((row) => !isStay(row))
    .sort((a, b) => (b.measure === "mortality") - (a.measure === "mortality"));
  const stays = ratios.filter(isStay).sort((a, b) => (b.estimate ?? -1) - (a.estimate ?? -1));
  return intervalFigure({
    id: "rate-ratios",
    title: `Rate ratios: people with ${name} against those without`,
    subtitle: `${who}, ${period(year)}. Ages ${ratios[0]?.age_group}, ${basisName(is_standardized).toLowerCase()}.`,
    items: [
      ...others.map(item),
      ...(stays.length ? [{ name: "In hospital with:", row: null }] : []),
      ...stays.map(item),
    ],
    itemTitle: "Measure",
    unit: UNITS.ratio,
    reference: 1,
    referenceText: "No difference",
    notes: [
      others.some((row) => row.measure !== "mortality") &&
        "The intervals of these ratios for visits and days are too narrow, since one person can have many.",
      !is_standardized && CRUDE_CAUTION,
    ],
  });
}

const statusSeries = (name, rows) => [
  { name: `With ${name}`, style: STYLES[1], rows: rows("case") },
  { name: "Without", style: STYLES[0], rows: rows("non_case") },
];

function mortalityFigure({ trends, fits, years, is_standardized, name, who }) {
  const rows = where(trends, { measure: "mortality", is_standardized });
  const fitted = [
    ["case", "Fitted trend with it"],
    ["non_case", "Without it"],
  ].map(([case_status, text]) => fittedTrend(is_standardized ? fits : [], { measure: "mortality", case_status }, text));
  return (
    rows.length > 0 &&
    lineFigure({
      id: "mortality-trend",
      title: "Deaths from any cause by year",
      subtitle: `${who}. Ages ${rows[0].age_group}, ${basisText(rows[0])}.`,
      xs: years,
      xText: period,
      unit: UNITS.perThousand,
      series: statusSeries(name, (case_status) => byX(where(rows, { case_status }), "year")).map((line, index) => ({
        ...line,
        fitted: fitted[index].points,
      })),
      notes: [...fitted.map((fit) => fit.note), coverageNote(rows), !is_standardized && CRUDE_CAUTION],
    })
  );
}

function deathRatioFigure({ key, own, year, who }) {
  return ageFigure({
    id: "death-ratio-ages",
    title: "Death rate ratio by age",
    subtitle: `${who}, ${period(year)}. A ratio of 1 is no difference.`,
    unit: UNITS.ratio,
    reference: 1,
    series: [{ name: "Death rate ratio", style: STYLES[0], rows: where(own.death_ratios, key) }],
  });
}

function lifeFigure({ life, name, who }) {
  return (
    life.length > 0 &&
    lineFigure({
      id: "life-expectancy",
      title: "Life expectancy: years left at each age",
      subtitle: `${who}. Death rates of ${period(life[0].year - 2)} to ${period(life[0].year)}.`,
      xs: distinct(life, "age_from").sort(ascending),
      xText: String,
      xTitle: "Age",
      unit: UNITS.years,
      series: statusSeries(name, (case_status) => byX(where(life, { case_status }), "age_from")),
    })
  );
}

function forecastFigure({ trends, years, forecasts, who }) {
  if (!forecasts.length) return null;
  const observed = where(trends, { measure: "prevalence", is_standardized: 0 }).map(casesOf);
  const { base_year, jurisdiction_count, incidence_change, mortality_change } = forecasts[0];
  // The fan opens from the last count, if that is shown and covers the same jurisdictions.
  const start = where(observed, { year: base_year, jurisdiction_count }).filter(isShown);
  const join = start.map((row) => ({ ...row, ci_lower: row.estimate, ci_upper: row.estimate, isJoin: true }));
  const main = mainScenario(forecasts);
  const others = distinct(forecasts, "scenario").filter((scenario) => scenario !== main);
  const rows = (scenario) => byX([...join, ...where(forecasts, { scenario })], "year");
  const change = (percent) => (percent ? `changes by ${signed(percent, 1)}% a year` : "holds steady");
  return lineFigure({
    id: "forecast",
    title: "People with the condition: counted and forecast",
    subtitle: `${who}. The fan is a ${LEVEL} prediction interval.`,
    xs: span(years[0], Math.max(years.at(-1), ...distinct(forecasts, "year"))),
    xText: period,
    unit: UNITS.people,
    series: [
      { name: "Counted", style: STYLES[0], rows: byX(observed, "year") },
      {
        name: others.length ? `Forecast: ${midSentence(main)}` : "Forecast",
        style: STYLES[1],
        rows: rows(main),
        isForecast: true,
      },
      ...others.map((scenario, index) => ({
        name: `Forecast: ${midSentence(scenario)}`,
        style: BACKDROP,
        rows: rows(scenario),
        isBackdrop: true,
        legend: index ? null : `Other population scenarios: ${others.map(midSentence).join(", ")}`,
      })),
    ],
    notes: [
      `Assumes that at each age incidence ${change(incidence_change)} and the death rate of cases ${change(mortality_change)}.`,
      "Forecasts are rounded to the nearest 100.",
      coverageNote([...observed, ...forecasts]),
    ],
  });
}

function validationCards({ key: { condition, jurisdiction }, own }) {
  const order = ["sensitivity", "specificity", "ppv", "npv", "kappa", "youden_index"];
  const rows = where(own.validation, { condition, jurisdiction }).sort(
    (a, b) => order.indexOf(a.statistic) - order.indexOf(b.statistic),
  );
  if (!rows.length) return [];
  return [
    element(
      "p",
      { class: "lead" },
      `Agreement with a reference standard in ${placeName(jurisdiction)}, for all sexes. 1 is perfect.`,
    ),
    cards(rows.map((row) => card(label(row.statistic), row, UNITS.fraction, row.note))),
  ];
}
