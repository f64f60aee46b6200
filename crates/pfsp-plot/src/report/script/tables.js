// The order, the late jobs, the machines' shares and the timetable of the chosen point.
import { byId, colouring, colourOf, data, hasBuffers, hasDowntime, hasDueDates, hasLags, hasSetups, item, standstills, stationsOf } from "./data.js";
import { asMoments, describeDue, formatDue, formatSpan, formatTime, withUnit } from "./time.js";

/**
 * A heading, or `false` for a column that does not apply; its cell in a row; and its class, which is "name" for a text.
 * @template Row
 * @typedef {[string | false, (row: Row, index: number) => string | HTMLElement, string?]} Column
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
    for (const own of columns) {
      const value = content(own);
      // A narrow screen may break a date before its time, but not at its hyphens.
      const parts = typeof value === "string" && own[2] !== "name" ? value.split(/( )/).map((word) => (word === " " ? word : item("span", word, "word"))) : [value];
      const cell = row.appendChild(item(tag, "", own[2]));
      cell.append(...parts);
      // A phone shows each cell under its heading.
      cell.dataset.heading = own[0] || "";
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

/** @type {(span: {start: number, end: number}) => "done" | "under way" | ""} */
const progressOf = ({ start, end }) => (start >= (data.now ?? 0) ? "" : end <= (data.now ?? 0) ? "done" : "under way");

/**
 * What is done comes last, so that the floor sees what is left.
 * @type {<Row extends {start: number, end: number}>(rows: Row[]) => Row[]}
 */
const leftFirst = (rows) => [...rows.filter((row) => progressOf(row) !== "done"), ...rows.filter((row) => progressOf(row) === "done")];

/** @type {Record<"number" | "name" | "progress" | "start" | "end" | "due" | "lateness" | "weight", Column<import("./data.js").Visit>>} */
const column = {
  number: ["No.", ({ position }) => String(position + 1)],
  name: ["Job", ({ job }) => data.jobs[job], "name"],
  progress: [data.now !== null && "Progress", progressOf],
  start: [asMoments("Start"), ({ job, start, end }) => formatSpan(job, start, end)[0]],
  end: [asMoments("End"), ({ job, start, end }) => formatSpan(job, start, end)[1]],
  due: [hasDueDates && asMoments("Due"), ({ job }) => formatDue(job)],
  lateness: [hasDueDates && withUnit("Lateness"), latenessCell, "lateness"],
  weight: [data.weights.length > 0 && "Weight", ({ job }) => String(data.weights[job])],
};

/** @type {Column<import("./data.js").Visit>[]} */
const notes = data.notes.map(([heading, texts]) => [texts.some(Boolean) && heading, ({ job }) => texts[job], "name"]);

/**
 * When the plan ends, how many jobs are late, and how long the set-ups take.
 * @type {(visits: import("./data.js").Visit[]) => void}
 */
export function showFacts(visits) {
  const last = visits.reduce((latest, visit) => (visit.end > latest.end ? visit : latest));
  const late = visits.filter((visit) => visit.lateness > 0).length;
  const setups = visits.flatMap((visit) => visit.operations).reduce((sum, { setup }) => sum + setup, 0);
  /** @type {(objective: string) => boolean} */
  const isListed = (objective) => objective in data.front[0].values;
  /** @type {[boolean, string, string, string?][]} */
  const facts = [
    [data.clock !== null, "The plan ends", formatSpan(last.job, last.start, last.end)[1]],
    [hasDueDates && !isListed("late_jobs"), "Late jobs", `${late} of ${visits.length}`, late > 0 ? "overdue" : ""],
    [hasSetups && !isListed("setup_time"), withUnit("Set-ups in all"), formatTime(setups)],
  ];
  byId("facts").replaceChildren();
  for (const [, term, value, className] of facts.filter(([applies]) => applies)) {
    byId("facts").appendChild(item("div", "")).append(item("dt", term), item("dd", value, className));
  }
}

/** @type {(visits: import("./data.js").Visit[]) => void} */
export function showOrder(visits) {
  const entries = visits.map((visit) => {
    const entry = item("li", data.jobs[visit.job], visit.lateness > 0 ? "late" : "");
    entry.title = data.jobs[visit.job] + describeDue(visit);
    entry.classList.toggle("done", progressOf(visit) === "done");
    entry.style.background = colourOf(visit.job);
    return entry;
  });
  byId("order").replaceChildren(...entries);
  byId("families").replaceChildren();
  for (const [name, colour] of colouring.value === "family" ? data.families : []) {
    byId("families").appendChild(item("span", name)).style.background = colour;
  }
}

/** @type {(visits: import("./data.js").Visit[]) => void} */
export function showLateJobs(visits) {
  const late = visits.filter((visit) => visit.lateness > 0).sort((one, other) => other.lateness - one.lateness);
  /** @type {[boolean, string, string][]} */
  const keys = [
    [hasSetups, "set-up", ""],
    [hasBuffers, "blocked", "blocked"],
    [hasLags, "lag", "lag"],
    [hasDowntime, "down", "down"],
    [Boolean(data.clock?.closed.length), "closed, and drawn narrow", "closed"],
    [hasDueDates, `late: ${late.length} of ${visits.length} jobs`, "late"],
    [data.now !== null, "planned again from here", "now"],
  ];
  for (const [kind, words] of data.clock?.closures ?? []) keys.push([true, words, kind]);
  byId("legend").replaceChildren(...keys.flatMap(([applies, words, kind]) => (applies ? item("span", words, kind) : [])));
  byId("late-section").hidden = !hasDueDates;
  byId("on-time").hidden = late.length > 0;
  byId("late-jobs").hidden = late.length === 0;
  fillTable("late-jobs", late, [column.name, column.end, column.due, column.lateness, column.weight, column.progress, ...notes]);
}

/**
 * A machine's operations, each with its job, in the order of their starts.
 * @type {(visits: import("./data.js").Visit[], machine: number) => (import("./data.js").Visit & import("./data.js").Operation)[]}
 */
const queueOf = (visits, machine) =>
  visits.flatMap((visit) => visit.operations.filter((own) => own.machine === machine).map((own) => ({ ...visit, ...own }))).sort((one, other) => one.start - other.start || one.sequence - other.sequence);

/** @type {(visits: import("./data.js").Visit[]) => void} */
export function showShares(visits) {
  const makespan = Math.max(...visits.map(({ end }) => end));
  const shares = data.titles.map((name, machine) => {
    const [queue, ready, stations] = [queueOf(visits, machine), data.ready[machine] ?? 0, stationsOf(machine)];
    /** @type {(windows: [number, number][], from: number, to: number) => number} */
    const within = (windows, from, to) => windows.reduce((sum, window) => sum + Math.max(0, Math.min(to, window[1]) - Math.max(from, window[0])), 0);
    /** @type {(byRow: [number, number][][]) => number} */
    const ofAllStations = (byRow) => byRow.slice(data.firstRows[machine], data.firstRows[machine] + stations).reduce((sum, windows) => sum + within(windows, ready, makespan), 0);
    /** @type {(length: (operation: import("./data.js").Operation) => number) => number} */
    const total = (length) => queue.reduce((sum, operation) => sum + length(operation), 0);
    const blocked = total(({ row, end, leave }) => leave - end - within(data.downtime[row], end, leave));
    const down = ofAllStations(standstills);
    const times = [total(({ time }) => time), total(({ setup }) => setup), blocked, down];
    // Closed hours are no part of its time.
    const span = stations * (makespan - ready) - (ofAllStations(data.downtime) - down);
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
    ["Machine", ({ name }) => name, "name"],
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
  const { number, name, progress, start, end, due, lateness } = column;
  if (machine < 0) {
    fillTable("timetable", leftFirst(visits), [number, name, progress, start, end, due, lateness, ...notes]);
    return;
  }
  fillTable("timetable", leftFirst(queueOf(visits, machine)), [
    ["No.", ({ sequence }) => String(sequence + 1)],
    name,
    progress,
    [stationsOf(machine) > 1 && "Station", ({ station }) => String(station + 1)],
    [hasSetups && withUnit("Set-up"), ({ setup }) => formatTime(setup)],
    start,
    end,
    [withUnit("Duration"), ({ time }) => formatTime(time)],
    [hasBuffers && asMoments("Leaves"), (row) => formatSpan(row.job, row.start, row.leave)[1]],
    [hasLags && asMoments("Can go on"), (row) => formatSpan(row.job, row.start, row.done)[1]],
    ...notes,
  ]);
}
