// Outside an editor, JupyterLab takes single keys as commands: x cuts the cell, and m turns it into Markdown.
// A key that is pressed in a lab, in a practice box or on a slide is not meant that way.

const OUR_WIDGETS = ".lattice-lab, .lattice-practice";
const SAFE_WITH_CTRL = ["enter", "s", "f", "c"]; // run, save, find, and the command palette

/** Whether JupyterLab may have this key all the same. */
function isSafe({key, target, shiftKey, ctrlKey, metaKey, altKey}) {
  if (altKey) return false;
  if (ctrlKey || metaKey) return SAFE_WITH_CTRL.includes(key.toLowerCase());
  return key == "Escape" || (key == "Enter" && (shiftKey || target.matches(".jp-Cell")));
}

function keepFromJupyterLab(event) {
  const isOurs = event.target.closest(`${OUR_WIDGETS}, .lattice-presenting .jp-Deck`);
  if (isOurs && !event.target.closest(".cm-editor") && !isSafe(event)) event.stopPropagation();
}

/** A click on a picture, or beside a control, would otherwise give the focus to the cell. */
function makeFocusable({target}) {
  target.closest(OUR_WIDGETS)?.setAttribute("tabindex", -1);
}

/** Escape hands the keys back to the cell. */
function leaveOnEscape({key, target}) {
  if (key == "Escape") target.closest(OUR_WIDGETS)?.closest(".jp-Cell")?.focus({preventScroll: true});
}

/** A text box of ipywidgets hides every key from JupyterLab, so the browser would offer to save the web page. */
function saveFromTextBox(event, commands) {
  const isSave = event.key == "s" && (event.ctrlKey || event.metaKey);
  if (!isSave || !event.target.matches(`:is(${OUR_WIDGETS}) .widget-text input`)) return;
  event.preventDefault();
  commands.execute("docmanager:save");
}

export const shortcuts = {
  id: "lattice-course:shortcuts",
  autoStart: true,
  activate({commands}) {
    const {body} = document, capture = true;
    // A key reaches the body after the control in which it was pressed, and before JupyterLab's shortcuts.
    body.addEventListener("keydown", keepFromJupyterLab);
    body.addEventListener("keydown", leaveOnEscape, {capture});
    body.addEventListener("keydown", event => saveFromTextBox(event, commands), {capture});
    body.addEventListener("pointerdown", makeFocusable, {capture});
  },
};
