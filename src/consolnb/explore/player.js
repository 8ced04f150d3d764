// Plays the frames that page.py packed beside this script.
(async (figure) => {
  const packed = figure.querySelector('script[type="application/octet-stream"]');
  const bytes = Uint8Array.from(atob(packed.textContent), (c) => c.charCodeAt(0));
  const unzipped = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  const { pieces, states, texts } = await new Response(unzipped).json();
  const inputs = [...figure.querySelectorAll("input")];

  function show() {
    let index = 0;
    inputs.forEach((input, slider) => {
      const text = texts[slider][input.valueAsNumber];
      input.nextElementSibling.textContent = text;
      input.setAttribute("aria-valuetext", text);
      index = index * texts[slider].length + input.valueAsNumber;
    });
    figure.querySelectorAll(".cn-moving").forEach((group, panel) => {
      group.innerHTML = states[index].panels[panel].map((n) => pieces[n]).join("");
    });
    figure.querySelector(".cn-readout").textContent = states[index].readout;
  }

  figure.addEventListener("input", show);
  show(); // the reader may have moved a slider while the frames were unpacked
  figure.dataset.ready = "true";
})(document.currentScript.parentElement);
