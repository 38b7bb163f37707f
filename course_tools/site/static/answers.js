// Give each exercise and practice question its form. The export escaped the words; what is typed never becomes HTML.
"use strict";

const OPENINGS = {
  correct: "✓ Correct.",
  wrong: "✗ Not yet.",
  blank: "○ Not answered yet.",
  unread: "? Not marked.",
  pending: "✎ Compare your answer with the mark scheme.",
};

// A part's boxes, each as something with a `value`.
function addBoxes(form, part, name) {
  if (part.options) {
    const group = add(form, "fieldset");
    add(group, "legend", { innerHTML: part.labels[0] });
    for (const [value, innerHTML] of part.options) {
      const label = add(group, "label");
      add(label, "input", { type: "radio", name, value });
      add(label, "span", { innerHTML });
    }
    return [form.elements[name]];
  }
  return part.labels.map((innerHTML) => {
    const label = add(form, "label");
    add(label, "span", { innerHTML });
    // A phone's keypad for numbers may have no minus sign and no slash, so the box asks for text.
    return "scheme" in part ? add(label, "textarea", { rows: 4 }) : add(label, "input", { spellcheck: false });
  });
}

// `kept` is what was remembered of this form, and `keep` is given each change to that.
function addForm(parent, title, parts, kept, keep) {
  const form = add(parent, "form", { className: "answers mathjax_process", ariaLabel: title, autocomplete: "off" });
  const fields = parts.map((part, index) => ({
    boxes: addBoxes(form, part, `part${index}`),
    reply: add(form, "div", { role: "status" }),
  }));
  const buttons = add(form, "div", { className: "buttons" });
  add(buttons, "button", { textContent: "Check" });
  const typed = () => fields.map(({ boxes }) => boxes.map((box) => box.value));

  const mark = () => {
    const verdicts = markParts(parts, typed());
    verdicts.forEach(({ outcome, message }, index) => {
      const opening = parts[index].scheme === "" && outcome === "pending" ? "✎" : OPENINGS[outcome];
      fields[index].reply.innerHTML = `<div class="verdict ${outcome}"><b>${opening}</b> ${message}</div>`;
    });
    const outcomes = verdicts.map(({ outcome }) => outcome);
    const isRight = outcomes.every((outcome) => outcome === "correct" || outcome === "pending");
    const isBlank = outcomes.every((outcome) => outcome === "blank");
    keep({ typed: typed(), checked: true, state: isRight ? "right" : isBlank ? null : "tried" });
  };
  form.onsubmit = (event) => {
    event.preventDefault();
    mark();
    typeset([form]);
  };
  form.oninput = ({ target }) => {
    const edited = fields.find(({ reply }) => target.compareDocumentPosition(reply) & Node.DOCUMENT_POSITION_FOLLOWING);
    edited.reply.replaceChildren();
    keep({ typed: typed(), checked: false });
  };
  fields.forEach(({ boxes }, index) => boxes.forEach((box, entry) => (box.value = kept.typed?.[index]?.[entry] ?? "")));
  if (kept.checked) mark(); // afresh, since a new export may have a new rule
  return buttons;
}

for (const exercise of document.querySelectorAll(".exercise")) {
  const { name, parts } = dataOf(exercise);
  addForm(exercise, `Exercise ${name}`, parts, recall("exercise", name), (entry) => remember("exercise", name, entry));
}

for (const practice of document.querySelectorAll(".practice")) {
  const questions = dataOf(practice);
  const menu = add(add(practice, "label", { textContent: "Question" }), "select");
  const area = add(practice, "div", { className: "mathjax_process" });
  const isDone = ({ name }) => recall("practice", name).state === "right";
  const listQuestions = () =>
    questions.forEach((question, index) => {
      menu.options[index].text = `${index + 1}. ${question.title}${isDone(question) ? " ✓" : ""}`;
    });

  const pose = () => {
    const question = questions[menu.selectedIndex];
    const kept = recall("practice", question.name);
    // A question that was once right stays done, whatever comes of its next numbers.
    const keep = (entry) =>
      remember("practice", question.name, { ...entry, ...(isDone(question) && { state: "right" }) });
    const { text, parts, working } = question.variants[kept.seed] ?? question.variants[0];
    area.replaceChildren();
    add(area, "div", { className: "statement scrolls", innerHTML: text, tabIndex: -1 });
    const buttons = addForm(area, question.title, parts, kept, keep);
    addButton(buttons, "New numbers", () => {
      keep({ seed: ((kept.seed ?? 0) + 1) % question.variants.length, typed: [], checked: false });
      moveTo(menu.selectedIndex);
    });
    addButton(buttons, "Next question", () => moveTo((menu.selectedIndex + 1) % questions.length));
    const folded = `<summary>The working</summary><div class="scrolls">${working}</div>`;
    if (working) add(area, "details", { innerHTML: folded });
  };
  const moveTo = (index) => {
    menu.selectedIndex = index;
    menu.onchange();
    area.firstChild.focus();
  };
  menu.onchange = () => {
    MathJax.typesetClear([area]);
    pose();
    typeset([area]);
  };

  questions.forEach(() => add(menu, "option"));
  menu.selectedIndex = Math.max(questions.findIndex((question) => !isDone(question)), 0);
  addEventListener("storage", listQuestions);
  listQuestions();
  pose();
}
