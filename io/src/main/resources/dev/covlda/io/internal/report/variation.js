
// What else varies? The sds of the random terms, and the parameters that the paper's model lacks.

const COMPONENT_MEANINGS = {
  total_beta: "A coefficient of the log of a unit's total, counted in clumps where there are any.",
  total_dispersion: "The smaller it is, the more the totals of like units differ.",
  slope_sd: "The usual size of a slope. Slopes that the data say little about shrink towards 0.",
  total_slope_sd: "The same for the total's slopes.",
  clumping: "In a typical category, a cell's variance is exp(clumping) times its mean.",
  clumping_spread: "How much the categories differ in their clumping.",
  field_range: "The distance at which the field's correlation has fallen to 0.37.",
  total_field_range: "The same for the total's field.",
};

function variationSection(section) {
  const { terms, components } = data.variation;
  if (terms.length > 0) {
    add(section, "p", "A random term lets a cluster's abundance differ between groups, places or times, beyond what the covariates explain. ",
      "Its effects are on the log scale: 0.7 is about twice the abundance, and −0.7 about half.");
    sdFigure(section);
  }
  terms.forEach((term, at) => TERM_FIGURES[term.kind](section, term, `random-${at + 1}`));
  const others = components.filter(({ parameter }) => !parameter.endsWith("random_sd"));
  if (others.length > 0) componentTable(section, others);
}

function sdFigure(section) {
  const { terms, components } = data.variation;
  const sds = components.filter(({ parameter }) => parameter.endsWith("random_sd"));
  const separate = sds.some(({ cluster }) => cluster === null);
  figure(section, {
    id: "sds",
    title: "How much each random term matters",
    caption: `The standard deviation of each term's effects, with its ${levelText} interval. Near 0, the term makes little difference.` +
      (separate ? " The total's row is about all tokens together, and a cluster's row about its weight in the mix." : ""),
    draw(panels) {
      const width = panels.share(terms.length, 260, 640);
      const nameWidth = width < 440 ? 0 : Math.min(0.35 * width, widest(clusterIds.map(clusterHint)));
      for (const term of terms) {
        const rows = sds.filter((row) => row.term === term.name);
        const frame = plot(panels.add(width, 96 + 17 * rows.length, term.name), {
          title: term.name,
          subtitle: amount(term.count, term.kind === "groups" ? "group" : "position"),
          x: linearAxis([0, 1.04 * d3.max(rows, (row) => row.upper)], "Standard deviation"),
          left: 44 + nameWidth,
        });
        rows.forEach((row, at) => drawSd(frame, row, frame.top + 17 * at + 9, nameWidth));
      }
    },
  });
}

function drawSd(frame, row, y, nameWidth) {
  const ofTotal = row.cluster === null;
  if (ofTotal) label(frame.svg, "Total", 3, y);
  else badge(frame.svg, row.cluster, 13, y);
  if (!ofTotal && nameWidth > 0) label(frame.svg, clusterHint(row.cluster), 29, y, { width: nameWidth });
  const mark = frame.svg.append("g").attr("class", "sd");
  const colour = ofTotal ? INK : clusterColour(row.cluster);
  box(mark, frame.left, y - 8.5, frame.right - frame.left, 17, "none").attr("pointer-events", "all");
  segment(mark, frame.x(row.lower), y, frame.x(row.upper), y, colour).attr("stroke-width", 2);
  dot(mark, frame.x(row.mean), y, 3.8, colour);
  tip(mark, () => [ofTotal ? "The total" : clusterText(row.cluster), `${row.name}: ${bandText(row)}`,
    `R-hat ${fixed(row.rhat, 3)}, bulk ESS ${fixed(row.essBulk, 0)}`]);
}

function componentTable(section, components) {
  const block = section.append("div").attr("id", "components");
  add(block, "h3", "Other parameters");
  note(block, `Posterior means with ${levelText} intervals, as in variance_components.csv.`);
  const isFirst = (row, at) => at === 0 || components[at - 1].parameter !== row.parameter;
  table(block, ["Parameter", "Estimate", "R-hat", "ESS", "What it tells"], components.map((row, at) => [
    [named(row.name), ...(row.cluster === null ? [] : [" ", chip(row.cluster)])],
    bandText(row), fixed(row.rhat, 3), fixed(row.essBulk, 0),
    isFirst(row, at) ? COMPONENT_MEANINGS[row.parameter] ?? "" : "",
  ])).attr("class", "explained");
}
