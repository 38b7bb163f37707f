// The keys of a keyboard or a clicker, while presenting. The deck's own bindings wait for the notebook's node to have
// the focus, but JupyterLab gives that to a cell, so its keys for moving between headings and folding them would win.

const TURNS = {
  ArrowRight: "next", ArrowDown: "next", PageDown: "next", " ": "next",
  ArrowLeft: "previous", ArrowUp: "previous", PageUp: "previous",
  Home: "first", End: "last",
};
const BLANKING = ["b", "B", "."];
const STEPS = ["slide", "subslide", "fragment"];

/** The controls that have a use of their own for this key. */
function controlsUsing(key) {
  if (key == " ") return "select, button, summary, [type=checkbox]";
  return key.startsWith("Arrow") || key == "Home" || key == "End" ? "select, [role=slider]" : undefined;
}

/** Show the "first", "previous", "current", "next" or "last" step, and take the focus from whatever had it. */
export function turnTo(notebook, which) {
  const now = notebook.activeCellIndex;
  const isStep = cell => STEPS.includes(cell.model.getMetadata("slideshow")?.slide_type);
  const steps = notebook.widgets.flatMap((cell, index) => (index == 0 || isStep(cell) ? [index] : []));
  const index = {
    first: steps[0],
    previous: steps.findLast(step => step < now),
    next: steps.find(step => step > now),
    last: steps.at(-1),
  }[which];
  notebook.mode = "command";
  if (notebook.activeCell.model.type == "markdown") notebook.activeCell.rendered = true;
  notebook.deselectAll();
  notebook.activeCellIndex = index ?? now;
  notebook.activeCell.node.focus({preventScroll: true});
}

export function obeyKeys(panel, commands, signal) {
  let tabbed = false; // whether the focus got where it is by the keyboard

  function actionFor({key, shiftKey, target}) {
    const turn = which => () => turnTo(panel.content, which);
    if (key == "F5") return () => {}; // a clicker's "start", which would reload the page
    if (key == "PageDown" || key == "PageUp") return turn(TURNS[key]);
    if (target.matches(":read-write")) return key == "Escape" && !target.closest(".cm-editor") && turn("current");
    if (key == "Escape") return () => commands.execute("deck:stop");
    // After running the last cell, JupyterLab would add another.
    const isLast = panel.content.activeCell == panel.content.widgets.at(-1);
    if (key == "Enter" && shiftKey && isLast) return () => commands.execute("notebook:run-cell");
    if (BLANKING.includes(key)) return () => document.body.classList.toggle("lattice-blank");
    if (key == " ") return turn(shiftKey ? "previous" : "next");
    return key in TURNS && turn(TURNS[key]);
  }

  function onKey(event) {
    const {key, target} = event;
    tabbed ||= key == "Tab";
    const onSlide = target == document.body || panel.node.contains(target) || target.closest(".jp-Deck-Remote");
    if (!onSlide || event.ctrlKey || event.altKey || event.metaKey || document.querySelector(".jp-Dialog")) return;
    const isBlank = document.body.classList.contains("lattice-blank");
    // A control that was only clicked or dragged must not hold up the clicker.
    if (tabbed && !isBlank && controlsUsing(key) && target.matches(controlsUsing(key))) return;
    // Nor must a slider's number, once it is entered.
    if (!tabbed && key == "Enter" && target.matches(".widget-readout")) setTimeout(() => target.blur());
    const action = actionFor(event);
    if (!action && !isBlank) return;
    event.preventDefault();
    event.stopPropagation();
    if (!action) return; // Enter would open an editor behind the blank screen
    if (!BLANKING.includes(key)) document.body.classList.remove("lattice-blank");
    action();
  }

  addEventListener("keydown", onKey, {capture: true, signal});
  addEventListener("pointerdown", () => (tabbed = false), {capture: true, signal});
}
