"use strict";

// Numbers as words, and the few ways of putting text on the page. Names come from the user's
// files, so they are only ever set as text, never as markup.

const data = JSON.parse(document.getElementById("data").textContent);
const clusterIds = d3.range(data.clusters?.length ?? 0);

const whole = d3.format(",.0f");

function number(value, digits = 3) {
  if (value === null || !Number.isFinite(value)) return "n/a";
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-5 || size >= 1e13)) return d3.format(`.${digits - 1}~e`)(value);
  return size >= 10 ** digits ? whole(value) : d3.format(`,.${digits}~r`)(value);
}

function fixed(value, decimals) {
  return value === null ? "n/a" : d3.format(`,.${decimals}f`)(value);
}

function percent(share) {
  if (share < 0.001) return `${number(100 * share, 2)}%`;
  return share > 0.999 ? `${number(100 * share, 5)}%` : d3.format(".1%")(share);
}

const levelText = `${number(100 * data.level, 6)}%`;

function amount(count, noun, plural = `${noun}s`) {
  return `${whole(count)} ${count === 1 ? noun : plural}`;
}

function listText(items) {
  return new Intl.ListFormat("en-GB").format(items);
}

function bandText(band, format = number) {
  return `${format(band.mean)} (${format(band.lower)} to ${format(band.upper)})`;
}

/** Picks one band out of three parallel arrays. */
function bandAt(bands, index) {
  return { mean: bands.mean[index], lower: bands.lower[index], upper: bands.upper[index] };
}

/** Returns a format with enough decimals to show on which side of 1 a ratio's interval lies. */
function ratioFormat(ratio) {
  const nearest = Math.min(Math.abs(ratio.lower - 1), Math.abs(ratio.upper - 1));
  const detail = ratio.clear ? nearest : (ratio.upper - ratio.lower) / 10;
  const decimals = Math.max(2, Math.min(6, Math.ceil(-Math.log10(2 * detail))));
  return (value) => (value < 0.1 ? number(value, 2) : value >= 10 ? number(value) : fixed(value, decimals));
}

function dateText(days) {
  return d3.utcFormat("%Y-%m-%d")(new Date(days * 864e5));
}

/** "Cluster 3", or "Cluster 3 (Ridge)". */
function clusterText(cluster) {
  const name = data.clusters[cluster].name;
  return `Cluster ${cluster + 1}${name === null ? "" : ` (${name})`}`;
}

/** A cluster's name, or else its first categories. */
function clusterHint(cluster) {
  const { name, top } = data.clusters[cluster];
  return name ?? top.slice(0, 3).join(", ");
}

/** A cluster's name, or else as few of its first categories as tell it from the others. */
function clusterTag(cluster) {
  const { name, top } = data.clusters[cluster];
  const shared = (rank) => data.clusters.filter((other) => d3.range(rank + 1).every((at) => other.top[at] === top[at])).length > 1;
  return name ?? top.slice(0, !shared(0) ? 1 : !shared(1) ? 2 : 3).join(", ");
}

/** The formula, with its covariates spelt out where it says "." for all of them. */
function formulaParts() {
  const { formula, variables } = data.method;
  const dotted = /(^|[\s~+(*:-])\.($|[\s+)*:^-])/.test(formula) && variables.length > 0;
  const listed = variables.length > 20 ? [...variables.slice(0, 15), `${whole(variables.length - 15)} more`] : variables;
  return [formula.length > 400 ? `${formula.slice(0, 400)}…` : formula, dotted ? `, that is ${listText(listed)}` : ""];
}

/** Marks a user's text, so that a right-to-left name cannot reorder the words around it. */
function named(text) {
  const element = document.createElement("bdi");
  // A long name such as fresh.fruits breaks at its joints first.
  text.match(/[^._;]*[._;]+|[^._;]+/g)?.forEach((part) => element.append(part, document.createElement("wbr")));
  return element;
}

function code(text) {
  return d3.create("code").text(text).node();
}

/** Appends an element that holds strings and nodes. */
function add(parent, tag, ...parts) {
  const element = parent.append(tag);
  element.node().append(...parts);
  return element;
}

function note(parent, ...parts) {
  return add(parent, "p", ...parts).attr("class", "note");
}

/** Splits advice so that flags such as --resume are set as code, and are not broken. */
function withFlags(text) {
  return text.split(/(--[a-z][a-z-]*(?: \d+)?|covlda select)/).map((part, index) =>
    index % 2 === 0 ? part : d3.select(code(part)).attr("class", "flag").node());
}

/** Appends a table whose first column heads the rows. A cell is a string, a node or a list of them. */
function table(parent, header, rows) {
  const element = parent.append("div").attr("class", "scroll").append("table");
  const head = element.append("thead").append("tr");
  header.forEach((cell) => add(head, "th", ...[cell].flat()).attr("scope", "col"));
  const body = element.append("tbody");
  for (const [first, ...cells] of rows) {
    const row = body.append("tr");
    add(row, "th", ...[first].flat()).attr("scope", "row");
    cells.forEach((cell) => add(row, "td", ...[cell].flat()));
  }
  return element;
}

/** Appends a closed block, which printing opens. */
function folded(parent, label) {
  const details = parent.append("details");
  details.append("summary").text(label);
  return details;
}
