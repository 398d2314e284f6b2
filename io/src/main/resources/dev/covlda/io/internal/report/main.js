
// Puts the page together.

const CLUSTERS_IN_BRIEF = 5;

const SECTIONS = [
  ["trust", "Trust", "Can I trust this fit?", trustSection],
  ["clusters", "Clusters", "What are the clusters?", clustersSection],
  ["effects", "Covariates", "What do the covariates do?", effectsSection],
  ...(data.variation ? [["variation", "Variation", "What else varies?", variationSection]] : []),
  ["units", "Where", "Where are the clusters?", unitsSection],
  ["checks", "Fit", "Does the model fit?", checksSection],
  ["method", "Methods", "How was it made?", methodSection],
];

/** The verdict, the largest clusters, and the largest clear effect of each of a few covariates. */
function summary(header) {
  const [formula, meaning] = formulaParts();
  const model = data.method.variables.length === 0 && data.method.terms === 1 && !data.variation?.terms.length ? ["without covariates"] : ["with ", code(formula), meaning];
  add(header, "p", `${sizeText()}, fitted `, ...model);
  const [tone, headline] = VERDICTS[data.trust.verdict];
  add(header, "p", headline, " ", d3.create("a").attr("href", "#trust").attr("class", "screen").text("Why?").node())
    .attr("class", `callout ${tone}`);
  const brief = header.append("div").attr("class", "brief");
  const largest = brief.append("div");
  add(largest, "h4", clusterIds.length > CLUSTERS_IN_BRIEF ? "Largest clusters" : "Clusters");
  const list = largest.append("ul").attr("class", "sentences");
  for (const cluster of clusterIds.slice(0, CLUSTERS_IN_BRIEF)) {
    add(add(list, "li", chip(cluster)), "span", named(clusterHint(cluster)), `\u00a0(${percent(data.clusters[cluster].share)})`);
  }
  const byCovariate = d3.rollup(clearEffects(), (effects) => leading(effects)[0], (effect) => effect.comparison.covariate);
  if (byCovariate.size > 0) {
    const strongest = brief.append("div");
    add(strongest, "h4", "Leading effects");
    sentenceList(strongest, leading(byCovariate.values()).slice(0, 3));
  }
  note(header, "A unit is one sample, such as a plot, a document or a basket. A category is a kind of thing counted, such as a species, and a token is one of those things. ",
    "A cluster is a mix of categories that occur together. Its abundance is its number of tokens in a unit, and its proportion is its part of that unit.");
}

function drawAll() {
  hideTooltip();
  redraws.forEach((redraw) => redraw());
}

function keepDrawn() {
  const main = document.querySelector("main");
  let drawnWidth = 0;
  function drawIfResized() {
    if (main.clientWidth === drawnWidth) return;
    drawnWidth = main.clientWidth;
    drawAll();
  }
  let timer;
  // Watching the element also catches the width that a scroll bar takes when it appears.
  new ResizeObserver(() => {
    clearTimeout(timer);
    timer = setTimeout(drawIfResized, 120);
  }).observe(main);
  let opened = d3.selectAll([]);
  addEventListener("beforeprint", () => {
    opened = d3.selectAll("details:not([open])").attr("open", "");
    document.body.classList.add("printing");
    drawIfResized();
  });
  addEventListener("afterprint", () => {
    opened.attr("open", null);
    document.body.classList.remove("printing");
    drawIfResized();
  });
  addEventListener("scroll", hideTooltip, { passive: true });
  addEventListener("pointerdown", hideTooltip);
  drawIfResized();
}

function start() {
  const header = d3.select("header");
  const counts = data.method?.inputs.counts?.split(/[\\/]/).filter(Boolean).at(-1);
  document.title = data.title ?? (data.method ? `${amount(clusterIds.length, "cluster")}${counts ? ` in ${counts}` : ""}` : "Choosing the number of clusters");
  header.append("h1").text(document.title);
  if (data.method) {
    summary(header);
    SECTIONS.forEach(([id, short, question, fill], at) => {
      d3.select("nav").append("a").attr("href", `#${id}`).text(short);
      const section = d3.select("main").append("section").attr("id", id);
      section.append("h2").text(`${at + 1}. ${question}`);
      fill(section);
    });
  } else {
    d3.select("nav").remove();
    heldOutFigure(d3.select("main"));
  }
  keepDrawn();
  document.body.dataset.drawn = "true";
}

start();
