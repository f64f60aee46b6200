// The order, the late jobs, the machines' shares and the timetable of the chosen point.
import { byId, data, hasBuffers, hasDowntime, hasDueDates, hasLags, hasSetups, item, stationsOf } from "./data.js";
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
  /** @type {[boolean | undefined, string, string][]} */
  const keys = [
    [hasSetups, "set-up", ""],
    [hasBuffers, "blocked", "blocked"],
    [hasLags, "lag", "lag"],
    [hasDowntime, "down", "down"],
    [hasDueDates, `late: ${late.length} of ${visits.length} jobs`, "late"],
    [data.clock?.marks.some((mark) => mark[4]), "break or night", "break"],
  ];
  byId("legend").replaceChildren(...keys.flatMap(([applies, words, kind]) => (applies ? item("span", words, kind) : [])));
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

/**
 * A machine's operations, each with its job, in the order of their starts.
 * @type {(visits: import("./data.js").Visit[], machine: number) => (import("./data.js").Visit & import("./data.js").Operation)[]}
 */
const queueOf = (visits, machine) =>
  visits.flatMap((visit) => visit.operations.filter((own) => own.machine === machine).map((own) => ({ ...visit, ...own }))).sort((one, other) => one.start - other.start);

/** @type {(visits: import("./data.js").Visit[]) => void} */
export function showShares(visits) {
  const makespan = Math.max(...visits.map(({ end }) => end));
  const shares = data.machines.map((name, machine) => {
    const [queue, ready, stations] = [queueOf(visits, machine), data.ready[machine] ?? 0, stationsOf(machine)];
    /** @type {(from: number, to: number) => number} */
    const downtime = (from, to) => data.downtime[machine].reduce((sum, window) => sum + Math.max(0, Math.min(to, window[1]) - Math.max(from, window[0])), 0);
    /** @type {(length: (operation: import("./data.js").Operation) => number) => number} */
    const total = (length) => queue.reduce((sum, operation) => sum + length(operation), 0);
    const blocked = total(({ end, leave }) => leave - end - downtime(end, leave));
    const times = [total(({ time }) => time), total(({ setup }) => setup), blocked, stations * downtime(ready, makespan)];
    const span = stations * (makespan - ready);
    const idle = times.reduce((rest, time) => rest - time, span);
    return { name, parts: span > 0 ? [...times, idle].map((time) => (100 * time) / span) : [0, 0, 0, 0, 100] };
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
    [hasBuffers && "Blocked", ({ parts }) => `${parts[2].toFixed(0)}%`],
    [hasDowntime && "Down", ({ parts }) => `${parts[3].toFixed(0)}%`],
    ["Idle", ({ parts }) => `${parts[4].toFixed(0)}%`],
    ["", ({ parts }) => meter(parts)],
  ]);
}

/**
 * That of one machine, or with -1 of the whole line.
 * @type {(visits: import("./data.js").Visit[], machine: number) => void}
 */
export function showTimetable(visits, machine) {
  /** @type {Column<import("./data.js").Visit>[]} */
  const [number, name, start, end] = [
    ["No.", ({ position }) => String(position + 1)],
    ["Job", ({ job }) => data.jobs[job], true],
    ["Start", (row) => formatSpan(row.start, row.end)[0]],
    ["End", (row) => formatSpan(row.start, row.end)[1]],
  ];
  if (machine < 0) {
    fillTable("timetable", visits, [number, name, start, end, [hasDueDates && "Due", ({ job }) => formatDue(job)], [hasDueDates && "Lateness", latenessCell]]);
    return;
  }
  fillTable("timetable", queueOf(visits, machine), [
    number,
    name,
    [stationsOf(machine) > 1 && "Station", ({ station }) => String(station + 1)],
    [hasSetups && "Set-up", ({ setup }) => formatTime(setup)],
    start,
    end,
    ["Duration", ({ time }) => formatTime(time)],
    [hasBuffers && "Leaves", (row) => formatSpan(row.start, row.leave)[1]],
    [hasLags && "Can go on", (row) => formatSpan(row.start, row.done)[1]],
  ]);
}
