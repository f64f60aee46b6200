// The order, the late jobs, the machines' shares and the timetable of the chosen point.
import { byId, data, hasDueDates, hasSetups, item } from "./data.js";
import { describeDue, formatDue, formatSpan, formatTime } from "./time.js";

/**
 * A heading, or `false` for a column that does not apply; its cell in a row; and whether that is a name.
 * @template Row
 * @typedef {[string | false, (row: Row, index: number) => string | HTMLElement, boolean?]} Column
 */

/**
 * @template Row
 * @param {string} id
 * @param {Row[]} rows
 * @param {Column<Row>[]} allColumns
 * @returns {void}
 */
function fillTable(id, rows, allColumns) {
  const columns = allColumns.filter(([heading]) => heading !== false);
  /** @type {(tag: string, content: (column: Column<Row>) => string | HTMLElement) => HTMLElement} */
  const line = (tag, content) => {
    const row = item("tr", "");
    for (const column of columns) {
      const value = content(column);
      // A narrow screen may break a date before its time, but not at its hyphens.
      const parts = typeof value === "string" && !column[2] ? value.split(/( )/).map((word) => (word === " " ? word : item("span", word, "word"))) : [value];
      row.appendChild(item(tag, "", column[2] ? "name" : "")).append(...parts);
    }
    return row;
  };
  const [head, body] = [item("thead", ""), item("tbody", "")];
  head.append(line("th", ([heading]) => heading || ""));
  body.append(...rows.map((row, index) => line("td", ([, cell]) => cell(row, index))));
  byId(id).replaceChildren(head, body);
}

/** @type {(visit: import("./data.js").Visit) => string | HTMLElement} */
const latenessCell = ({ job, lateness }) => (lateness > 0 ? item("strong", formatTime(lateness), "overdue") : formatDue(job) && "on time");

/** @type {(visits: import("./data.js").Visit[]) => void} */
export function showOrder(visits) {
  const entries = visits.map((visit) => {
    const entry = item("li", data.jobs[visit.job], visit.lateness > 0 ? "late" : "");
    entry.title = data.jobs[visit.job] + describeDue(visit);
    entry.style.background = data.colours[visit.job];
    return entry;
  });
  byId("order").replaceChildren(...entries);
}

/** @type {(visits: import("./data.js").Visit[]) => void} */
export function showLateJobs(visits) {
  const late = visits.filter((visit) => visit.lateness > 0).sort((one, other) => other.lateness - one.lateness);
  const keys = [hasSetups && item("span", "set-up"), hasDueDates && item("span", `late: ${late.length} of ${visits.length} jobs`, "late")];
  const hasBreaks = data.clock?.marks.some((mark) => mark[4]);
  byId("legend").replaceChildren(...[...keys, hasBreaks && item("span", "break or night", "break")].flatMap((key) => key || []));
  byId("late-section").hidden = !hasDueDates;
  byId("on-time").hidden = late.length > 0;
  byId("late-jobs").hidden = late.length === 0;
  fillTable("late-jobs", late, [
    ["Job", ({ job }) => data.jobs[job], true],
    ["End", ({ end }) => formatSpan(end, end)[1]],
    ["Due", ({ job }) => formatDue(job)],
    ["Lateness", latenessCell],
  ]);
}

/** @type {(visits: import("./data.js").Visit[]) => void} */
export function showShares(visits) {
  const shares = data.machines.map((name, machine) => {
    const span = visits[visits.length - 1].end - (data.ready[machine] ?? 0);
    const busy = visits.reduce((sum, { job }) => sum + data.times[job][machine], 0);
    const setup = visits.reduce((sum, { setups }) => sum + setups[machine], 0);
    return { name, parts: span > 0 ? [busy, setup, span - busy - setup].map((time) => (100 * time) / span) : [0, 0, 100] };
  });
  /** @type {(parts: number[]) => HTMLElement} */
  const meter = (parts) => {
    const whole = item("div", "", "meter");
    for (const part of parts) whole.appendChild(item("span", "")).style.width = `${part}%`;
    return whole;
  };
  fillTable("shares", shares, [
    ["Machine", ({ name }) => name, true],
    ["Busy", ({ parts }) => `${parts[0].toFixed(0)}%`],
    ["Set-up", ({ parts }) => `${parts[1].toFixed(0)}%`],
    ["Idle", ({ parts }) => `${parts[2].toFixed(0)}%`],
    ["", ({ parts }) => meter(parts)],
  ]);
}

/**
 * That of one machine, or with -1 of the whole line.
 * @type {(visits: import("./data.js").Visit[], machine: number) => void}
 */
export function showTimetable(visits, machine) {
  const isLine = machine < 0;
  /** @type {(visit: import("./data.js").Visit) => string[]} */
  const span = ({ starts, ends, end }) => (isLine ? formatSpan(starts[0], end) : formatSpan(starts[machine], ends[machine]));
  fillTable("timetable", visits, [
    ["No.", (_, position) => String(position + 1)],
    ["Job", ({ job }) => data.jobs[job], true],
    [!isLine && hasSetups && "Set-up", ({ setups }) => formatTime(setups[machine])],
    ["Start", (visit) => span(visit)[0]],
    ["End", (visit) => span(visit)[1]],
    [!isLine && "Duration", ({ job }) => formatTime(data.times[job][machine])],
    [isLine && hasDueDates && "Due", ({ job }) => formatDue(job)],
    [isLine && hasDueDates && "Lateness", latenessCell],
  ]);
}
