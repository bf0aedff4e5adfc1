// The section on small areas.

const SMALL_AREA_SELECTORS = [
  studySelector(tables.small_totals),
  {
    name: "measure",
    title: "Measure",
    options: ({ study }) => labeled(distinct(where(tables.small_totals, { study }), "measure").reverse()),
  },
  {
    ...BASIS,
    options: ({ study, measure }) =>
      BASIS.options().filter(([is_standardized]) => one(tables.small_totals, { study, measure, is_standardized })),
  },
  placesSelector(tables.small_places),
];

function smallAreaSection({ study, measure, is_standardized, places }) {
  const key = { study, measure, is_standardized };
  const total = one(tables.small_totals, key);
  const rows = where(tables.small_places, key);
  const areas = where(rows, { level: "area" });
  const unit = unitOf(measure);
  const who = `${label(total.condition)}, ages ${total.age_group}, ${total.year}`;
  const basis = basisName(is_standardized);
  const range = rangeSentence(areas, unit);
  const models = where(tables.small_models, { study });
  const crude = (name) => casesOf(one(tables.small_totals, { study, measure: name, is_standardized: 0 }));
  const chosen = (name) => one(tables.small_totals, { ...key, measure: name });
  return [
    heading(`${label(study)}, ${total.year}: the whole study`),
    where(models, { is_selected: 1, is_converged: 0 }).length > 0 &&
      element(
        "p",
        { class: "notice" },
        "Not every estimate of the selected model converged. Those that did not are marked as unreliable.",
      ),
    finding(
      range &&
        `${basis} ${measure} of ${midSentence(total.condition)}${measure === "incidence" ? ", per 1,000 at risk," : ""} ${range}`,
    ),
    notice(
      warningLines(
        Object.entries(MEASURE_TEXTS).map(([name, text]) => [text, chosen(name)]),
        "note",
      ),
    ),
    cards(
      card("Estimated people with it", crude("prevalence"), UNITS.people, `Ages ${total.age_group}`),
      card("Prevalence", chosen("prevalence"), UNITS.prevalence, basis),
      card("Estimated new cases a year", crude("incidence"), UNITS.people, `Ages ${total.age_group}`),
      card("Incidence per 1,000 at risk", chosen("incidence"), UNITS.perThousand, basis),
    ),
    grid(
      ...surveyPlaceFigures({
        id: "small",
        subject: MEASURE_TEXTS[measure],
        subtitle: `${who}, ${basisText(total)}.${perText(measure)}`,
        rows,
        places,
        unit,
        overall: total,
        geography: total.geography,
        scaleRows: areas,
      }),
    ),
    heading("Model choice and MCMC diagnostics"),
    grid(
      smallAreaModelsFigure(models),
      convergenceFigure(areas, `${basis} ${measure}`),
      shrinkageFigure(study, measure, areas.length),
    ),
  ];
}

function smallAreaModelsFigure(models) {
  const parts = { prevalence: "Prevalence", conditional_incidence: "New among all cases" };
  return tableFigure({
    id: "small-models",
    title: "Models compared",
    subtitle:
      "In each part, the model with the smallest predictive loss D is selected. A Bayesian p-value from 0.1 to 0.9 is a reasonable fit.",
    head: [
      "Part",
      "Model",
      "Fit G",
      "Penalty P",
      "Loss D",
      "Bayesian p-value",
      "Largest R-hat",
      "Smallest ESS",
      "Iterations a chain",
      "Converged",
      "Outcome",
    ],
    words: [1, 9, 10],
    chosen: models.map((model) => model.is_selected),
    rows: models.map((model) => [
      parts[model.measure],
      model.model,
      fixed(model.g, 1),
      fixed(model.p, 1),
      fixed(model.d, 1),
      fixed(model.bayesian_p_value, 2),
      fixed(model.max_r_hat, 3),
      fixed(model.min_ess, 0),
      fixed(model.iterations, 0),
      model.is_converged ? "Yes" : "No",
      model.is_selected ? "Selected" : "",
    ]),
    notes: models.map((model) => model.note && `${parts[model.measure]}, ${model.model}: ${model.note}`),
  });
}

function convergenceFigure(areas, subject) {
  const rows = areas.filter((row) => row.r_hat != null && row.ess != null);
  if (!rows.length) return null;
  const name = namer(rows);
  const [maxRHat, minEss] = ["small_area_max_r_hat", "small_area_min_ess"].map((name) => Number(settings.get(name)));
  const [low, high] = extent([1, maxRHat, ...distinct(rows, "r_hat")]);
  const [bottom, top] = [low - 0.1 * (high - low), high + 0.15 * (high - low)];
  const right = 1.08 * extent([minEss, ...distinct(rows, "ess")])[1];
  const marks = rows.map((row) => ({
    ...markOf(
      {},
      STYLES[row.is_converged ? 0 : 1],
      `${name(row)}\nR-hat ${fixed(row.r_hat, 3)}, ESS ${fixed(row.ess, 0)}`,
    ),
    x: row.ess,
    y: row.r_hat,
  }));
  const spec = () =>
    scatterSpec({
      marks,
      x: { title: "Effective sample size (ESS)", domain: [0, right] },
      y: { title: "R-hat", domain: [bottom, top], format: ".3f" },
      guides: [
        { x: 0, x2: right, y: maxRHat, y2: maxRHat },
        { x: minEss, x2: minEss, y: bottom, y2: top },
      ],
    });
  const converged = where(rows, { is_converged: 1 }).length;
  return figure({
    id: "small-convergence",
    title: "Convergence of each area's estimate",
    subtitle: `${subject}, from ${settings.get("small_area_chains")} chains. ESS is the smaller of bulk and tail.`,
    legend: [
      legendEntry("Converged", STYLES[0]),
      converged < rows.length && legendEntry("Not converged", STYLES[1]),
      dashedEntry("Limits"),
    ],
    content: chart("Scatter plot: R-hat against effective sample size. Its numbers follow.", spec, () => 300),
    notes: [
      `${fixed(converged, 0)} of ${plural(rows.length, "area")} meet both limits: an R-hat of at most ${maxRHat} and an ESS of at least ${fixed(minEss, 0)}.`,
    ],
    describe: () => ({
      head: ["Area", "R-hat", "ESS", "Converged"],
      rows: rows.map((row) => [name(row), fixed(row.r_hat, 3), fixed(row.ess, 0), row.is_converged ? "Yes" : "No"]),
    }),
  });
}

function shrinkageFigure(study, measure, areaCount) {
  const rows = where(tables.small_direct, { study, measure }).filter((row) => row.modeled_estimate != null);
  if (!rows.length) return null;
  const name = namer(rows);
  const unit = unitOf(measure);
  const end = 1.05 * extent(rows.flatMap((row) => [row.estimate, row.modeled_estimate]))[1] || 1;
  const texts = (row) => [estimateText(row, unit), estimateText({ estimate: row.modeled_estimate }, unit)];
  const marks = rows.map((row) => ({
    ...markOf(row, STYLES[0], `${name(row)}\nSurvey alone, then model: ${texts(row).join(", ")}`),
    x: row.estimate,
    y: row.modeled_estimate,
  }));
  const axis = (source) => ({ title: `${source}, ${unit.axis.toLowerCase()}`, domain: [0, end] });
  const spec = () =>
    scatterSpec({ marks, x: axis("Survey alone"), y: axis("Model"), guides: [{ x: 0, y: 0, x2: end, y2: end }] });
  return figure({
    id: "small-direct",
    title: "The model against each area's own respondents",
    subtitle: `Crude ${measure}. The survey's own estimates are rounded for privacy.`,
    legend: [dashedEntry("Agreement"), unreliableEntry(rows)],
    content: chart("Scatter plot: modeled against direct estimates. Its numbers follow.", spec, () => 300),
    notes: [
      rows.length < areaCount &&
        `The survey's own estimate is hidden or missing in ${plural(areaCount - rows.length, "area")}.`,
    ],
    describe: () => ({ head: ["Area", "Survey alone", "Model"], rows: rows.map((row) => [name(row), ...texts(row)]) }),
  });
}
