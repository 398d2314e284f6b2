
// 5. Does the model fit? Posterior predictive checks.

/** For each statistic: its key, its name, its format, and what a miss on either side suggests. */
const STATISTICS = [
  ["meanTotal", "mean total of a unit", number, "The model expects too many tokens.", "The model expects too few tokens."],
  ["spread", "standard deviation of the totals", number,
    "Totals are more even than the model expects, as when clusters compete for room or effort is fixed.",
    "Totals vary more than the model expects. An offset for effort, separate totals, or a missing covariate may help."],
  ["emptyUnits", "share of empty units", percent,
    "The model expects more empty units. Were such units left out of the data?", "More units are empty than the model expects."],
  ["zeroCells", "share of zero cells", percent,
    "Categories are spread more evenly than the model expects.",
    "Categories are more clumped than the clusters explain. A model with clumps, or more clusters, may help."],
];

/** Returns -1, 0 or 1 as an observed value lies below, in or above its interval. */
function side(observed, lower, upper) {
  return observed < lower ? -1 : observed > upper ? 1 : 0;
}

function statisticSide(key) {
  const { observed, lower, upper } = data.checks[key];
  return side(observed, lower, upper);
}

function missedChecks() {
  return STATISTICS.filter(([key]) => statisticSide(key) !== 0).map(([, name]) => name);
}

function checksSection(section) {
  predictiveChecks(section);
  if (data.heldOut) heldOutFigure(section);
  else note(section, "To compare numbers of clusters on held-out data, run ", code("covlda select"), " and give its folder to ", code("covlda report --select"), ".").classed("screen", true);
}

function predictiveChecks(section) {
  const { checks, method } = data;
  const part = (some, all, noun) => (some.length < all ? [`${whole(some.length)} of the ${whole(all)} ${noun}`] : []);
  const samples = [...part(checks.units, method.units, "units, taken at random"), ...part(checks.categories, method.categories, "categories, from common to rare")];
  add(section, "p", `We simulated ${checks.replicates} tables from the fit, using each unit's covariates, and the fitted effects of any groups and fields. `,
    "If the model suits the data, the real table looks like one of them. On a large table even a small miss stands out, so judge its size too.",
    samples.length > 0 ? ` The checks use ${samples.join(", and ")}.` : "");
  table(section, ["Statistic", "Observed", `Simulated (${levelText})`, "Reading"], STATISTICS.map(([key, name, format, below, above]) => {
    const { observed, lower, upper } = checks[key];
    const reading = [below, "As the model expects.", above][statisticSide(key) + 1];
    return [name[0].toUpperCase() + name.slice(1), format(observed), `${format(lower)} to ${format(upper)}`, reading];
  })).attr("id", "statistics").attr("class", "explained");

  figure(section, {
    id: "distributions",
    title: "How units vary",
    caption: "Units are ranked from the smallest to the largest. The line should stay in the band. " +
      "The number of categories present is the other side of a unit's zeros.",
    draw(panels) {
      panels.legend([{ text: "Observed", colour: INK, thin: true }, { text: `Simulated, ${levelText} band`, colour: BAND }]);
      const width = panels.share(2, 300);
      drawPercentiles(panels.add(width, 250, "Unit totals"), "Unit totals", "Tokens", checks.totalCurve);
      drawPercentiles(panels.add(width, 250, "Categories present"), "Categories present in a unit", "Categories", checks.richnessCurve);
    },
  });
  figure(section, {
    id: "predicted",
    title: "Observed against predicted",
    caption: `Points should lie near the dashed line, and about ${levelText} of them inside their intervals. ` +
      "Predictions use the covariates alone, so an upright cloud of units means that the covariates say little about totals.",
    draw: drawPredictions,
  });
}

function drawPercentiles(panel, title, text, bands) {
  const { observed, lower, upper } = bands;
  const frame = plot(panel, {
    title, x: linearAxis([0, 100], "Percentile of units"), y: linearAxis([0, d3.max([1, ...observed, ...upper])], text),
  });
  const percentile = (at) => (100 * (at + 0.5)) / observed.length;
  ribbon(frame.svg, observed.map((_, at) => [frame.x(percentile(at)), frame.y(lower[at]), frame.y(upper[at])]), BAND);
  curve(frame.svg, observed.map((value, at) => [frame.x(percentile(at)), frame.y(value)]), INK, 1.8);
  hover(frame, (x) => {
    const at = d3.minIndex(observed, (_, each) => Math.abs(frame.x(percentile(each)) - x));
    return [`Percentile ${number(percentile(at))}`, `Observed ${number(observed[at])}`, `Simulated ${bandText(bandAt(bands, at))}`];
  });
}

function drawPredictions(panels) {
  const { units, categories, unitTotals, categoryTotals, categoryZeros, cells } = data.checks;
  const rows = (names, bands) => names.map((name, at) => ({ name, observed: bands.observed[at], ...bandAt(bands, at) }));
  const linear = (domain, text) => linearAxis([0, 1.04 * domain[1] || 1], text);
  const groups = cells.map((group) => ({ ...group, name: `Mean of ${amount(group.cells, "cell")}` }));
  const plots = [
    ["Unit totals", "tokens", rows(units, unitTotals), countAxis],
    ["Category totals", "tokens", rows(categories, categoryTotals), countAxis],
    ["Zeros of each category", "zeros", rows(categories, categoryZeros), linear],
    ["Counts in cells", "mean count", groups, countAxis],
  ];
  panels.legend([{ text: `Inside its ${levelText} interval`, colour: FAINT }, { text: "Outside", colour: ALERT }]);
  const width = panels.share(plots.length, 260);
  plots.forEach((each) => drawAgainstPrediction(panels.add(width, Math.min(width + 40, 340), each[0]), ...each));
}

function drawAgainstPrediction(panel, title, noun, rows, axis) {
  const banded = rows[0].lower !== undefined;
  const outside = (row) => banded && side(row.observed, row.lower, row.upper) !== 0;
  const domain = d3.extent(rows.flatMap((row) => [row.observed, row.mean]));
  const frame = plot(panel, {
    title,
    subtitle: banded ? `${whole(100 * d3.mean(rows, (row) => !outside(row)))}% inside their intervals` : "Grouped by their prediction",
    x: axis(domain, `Predicted ${noun}`),
    y: axis(domain, `Observed ${noun}`),
  });
  segment(frame.svg, frame.left, frame.bottom, frame.right, frame.top, FAINT).attr("stroke-dasharray", "4 3");
  const points = rows.map((row) => [frame.x(row.mean), frame.y(row.observed)]);
  points.forEach((point, at) =>
    dot(frame.svg, ...point, rows.length > 100 ? 2 : 3, outside(rows[at]) ? ALERT : FAINT).attr("opacity", rows.length > 100 ? 0.55 : 0.85));
  hoverNearest(frame, points, (at) =>
    [rows[at].name, `Observed ${number(rows[at].observed)}`, `Predicted ${banded ? bandText(rows[at]) : number(rows[at].mean)}`]);
}
