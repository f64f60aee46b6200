// The actions that bring a file into the document, or take one out. However it comes, a file replaces only its own part.
import { commit, read, state } from "./document.js";
import { clerk } from "./engine.js";
import { entriesOf, except, keyOf, withoutRefusals, withSettings } from "./entries.js";
import { recall } from "./store.js";

/** @typedef {import("./types.js").Doc} Doc */
/** @typedef {import("./types.js").Upload} Upload */

const KINDS = { sheet: "sheet of orders", changeovers: "file of changeovers", result: "result", settings: "file of settings" };

/** @type {(file: Upload, settings: import("./types.js").Settings) => Promise<import("./types.js").Sorted>} */
const sort = (file, settings) => clerk.json({ files: { sheet: file }, settings }, { ask: "sort" });

/** @type {(one: Upload | undefined, other: Upload | undefined) => boolean} */
export const isSameFile = (one, other) => one === other || (one?.bytes.length === other?.bytes.length && Boolean(one?.bytes.every((byte, at) => byte === other?.bytes[at])));

/**
 * The document with other files. ../../src/carry.rs says which settings are then set aside.
 * @type {(doc: Doc, files: import("./types.js").Files, before?: Record<string, unknown>) => Promise<Doc>}
 */
async function withFiles(doc, files, before = {}) {
  const had = doc.inputs.files;
  // Without a sheet of its own, a plan that is made again has the jobs of the earlier one.
  const jobs = files.earlier && isSameFile(had.sheet, had.earlier) && had.sheet ? { sheet: files.earlier } : {};
  const inputs = { ...doc.inputs, files: { ...had, ...jobs, ...files } };
  /** @type {import("./types.js").Carried} */
  const { settings, aside } = await clerk.json(inputs, { ask: "carry", ...before });
  return withSettings({ ...doc, inputs }, settings, aside);
}

/** @type {(doc: Doc, file: Upload) => Promise<Doc>} */
async function withSettingsFile(doc, file) {
  const { given = {}, settings = {} } = await sort(file, doc.inputs.settings);
  const replaced = except(entriesOf(doc.inputs.settings), entriesOf(settings)).map((entry) => ({ ...entry, why: `${file.name} says otherwise.` }));
  const origins = { ...doc.origins, ...Object.fromEntries(entriesOf(given).map((entry) => [keyOf(entry), file.name])) };
  return withFiles(withSettings(withoutRefusals({ ...doc, origins }, Object.keys(given)), settings, replaced), {});
}

/** @type {(saved: Upload) => Promise<import("./types.js").Plan>} */
async function openResult(saved) {
  const inputs = { files: { saved }, settings: {} };
  return { inputs, found: await clerk.json(inputs, { ask: "open" }), moves: [], showsOwn: false };
}

/**
 * Notes which settings a new sheet has taken over. If its headings are new too, those last used with them are offered.
 * @type {(doc: Doc, before: import("./types.js").Checked | undefined) => Promise<Doc>}
 */
async function withMemory(doc, before) {
  const { lasting = {}, shape = null } = (await read(doc.inputs)) ?? {};
  const known = String(shape) === String(before?.shape) ? [] : entriesOf(recall(shape));
  return withSettings({ ...doc, kept: before ? lasting : {} }, doc.inputs.settings, known.map((entry) => ({ ...entry, why: "You last used it with these headings." })));
}

/**
 * Files of different kinds can come together, or one after another. If one is refused, nothing changes.
 * @type {(files: Upload[], part?: "changeovers") => Promise<void>}
 */
export async function receive(files, part) {
  /** @type {Partial<Record<import("./types.js").Sorted["kind"], Upload & {fingerprint?: string}>>} */
  const given = {};
  for (const file of files) {
    const { fingerprint, ...sorted } = await sort(file, {});
    const kind = (sorted.kind === "sheet" && part) || sorted.kind;
    if (given[kind]) throw new Error(`${given[kind].name} and ${file.name} are each a ${KINDS[kind]}. Give one at a time.`);
    given[kind] = { ...file, fingerprint };
  }
  const { sheet, changeovers, result, settings } = given;
  let { doc } = state;
  const had = doc.inputs.files;
  const isNewSheet = sheet && !isSameFile(sheet, had.sheet);
  const before = {
    ...(isNewSheet && { workbook: state.checked?.workbook ?? {}, ofRows: state.checked?.ofRows ?? {} }),
    ...(result && !isSameFile(result, had.earlier) && { spent: doc.spent, isOwnPlan: result.fingerprint === (await fingerprintOf(doc.plan)) }),
  };
  if (sheet || changeovers || result) doc = await withFiles(doc, { ...(sheet && { sheet }), ...(changeovers && { changeovers }), ...(result && { earlier: result }) }, before);
  if (result) doc = { ...doc, plan: await openResult(result), handedOut: undefined };
  if (isNewSheet) doc = await withMemory(doc, state.checked);
  if (settings) doc = await withSettingsFile(doc, settings);
  const opensResult = result && !sheet && state.step !== "check";
  await commit(doc, { what: `opening ${files.map(({ name }) => name).join(" and ")}`, step: opensResult ? "plan" : "check" });
}

/**
 * That of a plan which was made here.
 * @type {(plan: import("./types.js").Plan | undefined) => Promise<string | undefined>}
 */
const fingerprintOf = async (plan) => plan?.inputs.files.sheet && clerk.json(plan.inputs, { ask: "fingerprint" });

/** @type {(part: import("./types.js").Part) => Promise<void>} */
export async function removeFile(part) {
  const what = `removing ${state.doc.inputs.files[part]?.name}`;
  await commit(await withFiles(state.doc, { [part]: undefined }, part === "sheet" ? { ofRows: state.checked?.ofRows } : {}), { what });
}

/**
 * Makes a plan of this page's the earlier one.
 * @type {(earlier: Upload, madeFrom: import("./types.js").Inputs) => Promise<void>}
 */
export async function planAgainAfter(earlier, madeFrom) {
  const files = state.doc.inputs.files.sheet ? { earlier } : { earlier, sheet: earlier };
  const doc = await withFiles(state.doc, files, { spent: madeFrom.settings, isOwnPlan: true });
  await commit({ ...doc, kept: {}, handedOut: undefined }, { what: "planning again", step: "check" });
}
