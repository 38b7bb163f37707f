// Shrink each slide until it fits, and then hand the deck to reveal.js. slides.css gives a slide its size.
"use strict";

const MAY_BE_WIDE = "pre, p, div.math, .table-wrapper, .output";

function fit(slide) {
  const content = slide.firstElementChild;
  const isWide = (node) => node.scrollWidth > node.clientWidth + 1;
  const parts = [...slide.querySelectorAll(MAY_BE_WIDE)];
  const overflows = () => slide.scrollHeight > slide.clientHeight || parts.some(isWide);
  for (let zoom = 1; zoom > 0.3 && overflows(); ) content.style.zoom = zoom *= 0.96;
}

addEventListener("load", async () => {
  await MathJax.startup.promise;
  const slides = document.querySelectorAll(".slides > section");
  slides.forEach(fit);
  // A clicker sends Page Up and Page Down, which must turn the slide even after a lab's slider has been moved.
  const releaseFocus = ({ key, target }) => key.startsWith("Page") && target.blur();
  addEventListener("keydown", releaseFocus, { capture: true });
  Reveal.initialize({
    width: 1120,
    height: 700,
    margin: 0.02,
    display: "flex",
    center: false,
    controlsTutorial: false, // it gives the arrow the class that the theme uses for code
    hash: true,
    hashOneBasedIndex: true,
    slideNumber: "c/t",
    transition: "none",
    scrollActivationWidth: null,
    // The space bar presses a lab's button, if one has the focus.
    keyboardCondition: ({ key, target }) => key !== " " || !target.matches(".lab button"),
  });
});
