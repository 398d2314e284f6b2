
// A cluster keeps its colour throughout, and its number always goes with it: no set of more than
// about ten colours can be told apart by every reader.

const INK = "#1d2733";
const FAINT = "#566270";
const GRID = "#e6e9ed";
const BAND = "#b9c4cf";
const ALERT = "#c24d00";

/** Six of Okabe and Ito's colours, then five of Paul Tol's. */
const PALETTE = [
  "#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00",
  "#332288", "#ddcc77", "#882255", "#999933", "#777777",
];

/** Later rounds of the palette are lighter or darker. */
const TINTS = [["#fff", 0], ["#fff", 0.45], ["#000", 0.4], ["#fff", 0.22], ["#000", 0.2]];

function clusterColour(cluster) {
  const [towards, by] = TINTS[Math.floor(cluster / PALETTE.length) % TINTS.length];
  return d3.color(d3.interpolateRgb(PALETTE[cluster % PALETTE.length], towards)(by)).formatHex();
}

function inkOn(colour) {
  return d3.lab(colour).l > 58 ? "#000" : "#fff";
}

/** Runs from almost white to a dark shade of a hue, so lightness alone carries the value. */
function ramp(colour) {
  const { h, c } = d3.hcl(colour);
  return d3.piecewise(d3.interpolateLab, [d3.hcl(h, c / 15, 97), d3.hcl(h, c, 60), d3.hcl(h, c * 0.6, 18)]);
}

function chainColour(position, chains) {
  return d3.interpolateInferno(0.1 + (0.66 * position) / Math.max(1, chains - 1));
}

function chip(cluster) {
  const colour = clusterColour(cluster);
  return d3.create("span").attr("class", "chip").text(cluster + 1)
    .style("background", colour).style("color", inkOn(colour)).node();
}
