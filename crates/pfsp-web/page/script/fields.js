// A field of the form. It shows what holds and where that comes from, or what was refused and why.
import { state } from "./document.js";
import { act, make } from "./dom.js";
import { fillIn, keyOf } from "./entries.js";

/**
 * @typedef {object} Field
 * @property {string} setting
 * @property {string} [question] What it asks, in a planner's words.
 * @property {string} [hint]
 * @property {"checkbox" | "moment" | "list"} [kind]
 * @property {[string, string][]} [options] Each value with its words. The first holds by default.
 */

/**
 * The fields on the page, each with the way to bring it up to date.
 * @type {Map<HTMLElement, () => void>}
 */
const updates = new Map();

/**
 * A moment is typed, since browsers' own fields for one cannot hold a date alone. This button picks its day.
 * @type {(field: HTMLInputElement) => HTMLElement[]}
 */
export function dayPicker(field) {
  const day = make("input", { type: "date", className: "day", tabIndex: -1, spoken: "Day" });
  day.onchange = () => {
    field.value = `${day.value} ${/\d+:\d\d.*/.exec(field.value)?.[0] ?? ""}`.trim();
    for (const type of ["input", "change"]) field.dispatchEvent(new Event(type, { bubbles: true }));
  };
  const pick = () => {
    day.value = /^\d{4}-\d\d-\d\d/.exec(field.value)?.[0] ?? "";
    day.showPicker();
  };
  return [make("button", { type: "button", className: "pick", onclick: pick }, "Pick a day"), day];
}

/** @type {(setting: string, row: import("./types.js").Row, held: import("./types.js").Held) => string} */
function originOf(setting, { names }, { values, origins, otherwise }) {
  const { inputs, origins: files } = state.doc;
  const file = values.map((value) => files[keyOf({ setting, value: names ? `${names[0]}=${value}` : value })]).find(Boolean);
  const words = { own: file ? `from ${file}` : "yours", workbook: `from ${inputs.files.sheet?.name}`, earlier: "from the earlier plan" };
  if (origins.length > 0 || otherwise === null) return origins.map((origin) => words[origin]).join(", and ");
  if (!names) return "by default";
  return state.checked?.form.line[0]?.held[setting]?.values.length ? "as for all" : "as it was read";
}

/**
 * @param {Field} field
 * @param {() => import("./types.js").Row | undefined} rowNow Finds its row in the latest reading.
 * @returns {HTMLElement[]} The control, and the line below it.
 */
export function drawField({ setting, kind, options }, rowNow) {
  const { names = null, number } = rowNow() ?? {};
  const [id, key] = [number ? `set-${setting}-${number}` : `set-${setting}`, `${setting} ${names?.[0] ?? ""}`];
  const spoken = number && `${state.words[setting].label} of ${names?.[0] ?? "all machines"}`;
  const field = options
    ? make("select", { id, spoken }, ...options.map(([value, words]) => make("option", { value }, words)))
    : make("input", { id, spoken, type: kind === "checkbox" ? kind : "text", className: kind === "list" ? "wide" : "", autocomplete: "off" });
  const [note, input] = [make("small", { id: `${id}-note`, className: "origin" }), field instanceof HTMLInputElement ? field : undefined];
  const typed = () => (kind === "checkbox" ? (input?.checked ? "yes" : "") : field.value);
  let isBeingTyped = false;
  field.setAttribute("aria-describedby", note.id);
  field.oninput = () => (isBeingTyped = true);
  field.onchange = () => {
    const text = typed();
    const values = (kind === "list" ? text.split(";") : [text]).map((value) => value.trim()).filter(Boolean);
    act(() => {
      isBeingTyped = typed() !== text;
      return fillIn(key, text, { setting, values, machine: names });
    });
  };
  updates.set(field, () => {
    const [row, refusal] = [rowNow(), state.doc.refused[key]];
    const held = row?.held[setting];
    if (!row || !held) return;
    const text = refusal?.text ?? held.values.join("; ");
    field.setAttribute("aria-invalid", String(Boolean(refusal)));
    note.textContent = refusal?.cause ?? originOf(setting, row, held);
    note.classList.toggle("cause", Boolean(refusal));
    field.title = text;
    if (input) input.placeholder = held.otherwise ?? "";
    if (isBeingTyped && field === document.activeElement) return;
    if (input && kind === "checkbox") input.checked = text === "yes";
    else field.value = text || (options ? (held.otherwise ?? options[0][0]) : "");
  });
  return [kind === "moment" && input ? make("span", { className: "moment" }, input, ...dayPicker(input)) : field, note];
}

/** @type {() => void} */
export function updateFields() {
  for (const [field, update] of updates) {
    if (field.isConnected) update();
    else updates.delete(field);
  }
}
