// What the site's other scripts share.
"use strict";

const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));
const addButton = (parent, textContent, onclick) => add(parent, "button", { type: "button", textContent, onclick });
const dataOf = (node) => JSON.parse(node.querySelector("script").textContent);

// Whatever scrolls sideways must take the focus, or a keyboard could not scroll it.
function letScrollersTakeFocus() {
  for (const node of document.querySelectorAll("article :is(pre, p, div.math, .table-wrapper, .output, .scrolls)")) {
    if (node.scrollWidth > node.clientWidth) node.tabIndex = 0;
  }
}

function typeset(nodes) {
  MathJax.startup.promise = MathJax.startup.promise.then(() => MathJax.typesetPromise(nodes));
  MathJax.startup.promise.then(letScrollersTakeFocus);
}

// MathJax may have been through the page before the forms were made.
addEventListener("load", () => typeset([...document.querySelectorAll(".exercise, .practice")]));
addEventListener("resize", letScrollersTakeFocus);
addEventListener("toggle", letScrollersTakeFocus, { capture: true });
