
// The held-out curve of covlda select.

function heldOutFigure(section) {
  const { rows, otherData } = data.heldOut;
  const recommended = rows.find((row) => row.recommended);
  const best = d3.greatest(rows, (row) => row.score);
  figure(section, {
    id: "held-out",
    title: "How many clusters?",
    caption: "How well each number of clusters predicts tokens or cells that were kept out of its fit, as a difference from the best, with two standard errors. " +
      `The best is ${best.clusters}.` +
      (recommended ? ` The fewest within two errors of it, and so the recommended number, is ${recommended.clusters}.` : "") +
      (data.clusters ? ` This fit has ${clusterIds.length}.` : ""),
    draw(panels) {
      const ends = (row) => [row.difference - 2 * row.difference_se, row.difference + 2 * row.difference_se];
      panels.legend([{ text: "Recommended", colour: ALERT }]);
      const frame = plot(panels.add(Math.min(panels.width, 760), 270), {
        x: wholeAxis(padded(d3.extent(rows, (row) => row.clusters), 0.06), "Number of clusters"),
        y: linearAxis(padded(d3.extent(rows.flatMap(ends)), 0.06), "Held-out score less the best"),
      });
      guide(frame, "y", 0);
      const points = rows.map((row) => [frame.x(row.clusters), frame.y(row.difference)]);
      curve(frame.svg, points, BAND);
      rows.forEach((row, at) => {
        const [x, y] = points[at];
        const [lower, upper] = ends(row).map(frame.y);
        const colour = row.recommended ? ALERT : FAINT;
        segment(frame.svg, x, lower, x, upper, colour).attr("stroke-width", 1.5);
        dot(frame.svg, x, y, row.recommended ? 5.5 : 3.5, colour);
      });
      hoverNearest(frame, points, (at) => [
        amount(rows[at].clusters, "cluster"),
        `Score ${fixed(rows[at].score, 4)}`,
        `Difference ${fixed(rows[at].difference, 4)}, standard error ${fixed(rows[at].difference_se, 4)}`,
      ]);
    },
  });
  if (otherData) {
    add(section, "p", "This curve was not made from the same input files as the fit.").attr("class", "callout warn").attr("id", "other-data");
  }
}
