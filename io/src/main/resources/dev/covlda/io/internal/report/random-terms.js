
// The effects of one random term: by group, along a line, or on a map.

const MOST_NAMED_GROUPS = 30;
const MOST_MARKED_POSITIONS = 40;
const EFFECT_AXIS = "Effect on log abundance";

const TERM_FIGURES = { groups: groupsFigure, line: lineFigure, map: fieldMapFigure };

/** All clusters share one scale, so that their effects can be compared. */
function effectDomain({ effects }) {
  return padded(d3.extent([0, ...effects.flatMap(({ lower, upper }) => [d3.min(lower), d3.max(upper)])]));
}

function effectTip(term, cluster, level, name) {
  return [name, `${clusterText(cluster)}: ${bandText(bandAt(term.effects[cluster], level))}`, amount(term.units[level], "unit")];
}

function groupsFigure(section, term, id) {
  const { name, labels, count } = term;
  const few = labels.length <= MOST_NAMED_GROUPS;
  figure(section, {
    id,
    title: `Effects of ${name}`,
    caption: (name.startsWith("(0 +") ? "How far each group's slope lies from the common one" : "How far each group lies from the average group") +
      `, with its ${levelText} interval. ` +
      (few ? "Filled dots leave out 0." : "Groups are ranked within each cluster, and grey ones cannot be told from 0.") +
      (labels.length < count ? ` This is a random sample of ${whole(labels.length)} of the ${whole(count)} groups; group_effects.csv has all.` : ""),
    draw(panels) {
      const shown = panels.some(clusterIds, 12);
      const width = panels.share(shown.length, few ? 250 : 300, 540);
      shown.forEach((cluster) => (few ? drawNamedGroups : drawRankedGroups)(panels, width, term, cluster));
    },
  });
}

function drawNamedGroups(panels, width, term, cluster) {
  const { labels } = term;
  const nameWidth = Math.min(0.4 * width, widest(labels));
  const frame = plot(panels.add(width, 80 + 16 * labels.length, clusterText(cluster)), {
    title: clusterHint(cluster), cluster, x: { ...linearAxis(effectDomain(term), EFFECT_AXIS), keep: 0 }, left: nameWidth + 12,
  });
  guide(frame, "x", 0);
  const colour = clusterColour(cluster);
  const natural = new Intl.Collator("en", { numeric: true });
  d3.range(labels.length).sort((a, b) => natural.compare(labels[a], labels[b])).forEach((level, at) => {
    const { mean, lower, upper } = bandAt(term.effects[cluster], level);
    const y = frame.top + 16 * at + 8;
    const row = frame.svg.append("g").attr("class", "group");
    box(row, 0, y - 8, frame.right, 16, "none").attr("pointer-events", "all");
    label(row, labels[level], frame.left - 8, y, { anchor: "end", width: nameWidth, keepEnd: true, fill: FAINT });
    segment(row, frame.x(lower), y, frame.x(upper), y, colour).attr("stroke-width", 2);
    dot(row, frame.x(mean), y, 3.4, lower > 0 || upper < 0 ? colour : "#fff").attr("stroke", colour).attr("stroke-width", 1.5);
    tip(row, () => effectTip(term, cluster, level, labels[level]));
  });
}

function drawRankedGroups(panels, width, term, cluster) {
  const { mean, lower, upper } = term.effects[cluster];
  const order = d3.sort(d3.range(mean.length), (level) => mean[level]);
  const frame = plot(panels.add(width, 260, clusterText(cluster)), {
    title: clusterHint(cluster), cluster,
    x: wholeAxis([0, order.length + 1], "Group, by rank"), y: linearAxis(effectDomain(term), EFFECT_AXIS),
  });
  const paths = [d3.pathRound(1), d3.pathRound(1)];
  order.forEach((level, rank) => {
    const path = paths[lower[level] > 0 || upper[level] < 0 ? 1 : 0];
    path.moveTo(frame.x(rank + 1), frame.y(lower[level]));
    path.lineTo(frame.x(rank + 1), frame.y(upper[level]));
  });
  const thickness = Math.min(2, 0.8 * (frame.x(1) - frame.x(0)));
  [BAND, clusterColour(cluster)].forEach((colour, at) =>
    frame.svg.append("path").attr("d", paths[at].toString()).attr("stroke", colour).attr("stroke-width", thickness));
  guide(frame, "y", 0);
  curve(frame.svg, order.map((level, rank) => [frame.x(rank + 1), frame.y(mean[level])]), INK);
  hover(frame, (x) => {
    const level = order[Math.max(0, Math.min(order.length - 1, Math.round(frame.x.invert(x)) - 1))];
    return effectTip(term, cluster, level, term.labels[level]);
  });
}

function lineFigure(section, term, id) {
  const { name, x, axis, date, count } = term;
  figure(section, {
    id,
    title: `The field ${name}`,
    caption: `What the covariates leave unexplained along ${axis}, with a ${levelText} band. Straight lines join the positions that have units.` +
      (x.length < count ? ` This page has ${whole(x.length)} of the ${whole(count)} positions; field_effects.csv has all.` : ""),
    draw(panels) {
      const shown = panels.some(clusterIds, 12);
      const width = panels.share(shown.length, 340, 720);
      for (const cluster of shown) {
        const { mean, lower, upper } = term.effects[cluster];
        const frame = plot(panels.add(width, 260, clusterText(cluster)), {
          title: clusterHint(cluster), cluster,
          x: (date ? dateAxis : linearAxis)(d3.extent(x), axis), y: linearAxis(effectDomain(term), EFFECT_AXIS),
        });
        const colour = clusterColour(cluster);
        ribbon(frame.svg, x.map((value, at) => [frame.x(value), frame.y(lower[at]), frame.y(upper[at])]), colour).attr("opacity", 0.2);
        guide(frame, "y", 0);
        curve(frame.svg, x.map((value, at) => [frame.x(value), frame.y(mean[at])]), colour, 2);
        if (x.length <= MOST_MARKED_POSITIONS) x.forEach((value, at) => dot(frame.svg, frame.x(value), frame.y(mean[at]), 3, colour));
        hover(frame, (place) => {
          const at = d3.bisectCenter(x, frame.x.invert(place));
          return effectTip(term, cluster, at, `${axis}: ${date ? dateText(x[at]) : number(x[at], 7)}`);
        });
      }
    },
  });
}

function fieldMapFigure(section, term, id) {
  const reach = d3.quantile(term.values.flat(), 0.99, Math.abs) || 1;
  const colour = d3.piecewise(d3.interpolateLab, ["#7a2f00", "#e08a3c", "#f4f4f4", "#5aa2d0", "#053f68"]);
  const key = { domain: [-reach, reach], colour, texts: [-reach, 0, reach].map((value) => number(value, 2)), format: number };
  figure(section, {
    id,
    title: `The field ${term.name}`,
    caption: "The mean effect of each place on log abundance. Blue places have more of a cluster than the covariates explain, and orange ones less. " +
      "The maps share one scale, and field_effects.csv has the intervals." +
      (term.flattened ? " The field is averaged over its third coordinate." : "") +
      (term.gridded ? " Each tile is the mean of the units that lie in it." : ""),
    draw: (panels) => drawMaps(panels, term, (cluster) => ({ ...key, values: term.values[cluster] })),
  });
}
