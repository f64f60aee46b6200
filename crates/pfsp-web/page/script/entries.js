// The actions that change the planner's settings.
import { commit, state } from "./document.js";
import { causeOf } from "./dom.js";
import { clerk } from "./engine.js";
import { remember } from "./store.js";

/** @type {(settings: import("./types.js").Settings) => import("./types.js").Entry[]} */
export const entriesOf = (settings) => Object.entries(settings).flatMap(([setting, values]) => (values ?? []).map((value) => ({ setting, value })));

/** @type {(entry: import("./types.js").Entry) => string} */
export const keyOf = ({ setting, value }) => `${setting}=${value}`;

/** @type {(entry: import("./types.js").Entry) => string} */
export const worded = ({ setting, value }) => `${state.words[setting].label}: ${value}`;

/** @type {(entries: import("./types.js").Entry[]) => import("./types.js").Settings} */
export function settingsOf(entries) {
  /** @type {import("./types.js").Settings} */
  const settings = {};
  for (const { setting, value } of entries) (settings[setting] ??= []).push(value);
  return settings;
}

/** @type {<Own extends import("./types.js").Entry>(entries: Own[], others: import("./types.js").Entry[]) => Own[]} */
export const except = (entries, others) => entries.filter((entry) => !others.some((other) => keyOf(other) === keyOf(entry)));

/** @type {<Value>(record: Record<string, Value>, isWanted: (value: Value, key: string) => boolean) => Record<string, Value>} */
const keeping = (record, isWanted) => Object.fromEntries(Object.entries(record).filter(([key, value]) => isWanted(value, key)));

/**
 * The document with these settings, and with those that are set `aside` among its offers.
 * @type {(doc: import("./types.js").Doc, settings: import("./types.js").Settings, aside?: import("./types.js").Offer[]) => import("./types.js").Doc}
 */
export function withSettings(doc, settings, aside = []) {
  const [entries, kept] = [entriesOf(settings), entriesOf(doc.kept)];
  const isSame = JSON.stringify(entries) === JSON.stringify(entriesOf(doc.inputs.settings));
  return {
    ...doc,
    inputs: isSame ? doc.inputs : { ...doc.inputs, settings },
    origins: keeping(doc.origins, (_, key) => entries.map(keyOf).includes(key)),
    kept: settingsOf(except(kept, except(kept, entries))),
    offers: except([...except(doc.offers, aside), ...aside], entries),
  };
}

/** @type {(doc: import("./types.js").Doc, edit: import("./types.js").Edit) => Promise<import("./types.js").Doc>} */
const edited = async (doc, edit) => withSettings(doc, await clerk.json(doc.inputs, { ask: "change", ...edit }));

/**
 * The document in which these settings have been given anew, so that their fields are no longer red.
 * @type {(doc: import("./types.js").Doc, settings: string[]) => import("./types.js").Doc}
 */
export const withoutRefusals = (doc, settings) => ({ ...doc, refused: keeping(doc.refused, ({ edit }) => !settings.includes(edit.setting)) });

/**
 * Makes a field hold some values. If they are refused, their text stays in it, with the cause.
 * @type {(doc: import("./types.js").Doc, field: string, typed: {edit: import("./types.js").Edit, text: string}) => Promise<import("./types.js").Doc>}
 */
async function filledIn(doc, field, { edit, text }) {
  try {
    return { ...(await edited(doc, edit)), refused: keeping(doc.refused, (_, key) => key !== field) };
  } catch (error) {
    return { ...doc, refused: { ...doc.refused, [field]: { edit, text, cause: causeOf(error) } } };
  }
}

/**
 * What was refused may fit after another change, so it is tried again.
 * @type {(doc: import("./types.js").Doc, what: string) => Promise<void>}
 */
async function commitSettings(doc, what) {
  for (const [field, refusal] of Object.entries(doc.inputs === state.doc.inputs ? {} : doc.refused)) doc = await filledIn(doc, field, refusal);
  await commit(doc, { what });
}

/**
 * As a question's button does, or the choice of a role.
 * @type {(entry: import("./types.js").Entry) => Promise<void>}
 */
export const enter = async ({ setting, value }) => commitSettings(withoutRefusals(await edited(state.doc, { setting, values: [value] }), [setting]), `“${worded({ setting, value })}”`);

/** @type {(field: string, text: string, edit: import("./types.js").Edit) => Promise<void>} */
export async function fillIn(field, text, edit) {
  await commitSettings(await filledIn(state.doc, field, { edit: { ...edit, replaces: true }, text }), `the change to “${state.words[edit.setting].label}”`);
  if (field in state.doc.refused) throw new Error(state.doc.refused[field].cause);
}

/** @type {(entries: import("./types.js").Entry[], what?: string) => Promise<void>} */
export const takeBack = (entries, what = `taking back “${worded(entries[0])}”`) => commit(withSettings(state.doc, settingsOf(except(entriesOf(state.doc.inputs.settings), entries))), { what });

/**
 * Today's entries stay.
 * @type {() => Promise<void>}
 */
export function forgetKept() {
  remember(state.checked?.shape ?? null, {});
  return takeBack(entriesOf(state.doc.kept), "forgetting the settings");
}

/**
 * Those that would take the place of a file's value, or of another setting, stay offered.
 * @type {() => Promise<void>}
 */
export async function takeOffers() {
  /** @type {import("./types.js").Carried} */
  const { settings, aside } = await clerk.json(state.doc.inputs, { ask: "take", offered: settingsOf(state.doc.offers) });
  const taken = except(state.doc.offers, aside).map(({ setting }) => setting);
  await commitSettings(withoutRefusals(withSettings(state.doc, settings, aside), taken), "using the offered settings");
}

/** @type {() => Promise<void>} */
export const dropOffers = () => commit({ ...state.doc, offers: [] }, { what: "dismissing the offered settings" });
