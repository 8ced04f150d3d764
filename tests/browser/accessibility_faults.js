// Lists the serious faults that axe-core finds within an element.
async (within) => {
  // Contrast is most of axe's work, so it is tried once for each kind of text:
  // the same font and colour, inside elements with the same backgrounds.
  const kinds = new Set();
  function markEachKindOfText(element, behind) {
    if (element.matches("mjx-container, svg, script, style")) return;
    const { background, opacity, color, font } = getComputedStyle(element);
    behind += `${element.tagName} ${background} ${opacity}; `;
    // axe gives no verdict on one letter or on punctuation.
    const words = [...element.childNodes].some((node) =>
      node.nodeType === Node.TEXT_NODE && /[\p{L}\p{N}].*[\p{L}\p{N}]/su.test(node.data));
    const kind = `${behind} ${color} ${font}`;
    const needed = element.matches("input") || (words && element.checkVisibility() && !kinds.has(kind));
    element.toggleAttribute("data-contrast", needed);
    if (needed) kinds.add(kind);
    for (const child of element.children) markEachKindOfText(child, behind);
  }
  markEachKindOfText(document.querySelector(within), "");
  axe.configure({ rules: [{ id: "color-contrast", selector: "[data-contrast]" }] });

  const { violations } = await axe.run(
    // MathJax's markup is not ours.
    { include: [[within]], exclude: [["mjx-container"]] },
    // Preloading would fetch the style sheets, which a page opened as a file may not do.
    { resultTypes: ["violations"], preload: false },
  );
  return violations
    .filter(({ impact }) => ["serious", "critical"].includes(impact))
    .flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map((node) => `${id}: ${node.html.slice(0, 150)} ${node.failureSummary}`));
}
