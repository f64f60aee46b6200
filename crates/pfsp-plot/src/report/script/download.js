// The timetable as a file, the same as that of `--schedule FILE.csv`.
import { data, hasBuffers, hasDueDates, hasLags, hasSequences, hasSetups, hasStations } from "./data.js";
import { formatIn, formatSpan } from "./time.js";

/**
 * A name as one field that a spreadsheet will not run as a formula.
 * @type {(name: string) => string}
 */
function csvText(name) {
  /** @type {Record<string, string | undefined>} */
  const named = { "\t": "\\t", "\n": "\\n", "\r": "\\r" };
  const plain = name.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, (mark) => named[mark] ?? `\\u{${mark.charCodeAt(0).toString(16)}}`);
  const guarded = /^\s*[=+@-]/.test(plain) ? `'${plain}` : plain;
  return /[,;"]/.test(guarded) ? `"${guarded.replaceAll('"', '""')}"` : guarded;
}

/** @type {(ticks: number) => string} */
const formatTicks = (ticks) => formatIn(ticks, data.unit);

/** @type {(visits: import("./data.js").Visit[], point: number) => void} */
export function downloadTimetable(visits, point) {
  const hasClock = data.clock !== null;
  /** @type {(job: number, ticks?: number) => string} */
  const ifDue = (job, ticks) => (data.dueDates[job] === null ? "" : formatTicks(ticks ?? data.dueDates[job]));
  /** @type {[boolean, string, (operation: import("./data.js").Operation, visit: import("./data.js").Visit) => string][]} */
  const all = [
    [true, "position", (_, { position }) => String(position + 1)],
    [true, "job", (_, { job }) => csvText(data.jobs[job])],
    [true, "machine", ({ machine }) => csvText(data.machines[machine])],
    [true, "start", ({ start }) => formatTicks(start)],
    [true, "end", ({ end }) => formatTicks(end)],
    [hasSetups, "setup", ({ setup }) => formatTicks(setup)],
    [hasDueDates, "due", (_, { job }) => ifDue(job)],
    [hasDueDates, "lateness", (operation, { job, operations, lateness }) => (operation === operations.at(-1) ? ifDue(job, lateness) : "")],
    [hasStations, "station", ({ station }) => String(station + 1)],
    [hasSequences, "sequence", ({ sequence }) => String(sequence + 1)],
    [hasBuffers, "leave", ({ leave }) => formatTicks(leave)],
    [hasLags, "done", ({ done }) => formatTicks(done)],
    [hasClock, "start_at", ({ start, end }, { job }) => formatSpan(job, start, end)[0]],
    [hasClock, "end_at", ({ start, end }, { job }) => formatSpan(job, start, end)[1]],
    [hasClock && hasBuffers, "leave_at", ({ start, leave }, { job }) => formatSpan(job, start, leave)[1]],
    [hasClock && hasLags, "done_at", ({ start, done }, { job }) => formatSpan(job, start, done)[1]],
  ];
  const columns = all.filter(([applies]) => applies);
  const header = `${columns.map(([, heading]) => heading).join(",")}\n`;
  const rows = visits.flatMap((visit) => visit.operations.map((operation) => `${columns.map(([, , cell]) => cell(operation, visit)).join(",")}\n`));
  const href = URL.createObjectURL(new Blob([header, ...rows], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: `${data.name || "plan"}-point-${point}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
