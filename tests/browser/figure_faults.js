// Lists what is wrong with the figures of a page, at its present size.
async ({ phone }) => {
  const faults = new Set();
  const frame = () => new Promise(requestAnimationFrame);

  // A label is SVG text, or an outline that figures/svg.py marked with its size.
  function measure(label) {
    const outlined = "size" in label.dataset;
    const matrix = label.getScreenCTM();
    const size = parseFloat(outlined ? label.dataset.size : getComputedStyle(label).fontSize);
    const { x, y, width, height } = label.getBBox();
    // The box of a text includes the space between lines.
    const blank = outlined ? 0.3 : 0.2 * height;
    const [left, right, top, bottom] = [x + 0.3, x + width - 0.3, y + blank, y + height - blank];
    return {
      name: outlined ? `the formula at ${x.toFixed(0)}, ${y.toFixed(0)}` : `"${label.textContent}"`,
      pixels: size * Math.hypot(matrix.a, matrix.b),
      corners: [[left, top], [right, top], [right, bottom], [left, bottom]].map((corner) =>
        new DOMPoint(...corner).matrixTransform(matrix)),
    };
  }

  // Two rectangles are apart if they are so along a side of either.
  const apart = (a, b) => [a, b].some((box) => [1, 3].some((corner) => {
    const along = (p) => p.x * (box[corner].x - box[0].x) + p.y * (box[corner].y - box[0].y);
    const [first, second] = [a.map(along), b.map(along)];
    return Math.max(...first) <= Math.min(...second) || Math.max(...second) <= Math.min(...first);
  }));

  function checkLabels(figure, report) {
    for (const svg of figure.querySelectorAll(".cn-panels > svg")) {
      const { left, right, top, bottom } = svg.getBoundingClientRect();
      // The rule down the side of a box moves a figure within it by half its width.
      if (left < -4 || right > innerWidth + 4) report("runs off the screen");
      const labels = [...svg.querySelectorAll("text, [data-size]")]
        .filter((label) => label.getBBox().width && !label.parentNode.closest("[data-size]"))
        .map(measure);
      labels.forEach(({ name, pixels, corners }, index) => {
        if (pixels < 12) report(`small: ${name} is ${pixels.toFixed(1)} px`);
        const outside = ({ x, y }) => x < Math.max(left, 0) - 1
          || x > Math.min(right, innerWidth) + 1 || y < top - 1 || y > bottom + 1;
        if (corners.some(outside)) report(`cut off: ${name}`);
        for (const other of labels.slice(0, index))
          if (!apart(corners, other.corners)) report(`overlap: ${other.name} and ${name}`);
      });
    }
    for (const words of figure.querySelectorAll(".cn-readout, .cn-caption, span, output"))
      if (parseFloat(getComputedStyle(words).fontSize) < 12) report(`small: "${words.textContent}"`);
  }

  function checkHeight(figure, report) {
    const panels = figure.querySelector(".cn-panels");
    // Four panels with no controls are left to scroll.
    if (panels.childElementCount > 3 && !figure.querySelector("input")) return;
    const height = figure.querySelector(".cn-caption").getBoundingClientRect().top
      - figure.getBoundingClientRect().top;
    if (height > innerHeight) report(`tall: ${height.toFixed(0)} px`);
  }

  async function checkCover(figure, report) {
    const inputs = [...figure.querySelectorAll("input")];
    // Upwards, since that is when a theme shows its floating button.
    for (const share of inputs.length ? [0.5, 0.88, 0.93, 0.99] : []) {
      const top = inputs.at(-1).getBoundingClientRect().bottom - share * innerHeight;
      scrollBy({ top, behavior: "instant" });
      await frame();
      await frame();
      for (const input of inputs) {
        const { x, y, width, height } = input.getBoundingClientRect();
        for (const along of [0.05, 0.25, 0.5, 0.75, 0.95]) {
          const found = document.elementFromPoint(x + along * width, y + height / 2);
          if (found !== input) report(`covered: by ${found?.cloneNode().outerHTML}`);
        }
      }
    }
  }

  // Sets each control to its first or last value.
  function move(figure, end) {
    for (const slider of figure.querySelectorAll("[type=range]")) slider.value = slider[end];
    for (const group of figure.querySelectorAll(".cn-choice"))
      [...group.querySelectorAll("input")].at(end === "min" ? 0 : -1).checked = true;
    figure.dispatchEvent(new Event("input"));
  }

  function reset(figure) {
    for (const input of figure.querySelectorAll("input"))
      Object.assign(input, { value: input.defaultValue, checked: input.defaultChecked });
    figure.dispatchEvent(new Event("input"));
  }

  for (const figure of document.querySelectorAll(".cn-figure")) {
    const caption = figure.querySelector(".cn-caption").textContent.slice(0, 40);
    const report = (fault) => faults.add(`${fault} [${caption}]`);
    if (!figure.checkVisibility()) report("hidden");
    await checkCover(figure, report);
    for (const end of figure.dataset.ready ? [null, "min", "max"] : [null]) {
      if (end) move(figure, end);
      checkLabels(figure, report);
      if (phone) checkHeight(figure, report);
    }
    reset(figure);
  }
  return [...faults];
}
