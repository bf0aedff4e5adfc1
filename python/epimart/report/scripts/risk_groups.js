// The section on risk groups.

function viewName({ study, year, scenario, is_base }) {
  const hasScenarios = distinct(where(tables.risk_views, { study, is_base: 0 }), "scenario").length > 1;
  return is_base || !hasScenarios ? `${year}` : `${year}, ${midSentence(scenario)}`;
}

const RISK_GROUP_SELECTORS = [
  studySelector(tables.risk_totals),
  {
    name: "view",
    title: "Year",
    options: ({ study }) => where(tables.risk_views, { study }).map((view) => [view, viewName(view)]),
  },
  placesSelector(tables.risk_places),
];

const variableList = (variables) => (variables ? variables.split(";").join(", ") : "");

function riskGroupSection({ study, view, places }) {
  const key = { study, scenario: view.scenario, year: view.year };
  const total = one(tables.risk_totals, key);
  const everyYear = where(tables.risk_places, { study });
  const rows = where(everyYear, key);
  const models = where(tables.risk_models, { study });
  const who = `${label(total.condition)}, ages ${total.age_group}, ${viewName(view)}`;
  const range = rangeSentence(where(rows, { level: "area" }), UNITS.prevalence);
  return [
    heading(`${label(study)}, ${viewName(view)}: the whole study`),
    finding(
      isShown(total) &&
        `For ${total.year}, the model expects ${estimateText(total, UNITS.prevalence)} of people aged ${total.age_group} to have ${midSentence(total.condition)}.`,
      range && `Prevalence ${range}`,
    ),
    notice(
      warningLines(
        [["Prevalence", total], ...where(tables.risk_undiagnosed, key).map((row) => ["From blood tests", row])],
        "note",
      ),
    ),
    riskGroupCards(key, total),
    grid(
      ...surveyPlaceFigures({
        id: "risk",
        subject: "Expected prevalence",
        subtitle: `${who}. Crude.`,
        rows,
        places,
        unit: UNITS.prevalence,
        overall: total,
        geography: total.geography,
        scaleRows: where(everyYear, { level: "area" }),
      }),
    ),
    grid(
      ageFigure({
        id: "risk-ages",
        title: "Prevalence by age",
        subtitle: `${who}.`,
        unit: UNITS.prevalence,
        series: sexSeries(where(tables.risk_ages, key), "all"),
      }),
      projectionFigure(view, total),
    ),
    heading("How the model was chosen"),
    grid(candidatesFigure(models), oddsFigure(study)),
    residualFigures(study, models),
    trail(study),
  ];
}

function riskGroupCards(key, total) {
  // In the base year, look ahead to the last.
  const changes = where(tables.risk_changes, { study: key.study });
  const change = one(changes, key) ?? where(changes, { scenario: mainScenario(changes) }).at(-1);
  const measured = (title, measure) => {
    const row = one(tables.risk_undiagnosed, { ...key, measure });
    return card(title, row, UNITS.prevalence, `Ages ${row?.age_group}, from blood tests`);
  };
  return cards(
    card("Estimated people with it", casesOf(total), UNITS.people, `Ages ${total.age_group}`),
    card("Prevalence", total, UNITS.prevalence, "Crude"),
    change &&
      card(
        `Change, ${change.base_year} to ${viewName(change)}`,
        { ...change, estimate: change.change_percent, text: `${signed(change.change_percent, 1)}%` },
        UNITS.prevalence,
        `${signed(change.change_from_growth, 0)} cases from population size, ${signed(change.change_from_aging, 0)} from its changing mix`,
      ),
    measured("Undiagnosed", "undiagnosed"),
    measured("Diagnosed or not", "total"),
  );
}

function projectionFigure({ study, scenario, is_base }, total) {
  const all = where(tables.risk_totals, { study }).map(casesOf);
  const scenarios = distinct(all, "scenario").filter((name) => where(all, { scenario: name }).length > 1);
  if (!scenarios.length) return null;
  const chosen =
    !is_base && scenarios.includes(scenario)
      ? scenario
      : mainScenario(all.filter((row) => scenarios.includes(row.scenario)));
  const others = scenarios.filter((name) => name !== chosen);
  const line = (name) => ({ name: label(name), rows: byX(where(all, { scenario: name }), "year"), skipsGaps: true });
  return lineFigure({
    id: "risk-projection",
    title: "Projected people with the condition",
    subtitle: `${label(total.condition)}, ages ${total.age_group}.`,
    xs: distinct(all, "year").sort(ascending),
    xText: String,
    unit: UNITS.people,
    series: [
      { ...line(chosen), style: STYLES[0] },
      ...others.map((name, index) => ({
        ...line(name),
        style: BACKDROP,
        isBackdrop: true,
        legend: index ? null : `Other scenarios: ${others.map(midSentence).join(", ")}`,
      })),
    ],
    notes: ["Risks are held constant, so only the population changes. The interval takes the population as known."],
  });
}

function candidatesFigure(models) {
  return tableFigure({
    id: "risk-models",
    title: "Candidate models",
    subtitle: "Variables enter in order of significance. The final model is the best fit that the data can support.",
    head: [
      "Variables",
      "Entry p‑value",
      "Cases per variable (A.1)",
      "Sparse groups, % (A.2)",
      "Largest RSE, % (A.3)",
      "Modifiable variables (A.4)",
      "C‑index",
      "Outcome",
    ],
    words: [7],
    chosen: models.map((model) => model.is_final),
    rows: models.map((model) => [
      variableList(model.variables),
      pValue(model.entry_p_value),
      fixed(model.outcomes_per_variable, 1),
      fixed(model.sparse_groups_percent, 1),
      fixed(model.max_rse_percent, 1),
      fixed(model.modifiable_variables, 0),
      fixed(model.auc, 3),
      model.is_final ? "Final" : model.is_initial ? "Initial" : "",
    ]),
    notes: models.map((model) => model.note && `With ${plural(model.size, "variable")}: ${model.note}`),
  });
}

function oddsFigure(study) {
  return intervalFigure({
    id: "risk-odds",
    title: "Odds ratios in the final model",
    subtitle: "Each is adjusted for the model's other variables.",
    itemTitle: "Category",
    unit: UNITS.ratio,
    reference: 1,
    items: where(tables.risk_odds, { study }).map((row) => ({
      name: `${label(row.variable)}: ${row.category}`,
      row: row.is_reference ? { estimate: 1, text: "Reference" } : row,
      style: row.is_reference ? BACKDROP : STYLES[0],
    })),
    isWide: true,
  });
}

function residualFigures(study, models) {
  const all = where(tables.risk_residuals, { study });
  const shown = all.filter((row) => !row.is_suppressed && row.residual != null && row.fitted != null);
  const limit = Number(settings.get("risk_group_residual_limit") ?? 2);
  // The plots share their scales, to be compared.
  const reach = 1.1 * shown.reduce((most, row) => Math.max(most, Math.abs(row.residual)), limit + 1);
  const right = 1.05 * shown.reduce((most, row) => Math.max(most, row.fitted), 0.1);
  const plots = distinct(all, "size").map((size) => {
    const model = one(models, { size });
    const rows = where(shown, { size });
    const hidden = where(all, { size, is_suppressed: 1 }).length;
    const isBeyond = (row) => Math.abs(row.residual) > limit;
    const title = `Residuals: ${plural(size, "variable")}${model?.is_final ? " (final)" : ""}`;
    const marks = rows.map((row) => ({
      ...markOf(
        row,
        STYLES[isBeyond(row) ? 1 : 0],
        `${row.risk_group}\nRisk ${fixed(row.fitted, 1)}%, residual ${fixed(row.residual, 1)}`,
      ),
      x: row.fitted,
      y: row.residual,
    }));
    const spec = () =>
      scatterSpec({
        marks,
        x: { title: "Fitted risk, percent", domain: [0, right] },
        y: { title: "Pearson residual", domain: [-reach, reach] },
        guides: [-limit, limit].map((y) => ({ x: 0, x2: right, y, y2: y })),
      });
    return figure({
      id: "risk-residuals",
      title,
      subtitle: `Model: ${variableList(model?.variables)}.`,
      content: chart(`Scatter plot: ${title}. Its numbers follow.`, spec, () => 240),
      notes: [
        `${fixed(rows.filter(isBeyond).length, 0)} of the ${plural(rows.length, "risk group")} shown lie beyond ±${limit}.`,
        hidden > 0 && `Hidden: ${plural(hidden, "small group")}.`,
      ],
      describe: () => ({
        head: ["Risk group", "Fitted risk, %", "Residual"],
        rows: rows.map((row) => [row.risk_group, fixed(row.fitted, 1), fixed(row.residual, 1)]),
      }),
    });
  });
  return plots.length > 0 && element("div", { class: "grid thirds" }, plots);
}

function trail(study) {
  const steps = where(tables.risk_decisions, { study });
  const title = `Every decision, in order (${plural(steps.length, "step")})`;
  const rows = steps.map((row) => [
    `${row.step}`,
    `${row.stage}: ${row.criterion}`,
    [variableList(row.model), variableList(row.alternative)]
      .filter(Boolean)
      .join(row.stage === "Step I" ? " + " : " against "),
    row.is_suppressed ? "Hidden" : row.figures,
    row.decision,
  ]);
  const content = table({
    title,
    head: ["Step", "Stage", "Model", "Evidence", "Decision"],
    words: [1, 2, 3, 4],
    rows,
    style: "whole prose",
  });
  return element(
    "details",
    { class: "box", id: "risk-trail", "data-print": "" },
    element("summary", {}, title),
    content,
  );
}
