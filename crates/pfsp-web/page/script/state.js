// All that the planner has done, and the step that is shown.
import { byId, control } from "./dom.js";

/** @type {{inputs: import("./types.js").Inputs, checked?: import("./types.js").Checked, plan?: import("./types.js").Plan, labels: Record<string, string>, isSearching: boolean}} */
export const state = { inputs: { files: {}, settings: {} }, labels: {}, isSearching: false };

/** @type {(step: "start" | "check" | "search" | "plan") => void} */
export function goTo(step) {
  const isNew = byId(step).hidden;
  for (const other of ["start", "check", "search", "plan"]) byId(other).hidden = other !== step;
  for (const [other, isOpen] of Object.entries({ start: true, check: state.checked, plan: state.plan })) {
    control(`to-${other}`).disabled = state.isSearching || !isOpen;
    byId(`to-${other}`).ariaCurrent = other === step.replace("search", "plan") ? "step" : null;
  }
  if (!isNew) return;
  byId(step).querySelector("h1")?.focus();
  scrollTo(0, 0);
}

/**
 * The name of a download, after the sheet's.
 * @type {(inputs: import("./types.js").Inputs, ending: string) => string}
 */
export const nameFor = ({ files }, ending) => `${files.sheet?.name.replace(/\.\w+$/, "") ?? "plan"}-${ending}`;
