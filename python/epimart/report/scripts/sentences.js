// The sentences that open a condition. They claim a change or a difference only where its interval does, and no cause.

/** 1 or -1 where the interval lies wholly above or below `nothing`, and otherwise 0. */
const direction = (row, nothing = 0) =>
  hasInterval(row) ? Number(row.ci_lower > nothing) - Number(row.ci_upper < nothing) : 0;
const sizeText = (row, unit) => estimateText({ ...row, estimate: Math.abs(row.estimate) }, unit);

function levelSentence({ trends, year, name }) {
  const row = one(trends, { measure: "prevalence", year, is_standardized: 0 });
  if (row?.is_suppressed) return `The prevalence of ${name} in ${period(year)} is hidden to protect privacy.`;
  return (
    isShown(row) &&
    `In ${period(year)}, ${estimateText(row, UNITS.prevalence)} of those aged ${row.age_group} had diagnosed ${name}.`
  );
}

const TREND_SUBJECTS = { prevalence: "prevalence", incidence: "the rate of new cases" };

function changeText(segment) {
  const pace = segment.statistic === "aapc" ? "a year on average" : "a year";
  const years = `from ${period(segment.first_year)} to ${period(segment.last_year)}`;
  if (!direction(segment)) return `showed no clear rise or fall ${years}`;
  return `${direction(segment) > 0 ? "rose" : "fell"} by ${sizeText(segment, UNITS.percent)} ${pace} ${years}`;
}

function trendSentences({ fits }) {
  const withheld = new Map();
  const told = [];
  for (const [measure, subject] of Object.entries(TREND_SUBJECTS)) {
    const average = one(fits, { measure, statistic: "aapc" });
    if (!average) continue;
    const all = where(fits, { measure, statistic: "apc" });
    // A change of pace is left to the chart, and a change of direction is told.
    const isSteady = all.length > 1 && new Set(all.map((segment) => direction(segment))).size === 1;
    const segments = isSteady ? [average] : all.slice(-2);
    const reason = average.is_suppressed
      ? "since some years are hidden to protect privacy"
      : !segments.length
        ? "since there are too few years, or a year has no cases"
        : average.warning && "since the records have a warning";
    if (reason) {
      withheld.set(reason, [...(withheld.get(reason) ?? []), subject]);
      continue;
    }
    const text = `${subject} ${segments.map(changeText).join(", and then ")}`;
    // A segment's note says when the start of the records could alone make such a change.
    const doubts = segments.filter((segment) => direction(segment)).map((row) => row.note?.match(/Part of this.*/)?.[0]);
    told.push(sentence(told.length ? text : `allowing for age, ${text}`), ...new Set(doubts));
  }
  return [...told, ...[...withheld].map(([why, subjects]) => `No trend is given for ${subjects.join(" or ")}, ${why}.`)];
}

function gapSentence({ key, own }, breakdown) {
  const wanted = { ...key, breakdown, measure: "prevalence" };
  const [rate] = where(own.subgroup_rates, { ...key, breakdown });
  const by = `By ${midSentence(breakdown)}${partText(rate, ", in ", "")}`;
  const slope = one(own.inequality, { ...wanted, statistic: "slope_index" });
  const compared = where(own.comparisons, wanted).filter((row) => isShown(row) && row.subgroup !== UNKNOWN);
  if ([slope, ...compared].some((row) => row?.warning)) return null;
  if (hasInterval(slope)) {
    if (!direction(slope)) return `${by}, prevalence has no clear gradient from the most disadvantaged to the best-off.`;
    const way = direction(slope) < 0 ? "higher" : "lower";
    return `${by}, prevalence is ${sizeText(slope, UNITS.plain)} percentage points ${way} at the most disadvantaged end than at the best-off, allowing for age.`;
  }
  if (compared.length < 2) return null;
  const [above, below] = ["high", "low"].map((comparison) => {
    const rows = where(compared, { comparison });
    return rows.length === 1 ? subgroupName(rows[0]) : rows.length > 1 && `${rows.length} of them`;
  });
  const among = `${by}, ${plural(compared.length, nounOf(breakdown))} can be compared. Allowing for age and sex,`;
  if (!above && !below) return `${among} none is clearly above or below the overall prevalence.`;
  const rest = above && below ? `, and below it in ${below}` : "";
  return `${among} prevalence is clearly ${above ? "above" : "below"} the overall level in ${above || below}${rest}.`;
}

/** The youngest age that the release can speak for. */
function youngest(rows, isKnown = isShown) {
  const known = rows.filter(isKnown);
  return known.find((row) => !row.is_unreliable) ?? known[0] ?? rows[0];
}

const riskSentence = (risk) =>
  isShown(risk) &&
  !risk.warning &&
  `At the rates of ${period(risk.year - 2)} to ${period(risk.year)}, ${estimateText(risk, risk.estimate >= 10 ? UNITS.wholePercent : UNITS.percent)} of those who are free of it at age ${risk.age_from} would be diagnosed with it in their lifetime.`;

function lifeSentence(lost) {
  if (!hasInterval(lost) || lost.warning) return null;
  if (!direction(lost))
    return `At age ${lost.age_from}, there is no clear difference in life expectancy between people with it and without it.`;
  return `At age ${lost.age_from}, people with it can expect to live ${sizeText(lost, UNITS.years)} years ${direction(lost) > 0 ? "less" : "more"} than people without it.`;
}

function openingSentences(view, lost, risk) {
  const coverage = coverageNote(where(view.trends, { measure: "prevalence", year: view.year }));
  return [
    [levelSentence(view), coverage, ...trendSentences(view)],
    view.breakdowns.map((breakdown) => gapSentence(view, breakdown)),
    [riskSentence(risk), lifeSentence(lost)],
  ].map((sentences) => sentences.some(Boolean) && finding(...sentences));
}

function definitionNote({ own }) {
  const [definition] = own.definitions;
  if (!definition) return null;
  const { rule, source, version, caveats } = definition;
  const origin = [source, version].filter(Boolean).join(", ");
  return element(
    "div",
    { class: "definition" },
    rule && element("p", {}, element("b", {}, "Who counts. "), sentence(rule), origin && ` Source: ${sentence(origin)}`),
    caveats && element("p", {}, element("b", {}, "Caveats. "), sentence(caveats)),
  );
}
