import {descriptions} from "./descriptions.js";
import {shortcuts} from "./shortcuts.js";
import {forgetPresenting, slides} from "./slides.js";
import {stills} from "./stills.js";
import {typing} from "./typing.js";
import {uploads} from "./uploads.js";

/** Our plugins. JupyterLab waits for this before it starts any of its own. */
export async function load(config, sharedModules) {
  const hasDeck = config.federated_extensions.some(({name}) => name == "@deathbeds/jupyterlab-deck");
  if (hasDeck) await forgetPresenting(sharedModules).catch(console.warn);
  return [stills, descriptions, shortcuts, typing, uploads, ...(hasDeck ? [slides] : [])];
}
