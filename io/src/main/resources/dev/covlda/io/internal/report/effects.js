
// 3. What do the covariates do? Sentences, the forest plot and the table of coefficients.

const INTERCEPT = "(Intercept)";
const SENTENCES_AT_FIRST = 20;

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

/** The log of the least change that an interval allows. */
function sureSize(ratio) {
  return ratio.clear ? Math.min(Math.abs(Math.log(ratio.lower)), Math.abs(Math.log(ratio.upper))) : 0;
}

function sentenceList(parent, effects) {
  const list = parent.append("ul").attr("class", "sentences");
  for (const { comparison, ratio, cluster } of effects) {
    const format = ratioFormat(ratio);
    const name = data.clusters[cluster].name;
    add(add(list, "li", chip(cluster)), "span",
      `Cluster ${cluster + 1}`, ...(name === null ? [] : [" (", named(name), ")"]), " has ",
      d3.create("b").text(`${format(ratio.mean)} times`).node(),
      ` the abundance (${format(ratio.lower)} to ${format(ratio.upper)}) `, ...comparisonParts(comparison), ".");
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
  const largest = new Set(d3.sort(effects, (effect) => -sureSize(effect.ratio)).slice(0, SENTENCES_AT_FIRST));
  grouped(block, effects.filter((effect) => largest.has(effect)));
  if (effects.length > largest.size) {
    grouped(folded(block, `${amount(effects.length - largest.size, "smaller clear effect")}`), effects.filter((effect) => !largest.has(effect)));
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
      "Right of the dashed line there is more of the cluster, left of it less. Filled dots are clear effects. Each panel has its own scale.",
    controls: [{ name: "rows", label: "Show", options: options.filter(([rows]) => rows.length > 0) }],
    draw(panels, { rows }) {
      const shown = panels.some(rows, clusterIds.length > 24 ? 8 : 24);
      if (clusterIds.length > 1) panels.clusterLegend();
      const width = panels.share(shown.length, 210, 480);
      shown.forEach((each) => drawRatios(panels.add(width, 96 + 17 * clusterIds.length, each.title), each));
    },
  });
}

function drawRatios(panel, { title, subtitle, ratios }) {
  const bounded = (ratio) => Math.log(Math.max(1e-6, Math.min(1e6, ratio)));
  const domain = padded(d3.extent([1, ...ratios.flatMap((ratio) => [ratio.lower, ratio.upper])], bounded), 0.07).map(Math.exp);
  const frame = plot(panel, { title, subtitle, x: { ...logAxis(domain, "Rate ratio"), keep: 1 }, left: 32, right: 22 });
  guide(frame, "x", 1);
  ratios.forEach((ratio, cluster) => {
    const y = frame.top + 17 * cluster + 9;
    const colour = clusterColour(cluster);
    const row = frame.svg.append("g").attr("class", "ratio");
    box(row, 0, y - 8.5, frame.right, 17, "none").attr("pointer-events", "all");
    badge(frame.svg, cluster, 13, y);
    segment(row, frame.x(ratio.lower), y, frame.x(ratio.upper), y, colour).attr("stroke-width", 2);
    dot(row, frame.x(ratio.mean), y, 3.8, ratio.clear ? colour : "#fff").attr("stroke", colour).attr("stroke-width", 1.5);
    tip(row, () => [clusterText(cluster), `${title}, ${subtitle}`, `Rate ratio ${bandText(ratio, ratioFormat(ratio))}`]);
  });
}

/** Terms by clusters. Wide tables are cut into blocks, so that none runs off the page. */
function coefficientTable(section) {
  const block = section.append("div").attr("id", "coefficients");
  add(block, "h3", "Coefficients");
  note(block, "Posterior means, on the log scale and in each covariate's own units. ",
    `A star marks a ${levelText} interval that leaves out 0; blue is a rise and orange a fall.`,
    data.method.terms > data.terms.length ? ` These are the first ${whole(data.terms.length)} of ${whole(data.method.terms)} terms; coefficients.csv has all.` : "");
  const tables = block.append("div");
  redraws.push(() => {
    const room = Math.max(4, Math.floor((tables.node().clientWidth - 150) / 84));
    const size = Math.ceil(clusterIds.length / Math.ceil(clusterIds.length / room));
    tables.selectAll("div").remove();
    d3.range(0, clusterIds.length, size).forEach((from) => coefficientBlock(tables, clusterIds.slice(from, from + size)));
  });
}

function coefficientBlock(parent, clusters) {
  const heading = (cluster) => (data.clusters[cluster].name === null ? chip(cluster)
    : [chip(cluster), document.createElement("br"), named(shortened(data.clusters[cluster].name, 130))]);
  const rows = data.terms.map((term) => {
    const typical = d3.median(term.clusters, (row) => Math.abs(row.mean));
    const decimals = Math.max(0, Math.min(3, 5 - Math.ceil(Math.log10(typical))), Math.min(9, Math.ceil(-Math.log10(typical)) + 1));
    const mark = (row) => d3.create("span").attr("class", "mark").text(row.clear ? "*" : "").node();
    return [named(term.name), ...clusters.map((cluster) => [fixed(term.clusters[cluster].mean, decimals), mark(term.clusters[cluster])])];
  });
  const cells = data.terms.flatMap((term) => clusters.map((cluster) => ({ name: term.name, cluster, row: term.clusters[cluster] })));
  table(parent, ["Term", ...clusters.map(heading)], rows).selectAll("td").data(cells)
    .attr("class", ({ name, row }) => (!row.clear || name === INTERCEPT ? null : row.lower > 0 ? "up" : "down"))
    .each(function ({ name, cluster, row }) {
      tip(d3.select(this), () => [clusterText(cluster), `${name}: ${bandText(row)}`,
        `R-hat ${fixed(row.rhat, 3)}, bulk ESS ${fixed(row.essBulk, 0)}, tail ESS ${fixed(row.essTail, 0)}`]);
    });
}
