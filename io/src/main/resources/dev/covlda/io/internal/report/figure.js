
// A figure is a heading, a caption, some controls, and SVG panels that flow like words. It is drawn
// again whenever a control or the page's width changes.

const FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif";
const FONT_SIZE = 12;
const PANELS_AT_FIRST = 24;

/** Everything that depends on the page's width. */
const redraws = [];

const ruler = document.createElement("canvas").getContext("2d");

function textWidth(text, bold = false) {
  ruler.font = `${bold ? 600 : 400} ${FONT_SIZE}px ${FONT}`;
  return ruler.measureText(text).width;
}

function widest(texts) {
  return d3.max(texts, (text) => textWidth(text)) ?? 0;
}

/** Cuts text to a width: at its end, or near its start for names such as lineages that differ late. */
function shortened(text, width, bold = false, keepEnd = false) {
  if (textWidth(text, bold) <= width) return text;
  const letters = Array.from(text);
  const cut = (length) => {
    const tail = keepEnd ? Math.floor(0.6 * length) : 0;
    return [...letters.slice(0, length - tail), "…", ...letters.slice(letters.length - tail)].join("");
  };
  const fits = (length) => textWidth(cut(length), bold) <= width;
  const length = d3.bisector((n) => (fits(n) ? -1 : 1)).left(d3.range(1, letters.length + 1), 0);
  return cut(Math.max(1, length));
}

/** Draws text with its middle at height y. Text that had to be cut keeps the whole as a tooltip. */
function label(parent, text, x, y, { anchor = "start", width = Infinity, bold = false, keepEnd = false, fill = INK } = {}) {
  const shown = shortened(text, width, bold, keepEnd);
  const element = parent.append("text").text(shown).attr("x", x).attr("y", y).attr("dy", "0.35em")
    .attr("text-anchor", anchor).attr("fill", fill).attr("font-weight", bold ? 600 : null);
  return shown === text ? element : tip(element, () => [text]);
}

/** Draws a cluster's number on its colour, centred on a point. */
function badge(parent, cluster, x, y) {
  const colour = clusterColour(cluster);
  const group = parent.append("g").attr("class", "badge");
  const width = cluster < 99 ? 20 : 26;
  box(group, x - width / 2, y - 7.5, width, 15, colour).attr("rx", 3);
  label(group, String(cluster + 1), x, y, { anchor: "middle", bold: true, fill: inkOn(colour) }).attr("font-size", 11);
  return tip(group, () => [clusterText(cluster), data.clusters[cluster].top.slice(0, 5).join(", ")]);
}

function box(parent, x, y, width, height, fill) {
  return parent.append("rect").attr("x", x).attr("y", y)
    .attr("width", Math.max(0, width)).attr("height", Math.max(0, height)).attr("fill", fill);
}

function segment(parent, x1, y1, x2, y2, stroke) {
  return parent.append("line").attr("x1", x1).attr("y1", y1).attr("x2", x2).attr("y2", y2).attr("stroke", stroke);
}

function dot(parent, x, y, radius, fill) {
  return parent.append("circle").attr("cx", x).attr("cy", y).attr("r", radius).attr("fill", fill);
}

function curve(parent, points, stroke, width = 1.5) {
  return parent.append("path").attr("d", d3.line().digits(1)(points))
    .attr("fill", "none").attr("stroke", stroke).attr("stroke-width", width);
}

/** Fills between two heights at each of some [x, y0, y1]. */
function ribbon(parent, points, fill) {
  const area = d3.area().x((p) => p[0]).y0((p) => p[1]).y1((p) => p[2]).digits(1);
  return parent.append("path").attr("d", area(points)).attr("fill", fill);
}

const tooltip = d3.select("#tooltip");

/** Shows lines of text while the pointer is on an element. `lines` gets its place in the element. */
function tip(selection, lines) {
  return selection
    .on("pointermove pointerdown", (event) => showTooltip(event, lines(...d3.pointer(event))))
    .on("pointerleave", (event) => event.pointerType === "touch" || hideTooltip());
}

function showTooltip(event, lines) {
  event.stopPropagation();
  if (!lines) return hideTooltip();
  tooltip.property("hidden", false).selectAll("div").data(lines).join("div").text((line) => line);
  const { offsetWidth, offsetHeight } = tooltip.node();
  const left = Math.min(event.clientX + 14, document.documentElement.clientWidth - offsetWidth - 6);
  const below = event.clientY + 18 + offsetHeight < innerHeight;
  const top = below ? event.clientY + 18 : event.clientY - offsetHeight - 10;
  tooltip.style("left", `${Math.max(0, left)}px`).style("top", `${Math.max(0, top)}px`);
}

function hideTooltip() {
  tooltip.property("hidden", true);
}

/** The panels of one drawing of a figure. */
class Panels {
  constructor(element, title, showAll) {
    this.element = element;
    this.title = title;
    this.showAll = showAll;
    this.width = Math.floor(element.node().getBoundingClientRect().width);
    this.leftOut = 0;
  }

  /** Returns the width of each of some panels, in rows that are as even as they can be. */
  share(count, leastWidth, mostWidth = Infinity) {
    const rows = Math.ceil(count / Math.max(1, Math.floor(this.width / leastWidth)));
    return Math.floor(Math.min(mostWidth, this.width / Math.ceil(count / rows)));
  }

  add(width, height, name = this.title) {
    const svg = this.element.append("svg").attr("width", width).attr("height", height)
      .attr("viewBox", `0 0 ${width} ${height}`).attr("role", "img").attr("aria-label", name)
      .attr("font-family", FONT).attr("font-size", FONT_SIZE);
    return { svg, width, height };
  }

  /** Returns the items to draw: the first few, until the reader asks for all. */
  some(items, limit = PANELS_AT_FIRST) {
    const shown = this.showAll ? items : items.slice(0, limit);
    this.leftOut = items.length - shown.length;
    return shown;
  }

  /** Adds a key. An entry has a text, and either a cluster or a colour. */
  legend(entries) {
    const room = Math.min(this.width, entries.length > 24 ? 130 : 250) - 40;
    let [x, y] = [0, 10];
    const places = entries.map((entry) => {
      const width = Math.min(room, textWidth(entry.text)) + 40;
      if (x + width > this.width) [x, y] = [0, y + 20];
      x += width;
      return [x - width, y];
    });
    const { svg } = this.add(this.width, y + 14, "Key");
    svg.attr("class", "legend");
    entries.forEach((entry, index) => {
      const [left, middle] = places[index];
      if (entry.colour) box(svg, left + 3, middle - (entry.thin ? 1.5 : 5), 18, entry.thin ? 3 : 10, entry.colour);
      else badge(svg, entry.cluster, left + 12, middle);
      label(svg, entry.text, left + 27, middle, { width: room });
    });
  }

  clusterLegend(clusters = clusterIds) {
    this.legend(clusters.map((cluster) => ({ cluster, text: clusterTag(cluster) })));
  }
}

/**
 * Appends a figure. Each control is {name, label, options: [[value, text], ...]}, and `draw` gets
 * the panels and the chosen values by name. The caption is text, or a function of those values.
 */
function figure(parent, { id, title, caption, controls = [], draw }) {
  const element = parent.append("figure").attr("id", id);
  const heading = element.append("div").attr("class", "heading");
  heading.append("h3").text(title);
  const explanation = element.append("figcaption");
  const bar = element.append("div").attr("class", "controls");
  const body = element.append("div").attr("class", "panels");
  const more = element.append("p").attr("class", "note");
  heading.append("button").attr("class", "download").text("Download SVG")
    .on("click", () => download(body.node(), title, `${id}.svg`));

  const chosen = {};
  let showAll = false;
  function redraw() {
    explanation.text(typeof caption === "function" ? caption(chosen) : caption);
    const old = body.selectAll("svg");
    const panels = new Panels(body, title, showAll);
    draw(panels, chosen);
    old.remove();
    element.classed("short", element.node().offsetHeight < 850);
    more.text(panels.leftOut > 0 ? `${whole(panels.leftOut)} more are not drawn. ` : "");
    if (panels.leftOut > 0) {
      more.append("button").text("Show all").on("click", () => {
        showAll = true;
        redraw();
      });
    }
  }
  for (const { name, label: text, options } of controls) {
    chosen[name] = options[0][0];
    if (options.length === 1) continue;
    const select = bar.append("label").text(`${text} `).append("select").attr("name", name);
    options.forEach((option) => select.append("option").text(option[1]));
    select.on("change", () => {
      chosen[name] = options[select.property("selectedIndex")][0];
      redraw();
    });
  }
  redraws.push(redraw);
}
