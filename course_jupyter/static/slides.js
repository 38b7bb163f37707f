// jupyterlab-deck decides what is on the screen. For the course's notebooks, we add the keys and the scaling.

import {fitToWindow} from "./fit.js";
import {obeyKeys, turnTo} from "./keys.js";

const DECK_SETTINGS = "@deathbeds/jupyterlab-deck:plugin";

/** The deck saves "presenting" as a setting, so a tab closed in a lecture would put the next page in the deck. */
export async function forgetPresenting(sharedModules) {
  const [services] = Object.values(sharedModules["@jupyterlab/services"]);
  const {SettingManager} = (await services.get())();
  const manager = new SettingManager();
  const {settings, raw} = await manager.fetch(DECK_SETTINGS);
  if (settings.active) await manager.save(DECK_SETTINGS, raw.replace(/("?active"?\s*:\s*)true/g, "$1false"));
}

/** Older JupyterLabs attach only the cells that they reckon to be in sight, and in the deck they reckon wrongly. */
function attachAllCells(notebook, signal) {
  const config = notebook.notebookConfig;
  if (config.windowingMode != "full") return;
  notebook.notebookConfig = {...config, windowingMode: "none"};
  signal.addEventListener("abort", () => notebook.isDisposed || (notebook.notebookConfig = config));
}

/** At each step JupyterLab clears every other cell's selection, and their hidden editors all measure themselves. */
function leaveEditorsAlone(notebook, signal) {
  notebook._trimSelections = () => {}; // private: a JupyterLab that renames it only steps more slowly
  signal.addEventListener("abort", () => delete notebook._trimSelections);
}

function present(panel, commands, signal) {
  const notebook = panel.content;
  document.body.classList.add("lattice-presenting");
  signal.addEventListener("abort", () => document.body.classList.remove("lattice-presenting", "lattice-blank"));
  for (const cell of notebook.widgets) cell.node.dataset.tags = cell.model.getMetadata("tags")?.join(" ") ?? "";
  attachAllCells(notebook, signal);
  leaveEditorsAlone(notebook, signal);
  obeyKeys(panel, commands, signal);
  fitToWindow(notebook, signal);
  // Run All ends on the last cell, which is no place to begin.
  turnTo(notebook, notebook.activeCellIndex == notebook.widgets.length - 1 ? "first" : "current");
}

function followDeck(panel, commands) {
  let lecture;
  const isOurs = () => [...panel.model.cells].some(cell => cell.sharedModel.getSource().includes("course_lib"));
  const follow = () => {
    if (!panel.hasClass("jp-Deck")) {
      if (!lecture) return;
      lecture.abort();
      lecture = undefined;
      // Stay at the slide that was on show, once the other cells have their heights back.
      setTimeout(() => panel.content.activeCell?.node.scrollIntoView(), 200);
    } else if (!lecture && !panel.isDisposed && isOurs()) {
      lecture = new AbortController();
      present(panel, commands, lecture.signal);
    }
  };
  panel.context.ready.then(() => {
    follow(); // a link on a slide opens its notebook in the deck
    new MutationObserver(follow).observe(panel.node, {attributeFilter: ["class"]});
  });
  panel.disposed.connect(() => {
    if (!lecture) return;
    lecture.abort();
    commands.execute("deck:stop");
  });
}

export const slides = {
  id: "lattice-course:slides",
  autoStart: true,
  activate(app) {
    const href = new URL("slides.css", import.meta.url);
    document.head.append(Object.assign(document.createElement("link"), {rel: "stylesheet", href}));
    app.docRegistry.addWidgetExtension("Notebook", {createNew: panel => followDeck(panel, app.commands)});
  },
};
