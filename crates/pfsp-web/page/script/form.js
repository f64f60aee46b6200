// The form: the calendar, the aims, planning again, the floor's progress and the line's rules.
import { state } from "./document.js";
import { button, byId, control, make, redraw } from "./dom.js";
import { enter } from "./entries.js";
import { drawField, updateFields } from "./fields.js";

/** @typedef {import("./fields.js").Field} Field */

/** @type {[string, string][]} */
const AIMS = [
  ["", "What suits the sheet"],
  ["makespan,flowtime", "Finish early, little work waiting"],
  ["makespan,tardiness", "Finish early, deliver on time"],
  ["makespan,weighted-tardiness", "Finish early, important jobs on time"],
  ["makespan,late-jobs", "Finish early, few orders late"],
  ["late-jobs,max-tardiness", "Few orders late, none very late"],
  ["tardiness,setup-time", "Deliver on time, little setting up"],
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
    { setting: "start", kind: "moment", hint: "Such as 2027-01-08 09:00. A date alone means that day's first shift." },
    { setting: "hours", kind: "list", hint: "Such as Mon-Fri 08:00-12:00,12:30-16:00" },
    { setting: "closed", kind: "list", hint: "Such as 2027-01-11; 2027-12-24..2028-01-02" },
    { setting: "timing", question: "Does time go on while the line is closed?", options: [["working", "No: count working time"], ["clock", "Yes: count the clock"]], hint: "On the clock, paint dries overnight, and nights count as lateness." },
    { setting: "unit", options: [["", "what the sheet says"], ["seconds", "seconds"], ["minutes", "minutes"], ["hours", "hours"]] },
  ],
  "aim-fields": [
    { setting: "objectives", question: "What matters most?", options: AIMS, hint: "You get the best compromises between two aims, or the best plan for one." },
    { setting: "overtaking", question: "Can jobs pass each other between machines?", options: [["no", "No: one order, as on a conveyor"], ["yes", "Yes: as in a workshop"]] },
    { setting: "first", hint: "Such as Racer, Tourer" },
    { setting: "time_limit", hint: "You can stop at any time." },
    { setting: "prove", kind: "checkbox", hint: "For up to 20 jobs. It may take minutes." },
  ],
  "more-fields": [
    { setting: "max_makespan", hint: "The plan opens on the best point within it." },
    { setting: "point", hint: "Its number, or an objective for its best" },
    { setting: "seed" },
    { setting: "iterations", hint: "With a seed and one worker, these give the command's plans." },
    { setting: "threads", hint: "By default, one for each core." },
  ],
  "again-fields": [
    { setting: "at", kind: "moment", question: "Until when was the plan followed?" },
    { setting: "done", kind: "list", hint: "Only those that ended sooner than planned" },
    { setting: "passed", kind: "list", hint: "The last that a job has finished, such as Racer=Weld" },
    { setting: "remaining", kind: "list", hint: "Such as Racer=20 min" },
    { setting: "followed", hint: "By default, the one that was downloaded" },
  ],
};

/** @type {Field[]} */
const RULES = [
  { setting: "down", kind: "list", hint: "2027-01-08 11:00..13:30" },
  { setting: "stations", hint: "side by side" },
  { setting: "speed", hint: "2 is twice as fast" },
  { setting: "buffers", hint: "for waiting jobs" },
  { setting: "lag", hint: "after it: 45 min" },
  { setting: "max_wait", hint: "in front of it" },
  { setting: "unbroken", hint: "Must work run through?", options: [["", ""], ["yes", "yes"], ["no", "no"]] },
  { setting: "ready", hint: "such as 10:30" },
  { setting: "hours", kind: "list", hint: "its own: Mon-Fri 08:00-15:00" },
];

/** @type {(field: Field) => HTMLElement} */
function drawLabelled(field) {
  const { setting, question, hint = "", kind } = field;
  const own = kind === "moment" && setting === "at" && !state.checked?.hasCalendar ? { ...field, kind: undefined } : field;
  const label = make("label", { htmlFor: `set-${setting}` }, state.words[setting].label, ...(question ? [make("span", {}, question)] : []));
  return make("div", { className: `field ${kind ?? ""}` }, label, ...drawField(own, () => state.checked?.form.general), make("small", {}, hint));
}

/**
 * A table with a row for each machine or job, and a column for each field.
 * @type {(id: "line" | "floor", fields: Field[], more?: (row: import("./types.js").Row) => HTMLElement[]) => void}
 */
function showRows(id, fields, more = () => []) {
  const rows = state.checked?.form[id] ?? [];
  /** @type {(row: import("./types.js").Row, index: number) => HTMLElement} */
  const drawRow = (row, index) => {
    /** @type {(field: Field) => HTMLElement} */
    const drawCell = (field) => {
      const cell = make("td", {}, ...(row.held[field.setting] ? drawField(field, () => state.checked?.form[id][index]) : []));
      cell.dataset.heading = state.words[field.setting].label;
      return cell;
    };
    const heading = make("th", { scope: "row" }, row.names?.[0] ?? "All machines", make("small", {}, row.place ?? ""));
    return make("tr", { className: row.number?.includes("-") ? "station" : "" }, heading, ...fields.map(drawCell), ...more(row));
  };
  const headings = fields.map(({ setting, hint }) => make("th", { scope: "col" }, state.words[setting].label, make("small", {}, hint ?? "")));
  const shown = [rows.map(({ names, number, place }) => [names, number, place]), fields];
  redraw(id, shown, () => [make("thead", {}, make("tr", {}, make("td", {}), ...headings)), make("tbody", {}, ...rows.map(drawRow))]);
  byId(`${id}-card`).hidden = rows.length === 0;
}

/** @type {(form: import("./types.js").Checked["form"]) => void} */
function showFloor({ line }) {
  const machines = line.filter(({ names, number }) => names && !number?.includes("-")).map(({ names }) => names?.[0] ?? "");
  /** @type {[string, string][]} */
  const options = [["", "as planned"], ["none", "none yet"], ...machines.map((name) => /** @type {[string, string]} */ ([name, name]))];
  /** @type {(row: import("./types.js").Row) => HTMLElement[]} */
  const drawDone = ({ names }) => {
    const name = names?.[0] ?? "";
    const value = /[,"']/.test(name) ? `"${name.replaceAll('"', '""')}"` : name;
    return state.doc.inputs.files.earlier ? [make("td", {}, button("It is done", () => enter({ setting: "done", value }), `${name} is done`))] : [];
  };
  showRows("floor", [{ setting: "passed", hint: "Which has it finished last?", options }, { setting: "remaining", hint: "where it is: 20 min" }], drawDone);
}

/** @type {(checked: import("./types.js").Checked) => void} */
export function showForm({ shop, hasCalendar, form }) {
  for (const [id, fields] of Object.entries(FIELDS)) redraw(id, id === "again-fields" && hasCalendar, () => fields.map(drawLabelled));
  const settings = Object.entries(state.words).sort(([, one], [, other]) => one.label.localeCompare(other.label));
  redraw("other-setting", null, () => settings.map(([value, { label }]) => make("option", { value }, label)));
  byId("other-help").textContent = state.words[control("other-setting").value].help;
  byId("again").hidden = !state.doc.inputs.files.earlier;
  showRows("line", RULES);
  showFloor(form);
  updateFields();
  // A plan that is made again keeps its start.
  for (const part of byId("set-start").parentElement?.children ?? []) part.toggleAttribute("disabled", hasCalendar);
  control("set-time_limit").placeholder = shop ? String(shop.seconds ?? "no limit") : "";
  for (const option of byId("set-objectives").querySelectorAll("option")) {
    option.disabled = shop !== null && ((!shop.hasDueDates && /tardiness|late-jobs/.test(option.value)) || (!shop.hasSetups && option.value.includes("setup-time")));
  }
}
