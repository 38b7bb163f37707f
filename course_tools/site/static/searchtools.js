// The search page. This replaces Sphinx's script of the same name; searchindex.js calls showResults.
"use strict";

function showResults(sections) {
  const query = new URLSearchParams(location.search).get("q") ?? "";
  document.querySelector("input[name=q]").value = query;
  // The part that a word shares with its stem, so that "hedging" finds "hedge" too.
  const stemmer = new Stemmer();
  const terms = plainWords(query).map((word) => {
    const stem = stemmer.stemWord(word);
    const shared = word.startsWith(stem) ? stem : stem.slice(0, -1);
    return shared.length < 3 || !word.startsWith(shared) ? word : shared;
  });
  const hasAll = (text) => countIn(text, terms) === terms.length;

  const results = sections
    .filter(({ title, sentences, folded }) => terms.length && hasAll([title, ...sentences, ...folded].join(" ")))
    .map((section) => ({ ...section, rank: 1000 * hasAll(section.title) + section.sentences.filter(hasAll).length }))
    .sort((a, b) => b.rank - a.rank);

  const page = document.getElementById("search-results");
  add(page, "h1", { textContent: "Search" });
  const found = `${results.length || "No"} section${results.length === 1 ? "" : "s"} found for “${query}”.`;
  add(page, "p", { textContent: terms.length ? found : "Type a word, or an exercise's number, in the search box." });
  const list = add(page, "ul", { className: "search" });
  for (const { page, anchor, lesson, title, sentences } of results) {
    const item = add(list, "li");
    add(item, "a", { href: `${page}?highlight=${encodeURIComponent(terms.join(" "))}#${anchor}`, textContent: title });
    add(item, "small", { textContent: lesson });
    const best = sentences.reduce((a, b) => (countIn(b, terms) > countIn(a, terms) ? b : a), sentences[0] ?? "");
    const quote = add(item, "p");
    if (!countIn(`${title} ${best}`, terms)) quote.append("In a folded part of this section.");
    // Formulas are the odd pieces. MathJax looks for them by their class.
    else best.split(/(\\\(.*?\\\)|\\\[.*?\\\])/).forEach((piece, index) => {
      add(quote, "span", { textContent: piece, className: index % 2 ? "math" : "" });
    });
    markWords(quote, terms);
  }
}
