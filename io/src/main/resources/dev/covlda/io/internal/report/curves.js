
// Effect curves: each covariate against abundance and against proportion.

const CURVES_IN_A_PANEL = 5;

function curvesFigure(section) {
  const many = clusterIds.length > CURVES_IN_A_PANEL + 1;
  const options = [
    ...(many ? [[movingMost, `The ${CURVES_IN_A_PANEL} that change most`]] : []),
    [() => clusterIds, "All"],
    ...(clusterIds.length > 1 ? clusterIds.map((cluster) => [() => [cluster], clusterText(cluster)]) : []),
  ];
  const measures = clusterIds.length > 1 ? ["abundance", "proportion"] : ["abundance"];
  figure(section, {
    id: "curves",
    title: "Effect curves",
    caption: `What the model expects of an average unit as one covariate changes and the others stay as observed, with ${levelText} bands. ` +
      (clusterIds.length > 1 ? "A cluster's proportion can fall while its abundance rises, if other clusters rise faster. " : "") +
      "A curve is cut off where it passes the largest total of any unit." +
      (data.curveCount > data.curves.length ? ` This page has the first ${data.curves.length} of ${data.curveCount} covariates.` : ""),
    controls: [{ name: "clusters", label: "Clusters", options }],
    draw(panels, { clusters }) {
      const shown = panels.some(data.curves, 12);
      if (clusterIds.length > 1) panels.clusterLegend(d3.sort(new Set(shown.flatMap(clusters))));
      // A covariate's two panels share a row wherever two fit.
      const columns = panels.width >= 1000 && shown.length > 3 ? 4 : panels.width >= 520 ? 2 : 1;
      for (const each of shown) {
        for (const measure of measures) {
          const panel = panels.add(Math.floor(panels.width / columns), 230, `${each.covariate}: ${measure}`);
          drawCurves(panel, each, measure, clusters(each));
        }
      }
    },
  });
}

function largestTotal() {
  return d3.max(data.units.totals);
}

/** Ranks clusters by the gap between their highest and lowest bands, so that noise does not count. */
function movingMost({ abundance }) {
  const gap = (cluster) => d3.max(abundance[cluster].lower) - d3.min(abundance[cluster].upper);
  return d3.sort(d3.sort(clusterIds, (cluster) => -gap(cluster)).slice(0, CURVES_IN_A_PANEL));
}

function drawCurves(panel, each, measure, clusters) {
  const { covariate, labels, values, date } = each;
  const levels = each.categorical || values.length <= 2;
  const lines = clusters.map((cluster) => each[measure][cluster]);
  const isShare = measure === "proportion";
  // Neither one very uncertain band, nor a curve that soars past any real unit, may flatten the rest.
  const ceiling = isShare ? 1 : Math.max(largestTotal(), 2 * d3.min(lines, (line) => d3.min(line.mean)));
  const highest = Math.min(ceiling, d3.max(lines, (line) => d3.max(line.upper)), 2 * d3.max(lines, (line) => d3.max(line.mean)));
  const frame = plot(panel, {
    title: `${isShare ? "Proportion" : "Abundance"} by ${covariate}`,
    x: levels ? levelAxis(labels, covariate) : (date ? dateAxis : linearAxis)(d3.extent(values), covariate),
    y: isShare ? percentAxis([0, highest], "Part of a unit") : linearAxis([0, highest], "Tokens in a unit"),
    right: 36,
  });
  // An inner svg cuts off what rises above the frame.
  const height = frame.bottom - frame.top + 10;
  const inside = frame.svg.append("svg").attr("y", frame.top - 5).attr("width", panel.width).attr("height", height)
    .attr("viewBox", `0 ${frame.top - 5} ${panel.width} ${height}`);
  const yAt = (value) => frame.y(Math.min(value, 100 * highest));
  const dodge = Math.min(0.07, 0.6 / clusters.length);
  const xAt = (point, line) => frame.x(levels ? point + dodge * (line - (clusters.length - 1) / 2) : values[point]);
  const points = [];
  lines.forEach(({ mean, lower, upper }, line) => {
    const colour = clusterColour(clusters[line]);
    const group = inside.append("g").attr("class", "line");
    const means = mean.map((value, point) => [xAt(point, line), yAt(value)]);
    const ranges = means.map(([x], point) => [x, yAt(lower[point]), yAt(upper[point])]);
    if (levels) {
      curve(group, means, colour, 1).attr("opacity", 0.35);
      ranges.forEach(([x, from, to]) => segment(group, x, from, x, to, colour).attr("stroke-width", 2));
      means.forEach((point) => dot(group, ...point, 3.5, colour));
    } else {
      ribbon(group, ranges, colour).attr("opacity", 0.18);
      curve(group, means, colour, 2);
    }
    points.push(...means);
  });
  endBadges(frame, clusters, lines.map((line) => Math.max(frame.top, yAt(line.mean.at(-1)))));
  hoverNearest(frame, points, (index) => {
    const [line, point] = [Math.floor(index / labels.length), index % labels.length];
    const value = bandText(bandAt(lines[line], point), isShare ? percent : (tokens) => number(tokens));
    return [clusterText(clusters[line]), `${covariate}: ${labels[point]}`, `Expected ${measure} ${value}`];
  }, 60);
}

/** Numbers the lines at their right ends, pushed apart where they would overlap. */
function endBadges(frame, clusters, heights) {
  const gap = 16;
  if (clusters.length * gap > frame.bottom - frame.top + gap) return;
  const order = d3.sort(d3.range(clusters.length), (line) => heights[line]);
  let last = -Infinity;
  order.forEach((line, rank) => {
    last = Math.min(Math.max(heights[line], last + gap), frame.bottom - gap * (order.length - 1 - rank));
    badge(frame.svg, clusters[line], frame.right + 15, last);
  });
}
