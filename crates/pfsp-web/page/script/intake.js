// The actions that bring a file into the document, or take one out. However it comes, a file replaces only its own part.
import { commit, EMPTY, read, state } from "./document.js";
import { clerk } from "./engine.js";
import { entriesOf, except, keeping, keyOf, withSettings } from "./entries.js";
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
  const inputs = { ...doc.inputs, files: { ...doc.inputs.files, ...files } };
  /** @type {import("./types.js").Carried} */
  const { settings, aside } = await clerk.json(inputs, { ask: "carry", ...before });
  return withSettings({ ...doc, inputs }, settings, aside);
}

/**
 * What `withFiles` must know if the earlier plan is new.
 * @type {(doc: Doc, isOwnPlan: boolean) => Record<string, unknown>}
 */
const afterPlan = (doc, isOwnPlan) => ({ spent: doc.plan?.inputs.settings ?? {}, isOwnPlan });

/** @type {(doc: Doc, file: Upload) => Promise<Doc>} */
async function withSettingsFile(doc, file) {
  const { given = {}, settings = {} } = await sort(file, doc.inputs.settings);
  const replaced = except(entriesOf(doc.inputs.settings), entriesOf(settings)).map((entry) => ({ ...entry, why: `${file.name} says otherwise.` }));
  const origins = { ...doc.origins, ...Object.fromEntries(entriesOf(given).map((entry) => [keyOf(entry), file.name])) };
  const refused = keeping(doc.refused, ({ setting }) => !given[setting]);
  return withFiles(withSettings({ ...doc, origins, refused }, settings, replaced), {});
}

/** @type {(saved: Upload) => Promise<import("./types.js").Plan>} */
async function openResult(saved) {
  const inputs = { files: { saved }, settings: {} };
  return { inputs, found: await clerk.json(inputs, { ask: "open" }), moves: [], showsOwn: false };
}

/**
 * Says which settings the new sheet has taken over; or to the first sheet, offers those last used with its headings.
 * @type {(doc: Doc, isFirst: boolean) => Promise<Doc>}
 */
async function withMemory(doc, isFirst) {
  const { lasting = {}, shape = null } = (await read(doc.inputs)) ?? {};
  if (!isFirst) return { ...doc, kept: lasting };
  return withSettings(doc, doc.inputs.settings, entriesOf(recall(shape)).map((entry) => ({ ...entry, why: "You last used it with these headings." })));
}

/**
 * Files of different kinds can come together, or one after another. If one is refused, nothing changes.
 * @type {(files: Upload[], part?: "changeovers") => Promise<void>}
 */
export async function receive(files, part) {
  /** @type {Partial<Record<import("./types.js").Sorted["kind"], Upload & {fingerprint?: string}>>} */
  const given = {};
  for (const file of files) {
    const { kind, fingerprint } = part ? { kind: part, fingerprint: undefined } : await sort(file, {});
    if (given[kind]) throw new Error(`${given[kind].name} and ${file.name} are each a ${KINDS[kind]}. Give one at a time.`);
    given[kind] = { ...file, fingerprint };
  }
  const { sheet, changeovers, result, settings } = given;
  let doc = sheet && state.doc.isExample ? EMPTY : state.doc;
  const had = doc.inputs.files;
  const isNewSheet = sheet && !isSameFile(sheet, had.sheet);
  const before = {
    ...(isNewSheet && { workbook: (had.sheet && state.checked?.workbook) ?? {}, ofRows: (had.sheet && state.checked?.ofRows) ?? {} }),
    ...(result && !isSameFile(result, had.earlier) && afterPlan(doc, result.fingerprint === (await fingerprintOf(doc.plan)))),
  };
  if (sheet || changeovers || result) doc = await withFiles(doc, { ...(sheet && { sheet }), ...(changeovers && { changeovers }), ...(result && { earlier: result }) }, before);
  if (result) doc = { ...doc, plan: await openResult(result) };
  if (isNewSheet) doc = await withMemory(doc, !had.sheet);
  if (settings) doc = await withSettingsFile(doc, settings);
  const opensResult = result && !sheet && state.step !== "check";
  await commit(doc, { what: `opening ${files.map(({ name }) => name).join(" and ")}`, step: opensResult ? "plan" : "check" });
}

/** @type {(plan: import("./types.js").Plan | undefined) => Promise<string | undefined>} */
const fingerprintOf = async (plan) => plan && clerk.json(plan.inputs, { ask: "fingerprint" });

/** @type {(part: import("./types.js").Part) => Promise<void>} */
export async function removeFile(part) {
  const what = `removing ${state.doc.inputs.files[part]?.name}`;
  await commit(await withFiles(state.doc, { [part]: undefined }, part === "sheet" ? { ofRows: state.checked?.ofRows } : {}), { what });
}

/**
 * Makes the result of the document's own plan the earlier one. Without a sheet, the jobs are that result's.
 * @type {(earlier: Upload) => Promise<void>}
 */
export async function planAgainAfter(earlier) {
  const doc = await withFiles(state.doc, { earlier, sheet: state.doc.inputs.files.sheet ?? earlier }, afterPlan(state.doc, true));
  await commit({ ...doc, kept: {} }, { what: "planning again", step: "check" });
}
