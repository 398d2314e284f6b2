// Runs in a drawn report, and returns a line for each flaw of its layout.
const flaws = [];
const page = document.documentElement;
if (page.scrollWidth > page.clientWidth) flaws.push("the page scrolls sideways");

const shown = document.querySelector("header").textContent + document.querySelector("main").innerHTML;
flaws.push(...(shown.match(/.{0,60}(NaN|undefined|null|Infinity).{0,20}/g) ?? []).slice(0, 5));

for (const panel of document.querySelectorAll(".panels > svg")) {
  const figure = panel.closest("figure").id;
  const frame = panel.getBoundingClientRect();
  const texts = [...panel.querySelectorAll("text")].map((text) => ({ words: text.textContent, box: text.getBoundingClientRect() }));
  texts.forEach(({ words, box }, at) => {
    if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.top < frame.top - 1 || box.bottom > frame.bottom + 1) {
      flaws.push(`${figure}: "${words}" is cut off`);
    }
    for (const other of texts.slice(0, at)) {
      const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
      const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
      // A line's box is taller than its letters.
      if (across > 1 && down > 4) flaws.push(`${figure}: "${words}" overlaps "${other.words}"`);
    }
  });
}
return flaws;
