// Give each lab its buttons and slider. frames.py drew the pictures, several to a strip, and escaped the words.
"use strict";

for (const figure of document.querySelectorAll("figure.lab")) {
  const { slider, buttons, sweeps, hasMore } = JSON.parse(figure.dataset.lab);
  const still = figure.querySelector("img");
  const live = add(figure, "div", { className: "lab-live" });
  const row = add(live, "div", { className: "buttons" });
  const label = add(live, "label", { className: "lab-slider", hidden: !slider });
  add(label, "span", { textContent: slider?.label });
  const range = add(label, "input", { type: "range", max: sweeps[0].length - 1 });
  const number = add(label, "span", { ariaHidden: "true" });
  const picture = add(live, "img", { alt: still.alt, src: still.getAttribute("src") });
  picture.style.aspectRatio = `${still.getAttribute("width")} / ${still.getAttribute("height")}`;
  const words = add(live, "div", { className: "lab-words" });
  if (hasMore) add(live, "small", { textContent: "The lab's other controls work in the notebook." });

  const opening = buttons.at(-1);
  let sweep = opening.sweep;
  const current = () => sweeps[sweep][range.value];

  const showControls = () => {
    number.textContent = slider?.stops[range.value];
    range.setAttribute("aria-valuetext", number.textContent);
    buttons.slice(0, -1).forEach((button, index) => {
      row.children[index].setAttribute("aria-pressed", button.sweep === sweep && button.stop === range.valueAsNumber);
    });
  };

  // The words wait for their picture, so that on a slow line the two never disagree.
  const show = () => {
    showControls();
    const frame = current();
    const strip = new Image();
    strip.onload = () => {
      if (frame !== current()) return;
      picture.src = strip.src;
      picture.style.objectPosition = `${100 * frame.across}% 0`;
      words.innerHTML = frame.words;
    };
    strip.onerror = () => (words.textContent = "This picture could not be loaded. Reload the page to try again.");
    strip.src = new URL(`../${frame.strip}`, still.src); // slides are in a folder of their own
  };

  for (const button of buttons) {
    addButton(row, button.name, () => {
      sweep = button.sweep;
      range.value = button.stop;
      show();
    });
  }
  range.oninput = show;
  range.value = opening.stop;
  number.style.minWidth = `${Math.max(...(slider?.stops ?? [""]).map((stop) => stop.length)) + 1}ch`;
  words.innerHTML = current().words;
  words.setAttribute("aria-live", "polite");
  showControls();
  figure.classList.add("lab-ready");
}
