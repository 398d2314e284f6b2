
// Can I trust this fit?

/** For each verdict: its tone, its headline, and what it means. */
const VERDICTS = {
  good: ["good", "The sampler has converged.",
    "No check raised a warning, and there are enough draws for the intervals."],
  care: ["warn", "The sampler has converged, but read the warnings.",
    "There are enough draws for the intervals. Something else about the fit needs your judgement."],
  rough: ["warn", "Good for a first look. Run longer before you publish.",
    "The draws have settled, but they are too few to fix the ends of every interval."],
  nearly: ["warn", "Run longer before you rely on this fit.",
    "The sampler is close to converging, but the estimates may still move a little."],
  mostly: ["warn", "Most clusters have converged, but not all.",
    "The list below says which clusters need a longer run. The others do not wait on them."],
  unsettled: ["stop", "Do not rely on this fit yet.",
    "The sampler has not converged, so the estimates may change in a longer run."],
  partial: ["warn", "This fit is not finished.",
    "These are the results so far, and they may change."],
  short: ["stop", "Do not rely on this fit yet.",
    "There are too few draws to judge whether the sampler has converged."],
  frozen: ["stop", "Do not use this fit.",
    "The sampler stopped moving, so its intervals mean nothing."],
};

const STANDINGS = {
  sound: ["Sound", "The chains agree, and there are enough draws."],
  rough: ["Rough", "The chains agree, but the ends of the intervals need more draws."],
  contested: ["Contested", "Other starts that fit about as well often lack the cluster."],
  unsettled: ["Unsettled", "The chains disagree or are too short, so the estimates may change."],
};

function standingsList(section) {
  const rows = Object.entries(STANDINGS).map(([key, [word, meaning]]) =>
    [word, clusterIds.filter((cluster) => data.trust.standings[cluster] === key).map((cluster) => cluster + 1), meaning]);
  const list = section.append("ul").attr("id", "standings");
  for (const [word, numbers, meaning] of rows.filter((row) => row[1].length > 0)) {
    add(list, "li", d3.create("strong").text(`${word}: `).node(), `${numbers.length === 1 ? "cluster" : "clusters"} ${listText(numbers.map(String))}. ${meaning}`);
  }
}

function trustSection(section) {
  const { trust, method } = data;
  const [tone, headline, meaning] = VERDICTS[trust.verdict];
  const verdict = section.append("div").attr("class", `callout verdict ${tone}`);
  verdict.append("p").append("strong").text(headline);
  verdict.append("p").text(meaning);
  const advice = verdict.append("ul");
  trust.warnings.forEach((warning) => add(advice, "li", ...withFlags(warning)));
  const misses = missedChecks();
  add(advice, "li", misses.length > 0
    ? `Data simulated from the fit differ from yours in the ${listText(misses)}. See `
    : "Data simulated from the fit resemble yours in their totals and zeros. See ",
    d3.create("a").attr("href", "#checks").text("Does the model fit?").node());

  standingsList(section);
  const stabilities = data.clusters.map((cluster) => cluster.stability);
  const compared = method.chains === 1 ? "the two halves of the one chain agree"
    : method.settings["independent-starts"] ? "chains from separate starts agree"
      : "the chains (from one shared start) agree";
  table(section, ["Measure", "Worst", "Aim", "What it tells"], [
    ["R-hat", fixed(trust.rhat, 3), `≤ ${trust.highestRhat}`, `Whether ${compared} on every parameter and on the log-likelihood.`],
    ["Effective sample size (ESS)", fixed(trust.ess === null ? null : Math.floor(trust.ess), 0), `≥ ${trust.leastEss}`,
      "How many independent draws the chains are worth."],
    ["Cluster stability", fixed(d3.min(stabilities) ?? null, 2), `≥ ${trust.leastStability}`,
      stabilities[0] === null ? "Unknown: there was only one start." : "How well other starts found the same cluster; 1 is exactly."],
  ]).attr("id", "diagnostics").attr("class", "explained");

  figure(section, {
    id: "traces",
    title: "Traces",
    caption: `The log-likelihood, the dispersion, and the coefficients ${data.variation ? "and other parameters " : ""}with the worst R-hat and ESS, after warm-up. ` +
      "Healthy chains overlap in one level, fuzzy band. Drift, or chains that keep apart, call for a longer run." +
      (trust.stride > 1 ? ` One draw in ${trust.stride} is shown.` : ""),
    draw: drawTraces,
  });
  figure(section, {
    id: "convergence",
    title: "Convergence by cluster",
    caption: `For R-hat and ESS each dot is a coefficient${data.variation ? ", or another parameter of the cluster" : ""}. Dashed lines are the aims.`,
    draw: drawConvergence,
  });
}

function drawTraces(panels) {
  const { traces, chains, stride } = data.trust;
  const colour = (position) => chainColour(position, chains.length);
  panels.legend(chains.slice(0, 16).map((id, at) => ({ text: `Chain ${id}`, colour: colour(at), thin: true })));
  const width = panels.share(traces.length, 300);
  for (const trace of traces) {
    const length = trace.chains[0].length;
    const frame = plot(panels.add(width, 205, trace.name), {
      title: trace.name,
      cluster: trace.cluster,
      subtitle: `R-hat ${fixed(trace.rhat, 3)}, ESS ${fixed(trace.ess && Math.floor(trace.ess), 0)}`,
      x: wholeAxis([0, Math.max(1, data.method.draws)], "Draw"),
      y: linearAxis(padded(d3.extent(trace.chains.flat())), trace.axis),
    });
    trace.chains.forEach((values, chain) => {
      const points = values.map((value, at) => [frame.x(1 + at * stride), frame.y(value)]);
      const mark = length === 1 ? dot(frame.svg, ...points[0], 2, colour(chain)) : curve(frame.svg, points, colour(chain), 0.8);
      mark.attr("class", "trace").attr("opacity", 0.75);
    });
    hover(frame, (x) => {
      const at = Math.max(0, Math.min(length - 1, Math.round((frame.x.invert(x) - 1) / stride)));
      const values = trace.chains.slice(0, 8).map((chain, c) => `Chain ${chains[c]}: ${number(chain[at], 5)}`);
      return [`Draw ${whole(1 + at * stride)}`, ...values];
    });
  }
}

function drawConvergence(panels) {
  const parameters = [
    ...data.terms.flatMap((term) => term.clusters.map((row, cluster) => ({ ...row, cluster, name: term.name }))),
    ...(data.variation?.components ?? []).filter((row) => row.cluster !== null),
  ];
  const rowsOf = (value) => parameters.map((row) => ({ ...row, value: value(row) }));
  const measures = [
    { name: "R-hat", aim: data.trust.highestRhat, from: 1, rows: rowsOf((row) => row.rhat) },
    { name: "ESS, lesser of bulk and tail", aim: data.trust.leastEss, from: 0,
      rows: rowsOf((row) => d3.min([row.essBulk, row.essTail]) ?? null) },
    { name: "Stability", aim: data.trust.leastStability, from: 0, to: 1,
      rows: data.clusters.map((each, cluster) => ({ cluster, name: "Composition", value: each.stability })) },
  ].map((measure) => ({ ...measure, rows: measure.rows.filter((row) => row.value !== null) }))
    .filter((measure) => measure.rows.length > 0);
  const width = panels.share(measures.length, 220, 560);
  for (const { name, aim, from, to = aim, rows } of measures) {
    const frame = plot(panels.add(width, 190, name), {
      title: name,
      x: levelAxis(clusterIds.map((cluster) => String(cluster + 1)), "Cluster"),
      y: linearAxis(padded(d3.extent([from, to, ...rows.map((row) => row.value)])), name.split(",")[0]),
    });
    guide(frame, "y", aim);
    const points = rows.map((row) => [frame.x(row.cluster), frame.y(row.value)]);
    points.forEach((point, at) => dot(frame.svg, ...point, 3.5, clusterColour(rows[at].cluster)).attr("opacity", 0.8));
    hoverNearest(frame, points, (at) => [clusterText(rows[at].cluster), rows[at].name, `${name}: ${number(rows[at].value, 4)}`]);
  }
}
