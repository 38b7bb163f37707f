// Mark the words of a search on the page that it led to, and go to them. This replaces Sphinx's script of the same name.
"use strict";

const WORD = /[\p{L}\p{N}]+(?:\.\d+)*/gu;
const plainWords = (text) => text.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase().match(WORD) ?? [];
// A term may be the start of a word, unless it is a number or very short: 3.2 is not 3.25.
const fits = (term, word) => (term.length < 3 || /\d$/.test(term) ? word === term : word.startsWith(term));
const countIn = (text, terms) => {
  const words = plainWords(text);
  return terms.filter((term) => words.some((word) => fits(term, word))).length;
};

function markWords(root, terms) {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts.filter((text) => !text.parentElement.closest(".math, svg, style, script"))) {
    for (const match of [...text.data.matchAll(WORD)].reverse()) {
      if (!countIn(match[0], terms)) continue;
      const range = new Range();
      range.setStart(text, match.index);
      range.setEnd(text, match.index + match[0].length);
      range.surroundContents(document.createElement("mark"));
    }
  }
}

addEventListener("load", async () => {
  const terms = plainWords(new URLSearchParams(location.search).get("highlight") ?? "");
  if (!terms.length) return;
  const article = document.querySelector("article");
  markWords(article, terms);
  if (performance.getEntriesByType("navigation")[0]?.type === "back_forward") return; // keep the reader's place

  // The first passage with the most terms. A fold is opened only if nothing in plain sight does as well.
  const section = document.getElementById(decodeURIComponent(location.hash.slice(1))) ?? article;
  const passages = [...section.querySelectorAll("h1, h2, h3, h4, p, tr, pre, summary, figcaption")].filter(
    (passage) => (section === article || passage.closest("section") === section) && !passage.closest(".lab-still"),
  );
  const folded = (passage) => passage.matches("details :not(summary)");
  const score = (passage) => countIn(passage.textContent, terms) - (folded(passage) ? 0.5 : 0);
  const best = passages.reduce((a, b) => (score(b) > score(a) ? b : a), passages[0]) ?? section;
  if (folded(best)) best.closest("details").open = true;
  await window.MathJax?.startup?.promise; // drawing the formulas moves everything below them
  best.scrollIntoView({ block: "center", behavior: "instant" });
});
