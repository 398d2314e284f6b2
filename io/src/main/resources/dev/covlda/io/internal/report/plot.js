
// Axes and the frame around them. An axis is {scale, label}, and may have its own `ticks` (from a
// wanted number to values) and `format`.

function padded([low, high], by = 0.04) {
  const room = (high - low) * by || Math.abs(high) * 0.05 || 1;
  return [low - room, high + room];
}

function linearAxis(domain, text, format) {
  return { scale: d3.scaleLinear(domain, [0, 1]), label: text, format };
}

/** For numbers that count things, such as draws or clusters. */
function wholeAxis(domain, text) {
  const axis = linearAxis(domain, text, whole);
  return { ...axis, ticks: (count) => axis.scale.ticks(count).filter(Number.isInteger) };
}

function percentAxis(domain, text) {
  return linearAxis(domain, text, (share) => `${number(100 * share)}%`);
}

function dateAxis(domain, text) {
  const dates = d3.scaleUtc(domain.map((days) => new Date(days * 864e5)), [0, 1]);
  const ticks = (count) => dates.ticks(count).map((date) => date / 864e5).filter(Number.isInteger);
  return { ...linearAxis(domain, text, dateText), ticks };
}

/** Round values between two positive ones, about evenly spaced in their logarithms. */
function logTicks(low, high, count) {
  const decades = Math.log10(high / low);
  if (decades < 0.7) return d3.ticks(low, high, count);
  const leading = 3 * decades <= count + 2 ? [1, 2, 5] : 2 * decades <= count + 2 ? [1, 3] : [1];
  const step = Math.max(1, Math.ceil(decades / (count + 2)));
  return d3.range(Math.floor(Math.log10(low)), Math.log10(high) + 1)
    .filter((power) => power % step === 0)
    .flatMap((power) => leading.map((digit) => Number(`${digit}e${power}`)))
    .filter((value) => value >= low && value <= high);
}

function logAxis([low, high], text) {
  const scale = d3.scaleLog([low, high], [0, 1]).clamp(true);
  return { scale, label: text, format: (value) => number(value, 6), ticks: (count) => logTicks(low, high, count) };
}

/** A logarithmic axis that has room for zero. */
function countAxis([least, most], text) {
  const [low, high] = [least < 3 ? 0 : least / 1.2, Math.max(1, most) * 1.2];
  const ticks = (count) =>
    [...(low === 0 ? [0] : []), ...logTicks(Math.max(1, low), high, count)].filter(Number.isInteger);
  const format = (value) => (value >= 1e5 ? d3.format("~s")(value) : whole(value));
  return { scale: d3.scaleSymlog([low, high], [0, 1]).clamp(true), label: text, format, ticks };
}

/** Places named levels at 0, 1, 2 and so on. */
function levelAxis(levels, text) {
  const axis = linearAxis([-0.5, levels.length - 0.5], text, (index) => levels[index]);
  return { ...axis, ticks: () => d3.range(levels.length), levels: true };
}

function tickTexts(axis, count) {
  const values = axis.ticks ? axis.ticks(count) : axis.scale.ticks(count);
  const format = axis.format ?? axis.scale.tickFormat(count);
  return values.map((value) => ({ value, text: format(value) }));
}

/** Draws the ticks below a frame, leaving out any whose text would touch its neighbour or an edge. */
function drawBottomAxis(frame, axis, panelWidth) {
  const group = frame.svg.append("g").attr("class", "x axis");
  const span = frame.right - frame.left;
  const ticks = tickTexts(axis, Math.max(3, Math.floor(span / 70)));
  const room = axis.levels ? Math.max(30, span / ticks.length - 4) : Infinity;
  const widths = ticks.map((tick) => Math.min(room, textWidth(tick.text)));
  const crowded = (step) => ticks.some((tick, at) => at >= step &&
    frame.x(tick.value) - frame.x(ticks[at - step].value) < (widths[at] + widths[at - step]) / 2 + 4);
  const step = d3.range(1, ticks.length + 1).find((each) => !crowded(each));
  const anchor = Math.max(0, ticks.findIndex((tick) => tick.value === axis.keep));
  segment(group, frame.left, frame.bottom, frame.right, frame.bottom, FAINT);
  ticks.forEach((tick, at) => {
    const x = frame.x(tick.value);
    segment(group, x, frame.bottom, x, frame.bottom + 4, FAINT);
    if ((at - anchor) % step === 0 && x - widths[at] / 2 >= 0 && x + widths[at] / 2 <= panelWidth) {
      label(group, tick.text, x, frame.bottom + 13, { anchor: "middle", fill: FAINT, width: room }).attr("class", "tick");
    }
  });
  const middle = (frame.left + frame.right) / 2;
  label(group, axis.label, middle, frame.bottom + 30, { anchor: "middle", width: 2 * (panelWidth - middle) - 4 });
}

function drawLeftAxis(frame, axis, ticks) {
  const group = frame.svg.append("g").attr("class", "y axis");
  let last = Infinity;
  for (const { value, text } of ticks) {
    const y = frame.y(value);
    if (last - y < 13) continue;
    last = y;
    segment(group, frame.left - 3, y, frame.right, y, GRID);
    label(group, text, frame.left - 6, y, { anchor: "end", fill: FAINT }).attr("class", "tick");
  }
  const middle = (frame.top + frame.bottom) / 2;
  label(group, axis.label, -middle, 9, { anchor: "middle", width: 2 * middle }).attr("transform", "rotate(-90)");
}

/**
 * Draws titles and axes in a panel, and returns the frame: the panel's `svg`, the scales `x` and
 * `y`, and the four edges. Without a y axis, `left` is the room for the caller's own row labels.
 */
function plot(panel, { title, subtitle, cluster = null, x, y, left, right = 16 }) {
  const { svg, width, height } = panel;
  const top = 10 + (title ? 18 : 0) + (subtitle ? 16 : 0);
  const bottom = height - 46;
  const ticks = y ? tickTexts(y, Math.max(3, Math.floor((bottom - top) / 42))) : [];
  left ??= 28 + widest(ticks.map((tick) => tick.text));
  const frame = { svg, left, right: width - right, top, bottom };
  frame.x = x.scale.copy().range([frame.left, frame.right]);
  frame.y = y?.scale.copy().range([bottom, top]);
  const indent = cluster === null ? 2 : 28;
  if (cluster !== null) badge(svg, cluster, 13, 11);
  if (title) label(svg, title, indent, 11, { bold: true, width: width - indent - 10 }).attr("class", "title");
  if (subtitle) label(svg, subtitle, 2, 28, { fill: FAINT, width: width - 10 });
  if (y) drawLeftAxis(frame, y, ticks);
  drawBottomAxis(frame, x, width);
  return frame;
}

/** Gives the whole frame a tooltip, from the pointer's place in the panel. */
function hover(frame, lines) {
  const { svg, left, top, right, bottom } = frame;
  tip(box(svg, left, top, right - left, bottom - top, "none").attr("class", "hover").attr("pointer-events", "all"), lines);
}

/** Gives a frame the tooltip of whichever of some [x, y] is nearest to the pointer. */
function hoverNearest(frame, points, lines, reach = 30) {
  hover(frame, (x, y) => {
    const distance = (point) => Math.hypot(point[0] - x, point[1] - y);
    const index = d3.minIndex(points, distance);
    return index >= 0 && distance(points[index]) <= reach ? lines(index) : null;
  });
}

/** Draws a dashed line across a frame at a value of x or of y. */
function guide(frame, axis, value) {
  const at = frame[axis](value);
  const ends = axis === "x" ? [at, frame.top, at, frame.bottom] : [frame.left, at, frame.right, at];
  return segment(frame.svg, ...ends, FAINT).attr("stroke-dasharray", "4 3");
}

/** Draws a horizontal colour key. `colour` takes 0 to 1, and `texts` are spread evenly below. */
function colourKey(svg, x, y, width, colour, texts, steps = 24) {
  for (let step = 0; step < steps; step++) {
    box(svg, x + (step * width) / steps, y, width / steps + 0.5, 8, colour((step + 0.5) / steps));
  }
  texts.forEach((text, at) => {
    const anchor = at === 0 ? "start" : at === texts.length - 1 ? "end" : "middle";
    label(svg, text, x + (at * width) / (texts.length - 1), y + 17, { anchor, fill: FAINT });
  });
}
