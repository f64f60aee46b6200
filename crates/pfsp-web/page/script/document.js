// The one document, its history, and the step that is shown. Every action ends in `commit`, and all that
// the page shows follows from `state`.
import { clerk } from "./engine.js";
import { keep, remember } from "./store.js";

/** @typedef {"start" | "check" | "plan"} Step */
/** @typedef {{doc: import("./types.js").Doc, step: Step, what: string}} Version The document before or after some action. */

const MOST_VERSIONS = 200;

/** @type {import("./types.js").Doc} */
export const EMPTY = { inputs: { files: {}, settings: {} }, origins: {}, kept: {}, offers: [], refused: {}, spent: {} };

export const state = {
  doc: EMPTY,
  /** How its sheet is read. @type {import("./types.js").Checked | undefined} */
  checked: undefined,
  /** @type {Step} */
  step: "start",
  /** @type {Version[]} */
  undone: [],
  /** @type {Version[]} */
  done: [],
  /** @type {Record<string, {label: string, help: string}>} */
  words: {},
  isSearching: false,
  isKept: true,
  showsAllRows: false,
  /** @type {() => Promise<void>} */
  show: async () => {},
};

/** @type {(inputs: import("./types.js").Inputs) => Promise<import("./types.js").Checked | undefined>} */
export const read = async (inputs) => inputs.files.sheet && clerk.json(inputs, { ask: "check", allRows: state.showsAllRows });

/**
 * If the engine fails on the document, the one before stays.
 * @type {(doc: import("./types.js").Doc) => Promise<void>}
 */
export async function adopt(doc) {
  if (doc.inputs !== state.doc.inputs) state.checked = await read(doc.inputs);
  state.doc = doc;
  state.isKept = await keep(doc);
  const { shop, shape = null, lasting = {} } = state.checked ?? {};
  if (shop && Object.keys(lasting).length > 0) remember(shape, lasting);
}

/**
 * Makes `doc` the document, and shows it.
 * @param {import("./types.js").Doc} doc
 * @param {{what?: string, step?: Step, isRepeat?: boolean}} action Without words for it, or as a repeat of the last, it is not undone by itself.
 * @returns {Promise<void>}
 */
export async function commit(doc, { what, step = state.step, isRepeat }) {
  const before = { doc: state.doc, step: state.step };
  await adopt(doc);
  if (what) state.undone = [];
  if (what && !(isRepeat && state.done.at(-1)?.what === what)) state.done = [...state.done.slice(-MOST_VERSIONS), { ...before, what }];
  await goTo(step);
}

/** @type {(from: Version[], to: Version[]) => Promise<void>} */
async function travel(from, to) {
  const [version, now] = [from.at(-1), { doc: state.doc, step: state.step }];
  if (!version) return;
  await adopt(version.doc);
  from.pop();
  to.push({ ...now, what: version.what });
  await goTo(version.step);
}

/** @type {() => Promise<void>} */
export const undo = () => travel(state.done, state.undone);

/** @type {() => Promise<void>} */
export const redo = () => travel(state.undone, state.done);

/**
 * A download cannot be undone, so every version knows of it.
 * @type {(handedOut: import("./types.js").Doc["handedOut"]) => Promise<void>}
 */
export function noteDownload(handedOut) {
  for (const version of [...state.done, ...state.undone]) version.doc = { ...version.doc, handedOut };
  return commit({ ...state.doc, handedOut }, {});
}

/** @type {(step: Step) => boolean} */
export const isOpen = (step) => Boolean({ start: true, check: state.checked, plan: state.doc.plan || state.isSearching }[step]);

/** @type {() => Step} */
export const stepInAddress = () => /** @type {Step[]} */ (["check", "plan"]).find((step) => location.hash === `#step-${step}`) ?? "start";

/**
 * Shows that step, or the last before it that is open. Back and Forward follow the steps.
 * @type {(wanted: Step) => Promise<void>}
 */
export function goTo(wanted) {
  state.step = /** @type {Step[]} */ ([wanted, "check"]).find(isOpen) ?? "start";
  if (state.step !== stepInAddress()) history[wanted === stepInAddress() ? "replaceState" : "pushState"](null, "", `#step-${state.step}`);
  return state.show();
}

/** @type {() => import("./types.js").Plan} */
export function currentPlan() {
  if (!state.doc.plan) throw new Error("Make a plan first.");
  return state.doc.plan;
}

/** @type {(change: Partial<import("./types.js").Plan>, action: Parameters<typeof commit>[1]) => Promise<void>} */
export const changePlan = (change, action) => commit({ ...state.doc, plan: { ...currentPlan(), ...change } }, action);

/** @type {(plan: import("./types.js").Plan) => import("./types.js").Shown} */
export const shownOf = ({ found, point, moves, showsOwn }) => ({ found, point, own: showsOwn ? moves.at(-1) : undefined });

/**
 * The name of a download, after the sheet's.
 * @type {(inputs: import("./types.js").Inputs, ending: string) => string}
 */
export const nameFor = ({ files }, ending) => `${(files.sheet ?? files.saved)?.name.replace(/(-result)?\.\w+$/, "") ?? "plan"}-${ending}`;
