
// What are the clusters?

const CARDS_AT_FIRST = 24;

function clustersSection(section) {
  if (data.unusedNames > 0) {
    note(section, `The names file has ${amount(data.unusedNames, "name")} for clusters that this fit does not have.`);
  }
  if (clusterIds.length === 1) {
    add(section, "p", "There is one cluster, so every unit has the same expected mix of categories, and the model is a regression of each unit's total.");
  } else {
    figure(section, {
      id: "shares",
      title: "Share of all tokens",
      caption: "Clusters are numbered by size, as in the CSV files, and keep their colour throughout this page.",
      draw: drawShares,
    });
  }
  if (data.stickBreaking) stickBreakingFigure(section);

  add(section, "h3", "Each cluster");
  note(section, "Top categories make up the most of a cluster. Coherence is above 0 when the top five turn up in the same units more than by chance. ",
    clusterIds.length === 1 ? "" : "Relevant categories are at least twice as likely in the cluster as in any other. " +
      "Typical units have the highest proportion of it, among those with at least half the median total.");
  cards(section, clusterIds.slice(0, CARDS_AT_FIRST));
  if (clusterIds.length > CARDS_AT_FIRST) {
    cards(folded(section, `The other ${amount(clusterIds.length - CARDS_AT_FIRST, "cluster")}`), clusterIds.slice(CARDS_AT_FIRST));
  }
  if (clusterIds.length > 1) {
    figure(section, {
      id: "composition",
      title: "Composition",
      caption: "The part of each cluster's tokens that falls in each of the leading categories. " +
        "A row that is dark in one column only marks a category of that cluster; a row dark in several, a generalist.",
      draw: drawHeatMap,
    });
  }
}

function drawShares(panels) {
  const shown = panels.some(clusterIds, 50);
  const width = Math.min(panels.width, 860);
  const left = 36 + Math.min(0.42 * width, widest(shown.map(clusterHint)));
  const frame = plot(panels.add(width, 56 + 21 * shown.length), {
    x: percentAxis([0, data.clusters[0].share], "Share of all tokens"), left, right: 52,
  });
  for (const cluster of shown) {
    const { share, top } = data.clusters[cluster];
    const y = frame.top + 21 * cluster + 9;
    badge(frame.svg, cluster, 13, y);
    label(frame.svg, clusterHint(cluster), 29, y, { width: left - 35 });
    const bar = box(frame.svg, left, y - 7.5, frame.x(share) - left, 15, clusterColour(cluster)).attr("class", "bar");
    tip(bar, () => [clusterText(cluster), `${percent(share)} of all tokens`, top.slice(0, 5).join(", ")]);
    label(frame.svg, percent(share), frame.x(share) + 5, y, { fill: FAINT });
  }
}

function stickBreakingFigure(section) {
  const { shares, byShare, chosen } = data.stickBreaking;
  const { settings } = data.method;
  const target = `${number(100 * settings.share)}%`;
  const automatic = settings.clusters === "auto";
  const sums = d3.cumsum(shares);
  figure(section, {
    id: "stick-breaking",
    title: automatic ? "How the number of clusters was chosen" : "The first stage, without covariates",
    caption: `A stick-breaking model without covariates could use up to ${amount(shares.length, "cluster")}. ` +
      `It needed ${byShare} to hold ${target} of the tokens` +
      (!automatic ? `; the fit keeps ${chosen}, as asked.` : chosen === byShare ? ", so the fit has that many." : `, and refining those left ${chosen}.`) +
      " Its shares are not those of the final clusters.",
    draw(panels) {
      panels.legend([
        { text: "Kept", colour: FAINT }, { text: "Not kept", colour: BAND }, { text: "Running total", colour: ALERT, thin: true },
      ]);
      const frame = plot(panels.add(Math.min(panels.width, 860), 230), {
        x: levelAxis(shares.map((_, at) => String(at + 1)), "Stick-breaking cluster, by size"),
        y: percentAxis([0, 1], "Share of all tokens"),
      });
      const half = 0.4 * (frame.x(1) - frame.x(0));
      shares.forEach((share, at) =>
        box(frame.svg, frame.x(at) - half, frame.y(share), 2 * half, frame.bottom - frame.y(share), at < chosen ? FAINT : BAND).attr("class", "bar"));
      guide(frame, "y", settings.share);
      curve(frame.svg, Array.from(sums, (sum, at) => [frame.x(at), frame.y(sum)]), ALERT);
      hover(frame, (x) => {
        const at = Math.max(0, Math.min(shares.length - 1, Math.round(frame.x.invert(x))));
        return [`Stick-breaking cluster ${at + 1}`, `Share ${percent(shares[at])}`, `Running total ${percent(sums[at])}`];
      });
    },
  });
}

function cards(parent, clusters) {
  const grid = parent.append("div").attr("class", "cards");
  const listed = (items) => (items.length === 0 ? ["None"] : items.flatMap((item) => [", ", ...item]).slice(1));
  for (const cluster of clusters) {
    const { name, share, coherence, stability, top, weights, relevant, typical, purity } = data.clusters[cluster];
    const card = grid.append("article").attr("class", "card");
    add(card, "h3", chip(cluster), " ", named(name ?? `Cluster ${cluster + 1}`));
    note(card, `${percent(share)} of tokens`, document.createElement("br"), `Coherence\u00a0${fixed(coherence, 3)}`,
      stability === null ? "" : `, stability\u00a0${fixed(stability, 2)}`);
    add(card, "h4", "Top categories");
    const list = card.append("ol");
    top.forEach((category, rank) => {
      const end = `${(100 * weights[rank]) / weights[0]}%`;
      add(list, "li", named(category))
        .style("background", `linear-gradient(to right, ${clusterColour(cluster)}38 ${end}, #fff ${end})`)
        .append("span").text(percent(weights[rank]));
    });
    if (clusterIds.length === 1) continue;
    add(card, "h4", "Relevant categories");
    add(card, "p", ...listed(relevant.map((category) => [named(category)]))).attr("class", "relevant");
    add(card, "h4", "Typical units");
    add(card, "p", ...listed(typical.filter((_, at) => purity[at] >= 0.01).map((unit, at) => [named(unit), `\u00a0(${whole(100 * purity[at])}%)`]))).attr("class", "typical");
  }
}

function drawHeatMap(panels) {
  const rows = d3.sort(data.heat.rows, (row) => d3.maxIndex(row.weights), (row) => -d3.max(row.weights));
  const left = 26 + Math.min(0.36 * panels.width, 260, widest(rows.map((row) => row.name)));
  const [top, rowHeight] = [98, 15];
  const fitting = (panels.width - left - 2) / clusterIds.length;
  // A narrow screen scrolls sideways; paper cannot.
  const cell = Math.min(110, document.body.classList.contains("printing") ? fitting : Math.max(clusterIds.length < 100 ? 20 : 26, fitting));
  const width = Math.max(Math.min(panels.width, left + 260), Math.floor(left + cell * clusterIds.length + 2));
  const height = Math.max(70, rowHeight * rows.length);
  const { svg } = panels.add(width, top + height + 4);
  const most = d3.max(rows, (row) => d3.max(row.weights));
  const colour = ramp("#4a6785");
  const keyWidth = Math.min(240, panels.width - left - 4);
  label(svg, "Part of the cluster's tokens", left, 8);
  colourKey(svg, left, 19, keyWidth, colour, [0, most / 4, most].map(percent));
  label(svg, "Cluster", left, top - 30);
  label(svg, "Category", -(top + height / 2), 9, { anchor: "middle" }).attr("transform", "rotate(-90)");
  const every = Math.ceil(20 / cell);
  clusterIds.filter((cluster) => cluster % every === 0).forEach((cluster) => badge(svg, cluster, left + cell * (cluster + 0.5), top - 11));
  rows.forEach(({ name, weights }, at) => {
    const y = top + rowHeight * at;
    const row = svg.append("g").attr("class", "row");
    label(row, name, left - 6, y + rowHeight / 2, { anchor: "end", width: left - 25, keepEnd: true });
    weights.forEach((weight, cluster) =>
      tip(box(row, left + cell * cluster, y, cell - 1, rowHeight - 1, colour(Math.sqrt(weight / most))),
        () => [name, `${number(100 * weight)}% of ${clusterText(cluster)}`]));
  });
}
