
// Where are they? The structure plot.

const MOST_NAMED_LEVELS = 40;

function unitsSection(section) {
  const { names, totals, columns, columnCount } = data.units;
  const byCluster = clusterIds.length > 1;
  const orders = [
    ...(byCluster ? [[{ byCluster }, "Leading cluster"]] : []),
    ...columns.map((column) => [column, column.name]),
    [{ name: "Total", values: totals }, "Total tokens"],
    [{}, "Order in the file"],
  ];
  figure(section, {
    id: "structure",
    title: byCluster ? "The mix of each unit" : "The total of each unit",
    caption: "Each thin bar is a unit. Where units outnumber the room, a bar is the mean of neighbours in the order. " +
      (names.length < data.method.units ? `This is a random sample of ${whole(names.length)} of the ${whole(data.method.units)} units. ` : "") +
      (columns.length < columnCount ? `The page has room for ${columns.length} of the ${whole(columnCount)} covariates.` : ""),
    controls: [
      { name: "order", label: "Sort by", options: orders },
      { name: "measure", label: "Show", options: byCluster ? MEASURES.slice().reverse() : MEASURES.slice(0, 1) },
    ],
    draw: drawStructure,
  });
  if (data.maps) mapsFigure(section);
  else note(section, "If your units have coordinates, ", code("covlda report DIR"), " with ", d3.select(code("--coordinates x,y")).attr("class", "flag").node(), " adds a map of each cluster.").classed("screen", true);
}

const MEASURES = [["abundance", "Abundance"], ["proportion", "Proportion"]];

/** Sorts the units. Ties go by leading cluster, which keeps the colours together within a level. */
function sortedUnits({ values, byCluster }) {
  const { names, proportions } = data.units;
  const units = d3.range(names.length);
  if (!values && !byCluster) return units;
  const leading = units.map((unit) => d3.maxIndex(proportions, (cluster) => cluster[unit]));
  return d3.sort(units, (unit) => (values ? values[unit] ?? Infinity : 0),
    (unit) => leading[unit], (unit) => -proportions[leading[unit]][unit]);
}

function valueText({ values, levels, date }, unit) {
  const value = values[unit];
  return value === null ? "missing" : levels ? levels[value] : date ? dateText(value) : d3.format("~r")(value);
}

/** Returns the runs of equal values, as [start, end], if they are few enough to name. */
function namedRuns(order, units) {
  const starts = order.values ? d3.range(units.length).filter((at) => at === 0 || order.values[units[at]] !== order.values[units[at - 1]]) : [];
  return starts.length > (order.levels ? MOST_NAMED_LEVELS : 12) ? [] : d3.pairs([...starts, units.length]);
}

function structureAxis(order, units, runs) {
  const text = order.values ? `Units, sorted by ${order.name}` : order.byCluster ? "Units, sorted by leading cluster" : "Units, in the order of the file";
  const axis = wholeAxis([0, units.length], text);
  if (runs.length > 0) return { ...axis, ticks: () => [] };
  if (!order.values) return axis;
  const ticks = (count) => d3.range(count).map((at) => Math.floor(((at + 0.5) / count) * units.length) + 0.5);
  return { ...axis, ticks, format: (at) => shortened(valueText(order, units[Math.floor(at)]), 90) };
}

/** Cuts the sorted units into bars of neighbours. No bar crosses from one named run into the next. */
function structureBars(units, runs, mostBars, measure) {
  const { totals, proportions } = data.units;
  const size = Math.ceil(units.length / mostBars);
  return (runs.length > 0 ? runs : [[0, units.length]]).flatMap(([from, to]) =>
    d3.range(from, to, size).map((start) => {
      const members = units.slice(start, Math.min(to, start + size));
      const values = proportions.map((cluster) => d3.mean(members, (unit) => cluster[unit] * (measure === "abundance" ? totals[unit] : 1)));
      return { start, end: start + members.length, members, values, tops: d3.cumsum(values) };
    }));
}

function drawStructure(panels, { order, measure }) {
  const units = sortedUnits(order);
  const runs = namedRuns(order, units);
  const bars = structureBars(units, runs, Math.min(400, panels.width / 1.5), measure);
  const isShare = measure === "proportion";
  if (clusterIds.length > 1) panels.clusterLegend();
  const frame = plot(panels.add(panels.width, 320), {
    x: structureAxis(order, units, runs),
    y: isShare ? percentAxis([0, 1], "Proportion") : linearAxis([0, d3.max(bars, (bar) => bar.tops.at(-1)) || 1], "Abundance, in tokens"),
    right: 4,
  });
  for (const cluster of clusterIds) {
    const points = bars.flatMap(({ start, end, tops }) =>
      [start, end].map((at) => [frame.x(at), frame.y(tops[cluster - 1] ?? 0), frame.y(tops[cluster])]));
    ribbon(frame.svg, points, clusterColour(cluster)).attr("class", "layer").attr("shape-rendering", "crispEdges");
  }
  for (const [from, to] of runs) {
    const [left, right] = [frame.x(from), frame.x(to)];
    if (from > 0) segment(frame.svg, left, frame.top, left, frame.bottom + 18, INK);
    if (right - left < 22) continue;
    label(frame.svg, valueText(order, units[from]), (left + right) / 2, frame.bottom + 13, { anchor: "middle", fill: FAINT, width: right - left - 4 }).attr("class", "level");
  }
  hover(frame, (x) => barLines(bars.find((bar) => frame.x(bar.end) >= x) ?? bars.at(-1), order, isShare));
}

function barLines({ members, values }, order, isShare) {
  const ends = order.values ? [...new Set([members[0], members.at(-1)].map((unit) => valueText(order, unit)))] : [];
  return [
    members.length === 1 ? data.units.names[members[0]] : `Mean of ${members.length} units, such as ${data.units.names[members[0]]}`,
    ...(order.values ? [`${order.name}: ${ends.join(" to ")}`] : []),
    ...d3.sort(clusterIds, (cluster) => -values[cluster]).slice(0, 6)
      .map((cluster) => `${clusterText(cluster)}: ${isShare ? percent(values[cluster]) : fixed(values[cluster], 1)}`),
  ];
}
