
// The table of terms by clusters.

/** A wide table is cut into blocks, so that none runs off the page. */
function coefficientTable(section) {
  const block = section.append("div").attr("id", "coefficients");
  add(block, "h3", "Coefficients");
  note(block, "Posterior means, on the log scale and in each covariate's own units. ",
    `A star marks a ${levelText} interval that leaves out 0; blue is a rise and orange a fall.`,
    data.terms.some((term) => term.clusters.some((row) => row.clear && !row.survives))
      ? " A question mark takes its place where other starts often lack the cluster or the sign." : "",
    data.method.terms > data.terms.length ? ` These are the first ${whole(data.terms.length)} of ${whole(data.method.terms)} terms; coefficients.csv has all.` : "");
  const texts = data.terms.map(coefficientTexts);
  const names = data.clusters.map(({ name }) => (name === null ? "" : shortened(name, 100, true)));
  // The table's text is about a tenth larger than that of a figure.
  const firstWidth = 20 + Math.min(224, 1.1 * widest(data.terms.map((term) => term.name)));
  const widths = clusterIds.map((cluster) =>
    20 + 1.1 * Math.max(textWidth(names[cluster], true), d3.max(texts, (row) => textWidth(`${row[cluster]}*`, true))));
  const tables = block.append("div");
  redraws.push(() => {
    const blocksOf = (count) => d3.groups(clusterIds, (cluster) => Math.floor((cluster * count) / clusterIds.length)).map((group) => group[1]);
    const room = tables.node().clientWidth - firstWidth;
    const fits = (count) => blocksOf(count).every((clusters) => d3.sum(clusters, (cluster) => widths[cluster]) <= room);
    const most = Math.ceil(clusterIds.length / 2);
    tables.selectAll("div").remove();
    blocksOf(d3.range(1, most).find(fits) ?? most).forEach((clusters) => coefficientBlock(tables, clusters, names, texts));
  });
}

/** Gives a term's means the same decimals: three, or what their usual size needs. */
function coefficientTexts(term) {
  const digitsBefore = Math.ceil(Math.log10(d3.median(term.clusters, (row) => Math.abs(row.mean))));
  const decimals = Math.max(0, Math.min(3, 5 - digitsBefore), Math.min(12, 2 - digitsBefore));
  return term.clusters.map((row) => fixed(row.mean, decimals));
}

function coefficientBlock(parent, clusters, names, texts) {
  const heading = (cluster) => [...(names[cluster] ? [named(names[cluster]), document.createElement("br")] : []), chip(cluster)];
  const mark = (row) => d3.create("span").attr("class", "mark").text(!row.clear ? "" : row.survives ? "*" : "?").node();
  const rows = data.terms.map((term, at) =>
    [named(term.name), ...clusters.map((cluster) => [texts[at][cluster], mark(term.clusters[cluster])])]);
  const cells = data.terms.flatMap((term) => clusters.map((cluster) => ({ name: term.name, cluster, row: term.clusters[cluster] })));
  table(parent, ["Term", ...clusters.map(heading)], rows).selectAll("td").data(cells)
    .attr("class", ({ name, row }) => (!row.clear || name === INTERCEPT ? null : row.lower > 0 ? "up" : "down"))
    .each(function ({ name, cluster, row }) {
      tip(d3.select(this), () => [clusterText(cluster), `${name}: ${bandText(row)}`,
        `R-hat ${fixed(row.rhat, 3)}, bulk ESS ${fixed(row.essBulk, 0)}, tail ESS ${fixed(row.essTail, 0)}`]);
    });
}
