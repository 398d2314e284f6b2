
// One map for each cluster.

const MAP_SHADES = 24;

function mapsFigure(section) {
  const { gridded, unlocated, units } = data.maps;
  figure(section, {
    id: "maps",
    title: "Maps",
    caption: "Darker is more. Each map has its own scale, which ends at its 99th percentile. " +
      (gridded ? "Each tile is the mean of the units that lie in it. " : units.some((count) => count > 1) ? "Units at one place are averaged. " : "") +
      (unlocated > 0 ? `Left out for lack of coordinates: ${amount(unlocated, "unit")}.` : ""),
    controls: [{ name: "measure", label: "Show", options: clusterIds.length > 1 ? MEASURES : MEASURES.slice(0, 1) }],
    draw: (panels, { measure }) => drawMaps(panels, data.maps, (cluster) => abundanceLayer(cluster, measure)),
  });
}

function abundanceLayer(cluster, measure) {
  const all = data.maps.values;
  const share = (value, place) => value / d3.sum(all, (each) => each[place]);
  const values = measure === "abundance" ? all[cluster] : all[cluster].map(share).map((part) => (Number.isNaN(part) ? null : part));
  const most = d3.quantile(values, 0.99) || d3.max(values) || 1;
  const format = measure === "abundance" ? (value) => `${number(value)} tokens` : percent;
  return { values, domain: [0, most], colour: ramp(clusterColour(cluster)), texts: ["0", format(most)], format };
}

/** Returns the width and height of a tile if the places fill much of a regular grid, else null. */
function tileSize({ x, y, gridded }) {
  const spacing = (values) => {
    const sorted = d3.sort(new Set(values));
    const step = d3.min(d3.pairs(sorted, (a, b) => b - a)) ?? 1;
    const offGrid = sorted.some((value) => Math.abs(Math.sin((Math.PI * (value - sorted[0])) / step)) > 0.15);
    return { step, cells: offGrid ? Infinity : (sorted.at(-1) - sorted[0]) / step + 1 };
  };
  const [across, up] = [spacing(x), spacing(y)];
  return gridded || across.cells * up.cells <= 4 * x.length ? [across.step, up.step] : null;
}

/** A cluster's layer has its `values`, and their `domain`, `colour`, `format` and key's `texts`. */
function drawMaps(panels, map, layerOf) {
  const { x, y, axes } = map;
  const tile = tileSize(map);
  const [xDomain, yDomain] = [x, y].map((values, axis) =>
    (tile ? [d3.min(values) - tile[axis] / 2, d3.max(values) + tile[axis] / 2] : padded(d3.extent(values))));
  const shown = panels.some(clusterIds);
  const yAxis = linearAxis(yDomain, axes[1]);
  const left = 28 + widest(tickTexts(yAxis, 5).map((tick) => tick.text));
  // Distances are true to scale, unless that would make a sliver.
  const shrink = map.degrees ? Math.cos((d3.mean(yDomain) * Math.PI) / 180) : 1;
  const aspect = Math.max(0.25, Math.min(2.5, (yDomain[1] - yDomain[0]) / (xDomain[1] - xDomain[0]) / shrink));
  const width = panels.share(shown.length, aspect < 0.7 ? 330 : 260, 540);
  const across = Math.min(width - left - 18, 400 / aspect);
  for (const cluster of shown) {
    const height = Math.round(across * aspect) + 74;
    const panel = panels.add(width, height + 34, clusterText(cluster));
    const frame = plot({ ...panel, height }, {
      title: clusterHint(cluster), cluster, x: linearAxis(xDomain, axes[0]), y: yAxis, left, right: width - left - across,
    });
    drawPlaces(frame, map, tile, cluster, layerOf(cluster));
  }
}

/** Draws one path for each shade, which keeps thousands of places light. */
function drawPlaces(frame, { x, y, names, units }, tile, cluster, { values, domain, colour, texts, format }) {
  const shadeOf = d3.scaleQuantize(domain, d3.range(MAP_SHADES));
  const points = x.map((value, place) => [frame.x(value), frame.y(y[place])]);
  const radius = Math.max(1.5, Math.min(6, 0.45 * Math.sqrt(((frame.right - frame.left) * (frame.bottom - frame.top)) / x.length)));
  const [w, h] = tile ? [frame.x(tile[0]) - frame.x(0), frame.y(0) - frame.y(tile[1])] : [];
  const paths = d3.range(MAP_SHADES).map(() => d3.pathRound(2));
  points.forEach(([px, py], place) => {
    if (values[place] === null) return;
    const path = paths[shadeOf(values[place])];
    if (tile) {
      // A little overlap leaves no seam where a tile's edge falls between two pixels.
      path.rect(px - w / 2, py - h / 2, w + 0.1, h + 0.1);
    } else {
      path.moveTo(px + radius, py);
      path.arc(px, py, radius, 0, 2 * Math.PI);
    }
  });
  paths.forEach((path, shade) => frame.svg.append("path").attr("class", "shade").attr("d", path.toString())
    .attr("fill", colour((shade + 0.5) / MAP_SHADES)).attr("shape-rendering", tile ? "crispEdges" : null)
    .attr("stroke", tile ? null : BAND).attr("stroke-width", 0.4));
  colourKey(frame.svg, frame.left, frame.bottom + 42, Math.max(120, frame.right - frame.left), colour, texts, MAP_SHADES);
  hoverNearest(frame, points, (place) => [
    units[place] === 1 ? names[place] : `Mean of ${whole(units[place])} units, such as ${names[place]}`,
    `${clusterText(cluster)}: ${values[place] === null ? "no tokens" : format(values[place])}`,
  ], tile ? Math.hypot(w, h) / 2 : 20);
}
