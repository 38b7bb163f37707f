// Keep answers in the browser, and show what is left to do. docs/site.md gives the format.
"use strict";

// Each answer has a key of its own, so that one tab never undoes another's work. A new format takes a new number.
const keyOf = (kind, name) => `lattice-course/1/${kind}/${name}`;
const unsaved = new Map(); // stands in for a browser's storage that is blocked or full

function recall(kind, name) {
  try {
    return unsaved.get(keyOf(kind, name)) ?? JSON.parse(localStorage.getItem(keyOf(kind, name))) ?? {};
  } catch {
    return {};
  }
}

function remember(kind, name, changes) {
  const entry = { ...recall(kind, name), ...changes };
  try {
    localStorage.setItem(keyOf(kind, name), JSON.stringify(entry));
    unsaved.delete(keyOf(kind, name));
  } catch {
    unsaved.set(keyOf(kind, name), entry);
  }
  dispatchEvent(new Event("storage"));
}

function forget(lessons) {
  try {
    for (const { exercises, questions } of lessons) {
      for (const name of exercises) localStorage.removeItem(keyOf("exercise", name));
      for (const name of questions) localStorage.removeItem(keyOf("practice", name));
    }
  } finally {
    location.reload();
  }
}

function showTally(node, { page, exercises, code, questions }) {
  const left = exercises.filter((name) => recall("exercise", name).state !== "right");
  const done = questions.filter((name) => recall("practice", name).state === "right");
  node.replaceChildren(`Exercises: ${exercises.length - left.length} of ${exercises.length} right. `);
  left.forEach((name, index) => {
    node.append(index ? "" : "Left: ");
    add(node, "a", { href: `${page}.html#exercise-${name}`, textContent: name });
    node.append(recall("exercise", name).state ? " (tried)" : "", index < left.length - 1 ? ", " : ". ");
  });
  if (code.length) node.append(`In the notebook only: ${code.join(", ")}. `);
  if (questions.length) node.append(`Practice: ${done.length} of ${questions.length} questions done. `);
  if (unsaved.size) node.append("This browser is not keeping your answers, so they will go when you leave the page.");
}

for (const tally of document.querySelectorAll(".tally")) {
  const lessons = dataOf(tally);
  for (const lesson of lessons) {
    const listed = document.querySelector(`article .toctree-l1 > a[href="${lesson.page}.html"]`);
    const line = add(listed?.parentElement ?? tally, "p", { className: "score" });
    showTally(line, lesson);
    for (const event of ["storage", "pageshow"]) addEventListener(event, () => showTally(line, lesson));
  }
  const which = lessons.length > 1 ? "every lesson" : "this lesson";
  addButton(tally, `Clear my answers to ${which}`, () => confirm(`Clear your answers to ${which}?`) && forget(lessons));
}
