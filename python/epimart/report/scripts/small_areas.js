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
    measure === "prevalence" && methodsSection(study, total),
    heading("Model choice and MCMC diagnostics"),
    grid(
      smallAreaModelsFigure(models),
      covariatesFigure(study, measure),
      convergenceFigure(areas, `${basis} ${measure}`),
      shrinkageFigure(study, measure, areas.length),
    ),
  ];
}

const METHOD_NAMES = { small_area: "Small-area model", claims: "Claims", risk_groups: "Risk groups" };

function methodsSection(study, total) {
  const rows = where(tables.small_methods, { study });
  if (!rows.length) return null;
  const unit = UNITS.prevalence;
  const series = Object.entries(METHOD_NAMES)
    .map(([method, name], index) => ({ name, style: STYLES[index], rows: byX(where(rows, { method }), "area") }))
    .filter((line) => line.rows.size > 0);
  const areas = [...series[0].rows.values()].sort((a, b) => b.estimate - a.estimate);
  const marks = series.flatMap(({ name, style, rows }, order) =>
    areas
      .map((area, index) => ({ area, index, row: rows.get(area.area) }))
      .filter(({ row }) => isShown(row))
      .map(({ area, index, row }) => ({
        ...markOf(row, style, tipText(`${area.area_name}, ${name}`, row, unit)),
        rank: index + 1 + 0.24 * (order - (series.length - 1) / 2),
      })),
  );
  const isLabeled = areas.length <= LABELED_PLACES;
  const hidden = rows.filter((row) => row.is_suppressed).length;
  const usesClaims = where(tables.small_odds, { study }).some((row) => isClaims(row) && isShown(row));
  const title = `Crude prevalence of ${midSentence(total.condition)} by each method`;
  const scope = ({ name, rows }) => [...rows.values()].map((row) => `${name}: ages ${row.age_group}, ${row.year}.`)[0];
  return [
    heading("The methods side by side"),
    grid(
      figure({
        id: "small-methods",
        title,
        subtitle: series.map(scope).join(" "),
        isWide: true,
        legend: [...series.map(({ name, style }) => legendEntry(name, style)), unreliableEntry(rows)],
        content: chart(
          `Interval plot: ${title}. Its numbers follow.`,
          (width) => methodsSpec(marks, areas, isLabeled, unit, width),
          () => (isLabeled ? 48 + 32 * areas.length : 560),
        ),
        notes: [
          "Claims count those who were diagnosed and billed, and a survey those who say that they have it.",
          series.some(({ name }) => name === METHOD_NAMES.risk_groups) &&
            "Risk groups tell areas apart only by who lives there, and their intervals leave out all other differences.",
          usesClaims && "The small-area model draws on the claims, so their agreement is no independent check.",
          hidden > 0 && `Hidden to protect privacy: ${plural(hidden, "figure")}.`,
        ],
        describe: () => ({
          head: ["Area", ...series.map((line) => line.name)],
          rows: areas.map(({ area, area_name }) => [
            area_name,
            ...series.map((line) => (line.rows.has(area) ? fullText(line.rows.get(area), unit) : "–")),
          ]),
        }),
      }),
    ),
  ];
}

function methodsSpec(marks, areas, isLabeled, unit, width) {
  const scale = valueScale(marks, unit);
  const x = (field) => quantity(field, { scale, axis: valueAxis(scale, unit) });
  const names = { values: span(1, areas.length), labelExpr: "names[datum.value - 1]", labelLimit: 0.35 * width };
  const y = quantity("rank", {
    scale: { domain: [areas.length + 0.5, 0.5], nice: false, zero: false },
    axis: isLabeled
      ? { ...names, title: null, grid: false, labelColor: INK, labelOverlap: false }
      : { title: "Rank by the small-area model", grid: false },
  });
  return {
    params: [{ name: "names", value: isLabeled ? areas.map((area) => area.area_name) : [] }],
    layer: layers(
      layer(
        "whiskers",
        marks.filter((mark) => isLabeled && mark.lower != null && mark.upper != null),
        { type: "rule", strokeWidth: 1.5, opacity: 0.55, clip: true },
        { y, x: x("lower"), x2: { field: "upper" }, color: literal("color") },
      ),
      layer(
        "estimates",
        marks,
        { type: "point", size: isLabeled ? 36 : 10, opacity: 1, strokeWidth: 1 },
        { y, x: x("estimate"), ...POINT },
      ),
    ),
  };
}

const isClaims = (row) => row.covariate.startsWith("claims:");

function covariatesFigure(study, measure) {
  const part = measure === "prevalence" ? measure : "conditional_incidence";
  const rows = where(tables.small_odds, { study, measure: part });
  const name = (row) => row.covariate.replace(/^claims:(.*)/, "$1 in claims").replaceAll("_", " ");
  const odds = measure === "prevalence" ? "having it" : "a case being new";
  return intervalFigure({
    id: "small-odds",
    title: "Covariates in the selected model",
    subtitle: `Odds ratios of ${odds}, between areas one standard deviation apart. They describe places, not causes.`,
    itemTitle: "Covariate",
    unit: UNITS.ratio,
    reference: 1,
    items: rows.map((row) => ({ name: name(row), row })),
    notes: rows.map((row) =>
      row.note
        ? `${name(row)}: ${row.note}`
        : row.areas_filled > 0 && `Filled in for ${plural(row.areas_filled, "area")}: ${name(row)}.`,
    ),
    isWide: true,
  });
}

function smallAreaModelsFigure(models) {
  const parts = { prevalence: "Prevalence", conditional_incidence: "New among all cases" };
  return tableFigure({
    id: "small-models",
    title: "Models compared",
    subtitle:
      "In each part, the smallest predictive loss D selects the model, unless the study goes by LOO: how far each is behind the best at foretelling a respondent who is left out. A Bayesian p-value from 0.1 to 0.9 is a reasonable fit.",
    head: [
      "Part",
      "Model",
      "Fit G",
      "Penalty P",
      "Loss D",
      "LOO (SE)",
      "Bayesian p-value",
      "Largest R-hat",
      "Smallest ESS",
      "Iterations a chain",
      "Converged",
      "Outcome",
    ],
    words: [1, 10, 11],
    chosen: models.map((model) => model.is_selected),
    rows: models.map((model) => [
      parts[model.measure],
      model.model,
      fixed(model.g, 1),
      fixed(model.p, 1),
      fixed(model.d, 1),
      model.elpd_difference == null ? "" : `${fixed(model.elpd_difference, 1)} (${fixed(model.elpd_difference_se, 1)})`,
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
