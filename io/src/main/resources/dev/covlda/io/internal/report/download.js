
/** Saves a figure's panels, as they lie on the page, in one SVG file that needs no style sheet. */
function download(container, title, fileName) {
  const origin = container.getBoundingClientRect();
  const [width, height] = [container.scrollWidth, container.scrollHeight];
  const svg = d3.create("svg").attr("width", width).attr("height", height).attr("viewBox", `0 0 ${width} ${height}`);
  svg.append("title").text(title);
  box(svg, 0, 0, width, height, "#fff");
  for (const panel of container.children) {
    const place = panel.getBoundingClientRect();
    svg.append(() => panel.cloneNode(true))
      .attr("x", place.left - origin.left + container.scrollLeft).attr("y", place.top - origin.top);
  }
  svg.selectAll(".hover").remove();
  // XML has no spelling for most control characters, and a name may hold one.
  const xml = new XMLSerializer().serializeToString(svg.node())
    .replace(/[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, "\ufffd");
  const address = URL.createObjectURL(new Blob([xml], { type: "image/svg+xml" }));
  d3.create("a").attr("href", address).attr("download", fileName).node().click();
  setTimeout(() => URL.revokeObjectURL(address), 60000);
}
