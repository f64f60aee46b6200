// The timetable as a file, the same as that of `--schedule FILE.csv`.
import { data, hasDueDates, hasSetups } from "./data.js";
import { formatSpan, formatTime } from "./time.js";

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

/** @type {(visits: import("./data.js").Visit[], point: number) => void} */
export function downloadTimetable(visits, point) {
  /** @type {(always: string[], setup: string, dates: string[], moments: string[]) => string} */
  const line = (always, setup, dates, moments) => `${[always, hasSetups ? setup : [], hasDueDates ? dates : [], data.clock ? moments : []].flat().join(",")}\n`;
  const rows = visits.flatMap(({ job, setups, starts, ends, lateness }, position) =>
    data.machines.map((name, machine) => {
      const [due, isLast] = [data.dueDates[job] ?? null, machine === data.machines.length - 1];
      const always = [String(position + 1), csvText(data.jobs[job]), csvText(name), formatTime(starts[machine]), formatTime(ends[machine])];
      const dates = due === null ? ["", ""] : [formatTime(due), isLast ? formatTime(lateness) : ""];
      return line(always, formatTime(setups[machine]), dates, formatSpan(starts[machine], ends[machine]));
    }),
  );
  const header = line(["position", "job", "machine", "start", "end"], "setup", ["due", "lateness"], ["start_at", "end_at"]);
  const href = URL.createObjectURL(new Blob([header, ...rows], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: `${data.name || "plan"}-point-${point}.csv` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
