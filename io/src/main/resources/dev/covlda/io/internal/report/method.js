
// How was it made?

const PAPER = "Shimizu, Izbicki and Valle";

function methodSection(section) {
  const { method } = data;
  const { settings } = method;
  const list = section.append("dl");
  const fact = (name, ...parts) => {
    list.append("dt").text(name);
    add(list, "dd", ...parts);
  };
  fact("Data", `${sizeText()}; ${percent(1 - method.cells / method.units / method.categories)} of the cells are zero`);
  fact("Formula", code(method.formula));
  fact("Model", extensions().length === 0 ? "The paper's" : `The paper's, with ${listText(extensions())}`);
  fact("Method", `${settings.method}, ${settings.kernel} kernel`);
  fact("Clusters", `${clusterIds.length}, ${settings.clusters === "auto" ? "chosen from the data" : "as asked"}`);
  fact("Priors", priorsText());
  fact("Dispersion", dispersionText(), ". The smaller it is, the more abundances vary between like units.");
  fact("Sampling", samplingText());
  fact("Seed", code(settings.seed));
  fact("Versions", Object.entries(method.versions).map((entry) => entry.join(" ")).join(", "));
  Object.entries(method.checksums).forEach(([role, sum]) => fact(`SHA-256, ${role}`, code(sum)));
  method.notes.forEach((text) => fact("Note on the input", ...withFlags(text)));

  add(section, "h3", "Command");
  const words = method.command.map((word) => d3.create("span").attr("class", "flag").text(shellWord(word)).node());
  add(section, "pre", "covlda", ...words.flatMap((word) => [" ", word])).attr("id", "command");
  // The command may have taken its flags from a file, and defaults may change between versions.
  const flags = Object.entries({ ...method.inputs, ...settings }).filter(([, value]) => value !== null && String(value) !== "");
  add(folded(section, "Every setting"), "pre", flags.map(([name, value]) => `${name}: ${value}`).join("\n")).attr("id", "settings");
  add(section, "h3", "A methods paragraph");
  note(section, "Written from this fit's record. Edit it to suit your paper.");
  const quote = section.append("blockquote").attr("id", "paragraph");
  add(quote, "p", methodsParagraph());
  add(quote, "p", `${PAPER}. A new LDA formulation with covariates.`).attr("class", "note");
}

/** Names what the model adds to the paper's. */
function extensions() {
  const { settings } = data.method;
  return [
    ...(data.variation?.terms.length > 0 ? [amount(data.variation.terms.length, "random term")] : []),
    ...(settings.totals === "separate" ? ["separate totals"] : []),
    ...(settings.clumps === "off" ? [] : [`${settings.clumps} clumps`]),
    ...(settings["prior-variance"][0] === "auto" ? ["a learnt prior on slopes"] : []),
  ];
}

/** Returns the sentences that state the model. */
function modelSentences() {
  const { settings } = data.method;
  const terms = data.variation?.terms ?? [];
  const names = (isField) => terms.filter((term) => (term.kind !== "groups") === isField).map((term) => term.name);
  const formula = formulaParts().join("");
  return [
    settings.totals === "separate"
      ? `A unit's total followed a Poisson regression with a log link, a beta prime multiplier of mean 1 for each unit, and the formula ${formula}. ` +
        "It was shared among the clusters in proportion to gamma-distributed weights, whose log means followed the same formula. " +
        "We report effects on log abundance, which combine the two."
      : `A cluster's abundance in a unit followed a negative binomial regression with a log link and the formula ${formula}.`,
    names(false).length > 0 && `The group effects ${listText(names(false))} were independent and normal, with a standard deviation for each term and cluster.`,
    names(true).length > 0 && `For ${listText(names(true))}, each cluster had a Gaussian process with exponential correlation, in a nearest-neighbour (Vecchia) form, ` +
      "with a standard deviation of its own and a range that the clusters shared.",
    settings.clumps !== "off" && "Tokens arrived in clumps whose sizes followed a logarithmic series distribution, " +
      `with one parameter for ${settings.clumps === "shared" ? "all categories" : "each category"}.`,
  ].filter(Boolean);
}

function sizeText() {
  const { units, categories, tokens } = data.method;
  return `${amount(units, "unit")}, ${amount(categories, "category", "categories")} and ${amount(tokens, "token")}`;
}

function shellWord(word) {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function priorsText() {
  const { settings, concentration } = data.method;
  const [variance, ...others] = settings["prior-variance"];
  const scale = settings["prior-scale"] === "raw" ? "the covariates as given" : "standardised covariates";
  const dirichlet = concentration === null ? `concentration ${settings["composition-prior"]}`
    : `estimated concentration (posterior mean ${number(concentration)})`;
  const spread = variance === "auto" ? "a learnt variance, or variance 10 for intercepts," : `variance ${variance}`;
  return `Normal with mean 0 and ${spread}${others.length > 0 ? ` (but ${others.join(", ")})` : ""} for the coefficients of ${scale}, ` +
    (variance === "auto" || data.variation?.terms.length > 0 ? "half-normal with scale 1 for the learnt standard deviations, " : "") +
    (data.variation?.terms.some((term) => term.kind !== "groups") ? "log-normal for a field's range, " : "") +
    (settings.clumps === "off" ? "" : "log-normal for the clumping, ") +
    `Dirichlet with ${dirichlet} for the compositions, and uniform from 0 to ${number(settings["max-dispersion"], 7)} for the dispersion`;
}

function dispersionText() {
  const { dispersions } = data.method;
  if (dispersions.length === 1) return bandText(dispersions[0]);
  return `One for each cluster, from ${d3.extent(dispersions, (each) => each.mean).map((mean) => number(mean)).join(" to ")}`;
}

function samplingText() {
  const { chains, draws, settings } = data.method;
  const starts = settings["independent-starts"] ? "from independent starts"
    : data.method.starts > 1 ? `from the best of ${data.method.starts} starts` : "from one start";
  return `${amount(chains, "chain")} ${starts}, with ${amount(settings.warmup, "warm-up iteration")} and ` +
    `${amount(draws, "kept draw")}${chains > 1 ? " each" : ""}${data.method.thin > 1 ? `, one in every ${data.method.thin}` : ""}`;
}

function methodsParagraph() {
  const { settings, versions } = data.method;
  const { rhat, ess } = data.trust;
  const firstStage = "Compositions were taken from a first fit without covariates, and the regression was sampled";
  const refinement = settings.method === "joint" ? ` and refined on held-out ${settings["held-out"]}` : "";
  const estimation = {
    joint: "Compositions and regressions were sampled jointly, with a token update that leaves the posterior invariant, unlike the one printed in that paper.",
    "two-stage": `${firstStage} with an exact token update in place of the one printed in that paper.`,
    published: `${firstStage} with the token update as that paper prints it, which does not leave the posterior invariant.`,
  };
  return [
    `We fitted latent Dirichlet allocation with covariates (${PAPER}) to a table of ${sizeText()}, using covlda ${versions.covlda}.`,
    `The model had ${amount(clusterIds.length, "cluster")}${settings.clusters === "auto" ? `, a number chosen by a stick-breaking model with up to ${settings["max-clusters"]}${refinement}` : ""}.`,
    ...modelSentences(),
    estimation[settings.method],
    `The priors were ${priorsText().replace("Normal", "normal")}.`,
    `We ran ${samplingText()} (seed ${settings.seed}).`,
    rhat === null || ess === null ? "Convergence could not be assessed."
      : `The largest R-hat was ${fixed(rhat, 3)} and the smallest effective sample size ${whole(Math.floor(ess))}.`,
    `We report posterior means and equal-tailed ${levelText} credible intervals.`,
  ].join(" ");
}
