// The form: the calendar, the aims, planning again and the line's rules.
import { act, byId, make, redraw } from "./dom.js";
import { state } from "./state.js";

/** @typedef {{setting: string, hint?: string, type?: string, isList?: boolean, options?: [string, string][]}} Field */

/** @type {[string, string][]} */
const AIMS = [
  ["makespan,tardiness", "Finish early, deliver on time"],
  ["makespan,weighted-tardiness", "Finish early, important jobs on time"],
  ["makespan,late-jobs", "Finish early, few orders late"],
  ["late-jobs,max-tardiness", "Few orders late, none very late"],
  ["tardiness,setup-time", "Deliver on time, little setting up"],
  ["makespan,flowtime", "Finish early, little work waiting"],
  ["flowtime,tardiness", "Little work waiting, deliver on time"],
  ["flowtime,weighted-tardiness", "Little waiting, important jobs on time"],
];

/** @type {[string, string][]} */
const OBJECTIVES = [
  ["makespan", "makespan"],
  ["flowtime", "flow time"],
  ["tardiness", "tardiness"],
  ["weighted-tardiness", "weighted tardiness"],
  ["late-jobs", "late jobs"],
  ["weighted-late-jobs", "weighted late jobs"],
  ["max-tardiness", "maximum tardiness"],
  ["setup-time", "set-up time"],
];

// After the usual aims come each objective alone, and all other pairs.
for (const [name, label] of OBJECTIVES) AIMS.push([name, `Only the ${label}`]);
for (const [first, across] of OBJECTIVES) {
  for (const [second, up] of OBJECTIVES) {
    const pair = `${first},${second}`;
    if (first !== second && !AIMS.some(([usual]) => usual === pair)) AIMS.push([pair, `The ${across} against the ${up}`]);
  }
}

/** @type {Record<string, Field[]>} */
const FIELDS = {
  "calendar-fields": [
    { setting: "start", hint: "Without it, times count from 0." },
    { setting: "hours", isList: true, hint: "Such as Mon-Fri 08:00-12:00,12:30-16:00" },
    { setting: "closed", isList: true, hint: "Such as 2027-01-11; 2027-12-24..2028-01-02" },
    { setting: "timing", options: [["", "what the sheet says"], ["clock", "the clock"], ["working", "working time"]], hint: "On the clock, paint dries overnight, and nights count as lateness." },
    { setting: "unit", options: [["", "what the sheet says"], ["seconds", "seconds"], ["minutes", "minutes"], ["hours", "hours"]] },
  ],
  "aim-fields": [
    { setting: "objectives", options: AIMS, hint: "You get the best compromises between two aims, or the best plan for one." },
    { setting: "overtaking", options: [["", "what the sheet says"], ["yes", "yes"], ["no", "no"]], hint: "Whether waiting jobs may pass each other, as in a workshop" },
    { setting: "time_limit", hint: "You can stop at any time." },
    { setting: "prove", type: "checkbox", hint: "For up to 20 jobs. It may take minutes." },
  ],
  "search-fields": [{ setting: "seed" }, { setting: "iterations", hint: "With one worker, these give the command's plans." }, { setting: "threads", hint: "By default, one for each core." }],
  "again-fields": [
    { setting: "at" },
    { setting: "done", isList: true, hint: "Only those that ended sooner than planned" },
    { setting: "passed", isList: true, hint: "The last that a job has finished, such as Racer=Weld" },
    { setting: "remaining", isList: true, hint: "Such as Racer=20 min" },
    { setting: "followed", hint: "By default, the one that was downloaded" },
  ],
};

/** @type {Field[]} */
const RULES = [
  { setting: "down", isList: true, hint: "2027-01-08 11:00..13:30" },
  { setting: "stations", hint: "side by side" },
  { setting: "buffers", hint: "for waiting jobs" },
  { setting: "lag", hint: "after it: 45 min" },
  { setting: "max_wait", hint: "in front of it" },
  { setting: "unbroken", hint: "yes, if it cannot pause" },
  { setting: "ready", hint: "such as 10:30" },
  { setting: "hours", isList: true, hint: "its own: Mon-Fri 08:00-15:00" },
];

/**
 * The fields on the page, each with the way to find its values.
 * @type {Map<HTMLInputElement | HTMLSelectElement, () => string[] | undefined>}
 */
const sources = new Map();

/**
 * A moment has a picker, unless the plan has no calendar.
 * @type {(setting: string) => string | undefined}
 */
export const pickerOf = (setting) => (setting === "start" || (setting === "at" && state.checked?.hasCalendar) ? "datetime-local" : undefined);

/** @type {(field: HTMLInputElement | HTMLSelectElement) => string} */
export function textOf(field) {
  if (field instanceof HTMLInputElement && field.type === "checkbox") return field.checked ? "yes" : "";
  return field.type === "datetime-local" ? field.value.replace("T", " ") : field.value;
}

/**
 * What holds, the workbook's own settings too. While a question stops the reading, only the planner's own are known.
 * @type {(setting: string, row: number | null) => string[] | undefined}
 */
function valuesOf(setting, row) {
  const shop = state.checked?.shop;
  if (shop) return (row !== null || setting === "hours" ? shop.line[row ?? 0]?.values : shop.settings)?.[setting] ?? [];
  return row === null ? state.inputs.settings[setting]?.filter((text) => setting !== "hours" || !text.includes("=")) : undefined;
}

/** @type {(field: Field, row: number | null, machine: string[] | null, change: import("./types.js").Change) => HTMLElement} */
function drawField({ setting, type, isList, options }, row, machine, change) {
  const id = row === null ? `set-${setting}` : `set-${setting}-${row}`;
  const field = options
    ? make("select", { id }, ...options.map(([value, label]) => make("option", { value }, label)))
    : make("input", { id, type: pickerOf(setting) ?? type ?? "text", className: isList ? "wide" : "", autocomplete: "off" });
  if (row !== null) field.ariaLabel = `${state.labels[setting]} of ${machine?.[0] ?? "all machines"}`;
  field.oninput = () => (field.dataset.typed = "yes");
  field.onchange = () => {
    const text = textOf(field);
    const values = (isList ? text.split(";") : [text]).map((value) => value.trim()).filter(Boolean);
    act(async () => {
      try {
        await change({ setting, values, machine, replaces: true });
      } catch (error) {
        field.ariaInvalid = "true";
        throw error;
      }
      field.ariaInvalid = null;
      // A picker reports each digit, and is empty until it is complete.
      if (textOf(field) === text && !(pickerOf(setting) && field.matches(":focus"))) delete field.dataset.typed;
      fillFields();
    });
  };
  sources.set(field, () => valuesOf(setting, row));
  return field;
}

/**
 * What the planner is typing, or what was refused, stays.
 * @type {() => void}
 */
function fillFields() {
  for (const [field, source] of sources) {
    if (!field.isConnected) sources.delete(field);
    const text = source()?.join("; ");
    if (field.dataset.typed || text === undefined || text === textOf(field)) continue;
    if (field instanceof HTMLInputElement && field.type === "checkbox") field.checked = text === "yes";
    else field.value = field.type === "datetime-local" ? text.replace(/^[\d-]+$/, "$& 00:00").replace(" ", "T") : text;
  }
}

/**
 * @param {import("./types.js").Checked} checked
 * @param {number} edition The fields begin afresh when it changes.
 * @param {import("./types.js").Change} change
 * @returns {void}
 */
export function showForm({ shop, hasCalendar }, edition, change) {
  /** @type {(field: Field) => HTMLElement} */
  const labelled = (field) => make("label", {}, state.labels[field.setting], drawField(field, null, null, change), make("small", {}, field.hint ?? ""));
  for (const [id, fields] of Object.entries(FIELDS)) redraw(id, [edition, hasCalendar], () => fields.map(labelled));
  byId("again").hidden = !state.inputs.files.earlier;
  if (shop) {
    const machines = shop.line.map(({ names }) => names);
    /** @type {(names: string[] | null, row: number) => HTMLElement} */
    const drawRow = (names, row) => {
      // The line's hours are in the calendar, and only a machine can come free.
      const cells = RULES.map((rule) => make("td", {}, !names && ["hours", "ready"].includes(rule.setting) ? "" : drawField(rule, row, names, change)));
      return make("tr", {}, make("th", { scope: "row" }, names?.[0] ?? "All machines"), ...cells);
    };
    const headings = RULES.map(({ setting, hint }) => make("th", { scope: "col" }, state.labels[setting], make("small", {}, hint ?? "")));
    redraw("line", [edition, machines], () => [make("thead", {}, make("tr", {}, make("td", {}), ...headings)), make("tbody", {}, ...machines.map(drawRow))]);
    byId("line").dataset.edition = String(edition);
    byId("set-time_limit").setAttribute("placeholder", shop.seconds === null ? "no limit" : String(shop.seconds));
    for (const option of byId("set-objectives").querySelectorAll("option")) {
      option.disabled = (!shop.hasDueDates && /tardiness|late-jobs/.test(option.value)) || (!shop.hasSetups && option.value.includes("setup-time"));
    }
  }
  byId("rules").hidden = byId("line").dataset.edition !== String(edition);
  fillFields();
}
