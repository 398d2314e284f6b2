
// What do the covariates do? Sentences, the forest plot and the table of coefficients.

const INTERCEPT = "(Intercept)";
const SENTENCES_AT_FIRST = 20;
const FEW_UNITS = 5;

function effectsSection(section) {
  const slopes = data.terms.filter((term) => term.name !== INTERCEPT);
  if (slopes.length === 0) {
    add(section, "p", "This model has no covariates: it has one intercept for each cluster, the log of its expected abundance. To add some, fit again with ",
      code("--covariates"), " and ", code("--formula"), ".");
  } else {
    add(section, "p", `An effect is called clear when its ${levelText} credible interval leaves out “no change”. `,
      "Each holds the other covariates fixed. They are associations, not causes, and among many a few will look clear by chance.");
    sentences(section);
    forestFigure(section, slopes);
  }
  coefficientTable(section);
  if (data.curves.length > 0) curvesFigure(section);
}

/** Words what a comparison changes, as parts of a sentence. */
function comparisonParts({ covariate, kind, step, from, to }) {
  if (kind === "STEP") return [`for each ${number(step)} ${step === 1 ? "unit" : "units"} more of `, named(covariate)];
  if (kind === "DAYS") return [`for each ${amount(step, "day")} later in `, named(covariate)];
  return ["where ", named(covariate), " is ", named(to), " rather than ", named(from), kind === "AVERAGED" ? ", on average" : ""];
}

/** Returns the clear effects by comparison, then by cluster. */
function clearEffects() {
  return data.comparisons.flatMap((comparison) =>
    comparison.ratios.map((ratio, cluster) => ({ comparison, ratio, cluster })).filter(({ ratio }) => ratio.clear));
}

/** Returns whether an effect holds in other starts, and its cluster's chains agree. */
function holds({ ratio, cluster }) {
  return ratio.survives && data.trust.standings[cluster] !== "unsettled";
}

/** Orders effects with those that hold first, and then by importance. */
function leading(effects) {
  return d3.sort(effects, (effect) => !holds(effect), (effect) => -importance(effect));
}

function doubtText({ ratio, cluster }) {
  if (!ratio.survives) return " Take care: other starts that fit about as well often lack this effect.";
  return data.trust.verdict === "mostly" && data.trust.standings[cluster] === "unsettled" ? " Take care: this cluster has not converged." : "";
}

/** Ranks an effect by the least change that its interval allows, and by its cluster's size. */
function importance({ ratio, cluster }) {
  const least = Math.min(Math.abs(Math.log(ratio.lower)), Math.abs(Math.log(ratio.upper)));
  return Math.min(least, Math.log(5)) * Math.sqrt(data.clusters[cluster].share);
}

/** Says so when a cluster lies in so few units that any covariate can single them out. */
function fewUnitsText(cluster) {
  const { names, totals, proportions } = data.units;
  if (names.length < data.method.units) return "";
  const sums = d3.cumsum(d3.sort(proportions[cluster].map((part, unit) => part * totals[unit]), (tokens) => -tokens));
  const holding = 1 + sums.findIndex((sum) => sum >= 0.9 * sums.at(-1));
  return holding <= FEW_UNITS ? ` Take care: nine tenths of this cluster lie in ${amount(holding, "unit")}.` : "";
}

function sentenceList(parent, effects) {
  const list = parent.append("ul").attr("class", "sentences");
  const cautions = clusterIds.map(fewUnitsText);
  for (const { comparison, ratio, cluster } of effects) {
    const format = ratioFormat(ratio);
    const name = data.clusters[cluster].name;
    add(add(list, "li", chip(cluster)), "span",
      `Cluster ${cluster + 1}`, ...(name === null ? [] : [" (", named(name), ")"]), " has ",
      d3.create("b").text(`${format(ratio.mean)} times`).node(),
      ` the abundance (${format(ratio.lower)} to ${format(ratio.upper)}) `, ...comparisonParts(comparison), ".", cautions[cluster],
      doubtText({ ratio, cluster }));
  }
  return list;
}

function sentences(section) {
  const effects = clearEffects();
  const block = section.append("div").attr("id", "sentences");
  add(block, "h3", `Clear effects: ${whole(effects.length)} of ${whole(data.comparisons.length * clusterIds.length)}`);
  if (effects.length === 0) add(block, "p", "No covariate has a clear effect on any cluster.");
  const grouped = (parent, some) => sentenceList(parent, some).selectAll("li")
    .classed("first", (_, at) => at > 0 && some[at].comparison !== some[at - 1].comparison);
  const largest = new Set(leading(effects).slice(0, SENTENCES_AT_FIRST));
  grouped(block, d3.sort(effects.filter((effect) => largest.has(effect)), (effect) => !effect.ratio.survives));
  if (effects.length > largest.size) {
    grouped(folded(block, `${amount(effects.length - largest.size, "more clear effect")}`), effects.filter((effect) => !largest.has(effect)));
  }
  if (data.comparisonCount > data.comparisons.length) {
    note(block, `This page has the first ${whole(data.comparisons.length)} of ${whole(data.comparisonCount)} comparisons; effects.csv has all.`);
  }
}

function forestFigure(section, slopes) {
  const byCovariate = data.comparisons.map((comparison) => ({
    title: comparison.covariate,
    subtitle: comparison.kind === "STEP" ? `for each ${number(comparison.step)} more`
      : comparison.kind === "DAYS" ? `for each ${amount(comparison.step, "day")} later`
        : `${comparison.to} against ${comparison.from}`,
    ratios: comparison.ratios,
  }));
  const byTerm = slopes.map((term) => ({
    title: term.name,
    subtitle: "for each 1 more",
    ratios: term.clusters.map(({ mean, lower, upper, clear }) =>
      ({ mean: Math.exp(mean), lower: Math.exp(lower), upper: Math.exp(upper), clear })),
  }));
  const options = [[byCovariate, "Covariates"], [byTerm, "Model terms, as in coefficients.csv"]];
  figure(section, {
    id: "forest",
    title: "Rate ratios",
    caption: `The factor by which a cluster's expected abundance changes, with its ${levelText} interval. ` +
      "Right of the dashed line there is more of the cluster, left of it less. Filled dots are clear effects. Each panel has its own scale, and an arrow marks what runs off it.",
    controls: [{ name: "rows", label: "Show", options: options.filter(([rows]) => rows.length > 0) }],
    draw(panels, { rows }) {
      const shown = panels.some(rows, clusterIds.length > 24 ? 8 : 24);
      const width = panels.share(shown.length, 210, 640);
      const nameWidth = width < 440 ? 0 : Math.min(0.35 * width, widest(clusterIds.map(clusterHint)));
      if (nameWidth === 0 && clusterIds.length > 1) panels.clusterLegend();
      shown.forEach((each) => drawRatios(panels.add(width, 96 + 17 * clusterIds.length, each.title), each, nameWidth));
    },
  });
}

/** Returns a range that holds 1 and the intervals, but that one wild cluster cannot stretch far. */
function ratioDomain(ratios) {
  const logs = ratios.map((ratio) => [Math.log(ratio.lower), Math.log(ratio.upper)]);
  const usual = d3.median(logs, (ends) => d3.max(ends, Math.abs));
  const reach = Math.min(100, Math.max(Math.log(10), 3 * usual));
  return padded(d3.extent([0, ...logs.flat()], (log) => Math.max(-reach, Math.min(reach, log))), 0.07).map(Math.exp);
}

function drawRatios(panel, { title, subtitle, ratios }, nameWidth) {
  const [least, most] = ratioDomain(ratios);
  const x = { ...logAxis([least, most], "Rate ratio"), keep: 1 };
  const frame = plot(panel, { title, subtitle, x, left: 34 + nameWidth, right: 22 });
  guide(frame, "x", 1);
  ratios.forEach((ratio, cluster) => {
    const y = frame.top + 17 * cluster + 9;
    const colour = clusterColour(cluster);
    const row = frame.svg.append("g").attr("class", "ratio");
    box(row, 0, y - 8.5, frame.right, 17, "none").attr("pointer-events", "all");
    badge(frame.svg, cluster, 13, y);
    segment(row, frame.x(ratio.lower), y, frame.x(ratio.upper), y, colour).attr("stroke-width", 2);
    if (nameWidth > 0) label(frame.svg, clusterHint(cluster), 29, y, { width: nameWidth });
    const arrow = (tipX, back) => curve(row, [[tipX + back, y - 4], [tipX, y], [tipX + back, y + 4]], colour, 2);
    if (ratio.lower < least) arrow(frame.left, 5);
    if (ratio.upper > most) arrow(frame.right, -5);
    if (ratio.mean >= least && ratio.mean <= most) {
      dot(row, frame.x(ratio.mean), y, 3.8, ratio.clear ? colour : "#fff").attr("stroke", colour).attr("stroke-width", 1.5);
    }
    tip(row, () => [clusterText(cluster), `${title}, ${subtitle}`, `Rate ratio ${bandText(ratio, ratioFormat(ratio))}`]);
  });
}
