// Ticks as lengths of time, and as dates.
import { data } from "./data.js";

/** @type {(ticks: number) => string} */
export function formatTime(ticks) {
  let fields = "";
  let rest = Math.abs(ticks);
  for (let field = 0; field < data.clockFields; field++) {
    fields = `:${String(rest % 60).padStart(2, "0")}${fields}`;
    rest = Math.floor(rest / 60);
  }
  const number = data.places > 0 ? (rest / 10 ** data.places).toFixed(data.places).replace(/\.?0+$/, "") : rest;
  return `${ticks < 0 ? "-" : ""}${number}${fields}`;
}

/**
 * The first round step of at least `least` ticks.
 * @type {(least: number) => number}
 */
export function roundStep(least) {
  for (let field = 0; field < data.clockFields; field++) {
    const step = [1, 2, 5, 10, 15, 30].find((step) => step * 60 ** field >= least);
    if (step) return step * 60 ** field;
  }
  for (let scale = 60 ** data.clockFields; ; scale *= 10) {
    const step = [1, 2, 5].find((step) => step * scale >= least);
    if (step) return step * scale;
  }
}

/**
 * The moment of a working time. At a break, an end lies before it and a start after it.
 * @type {(openings: [number, string][], seconds: number, isEnd: boolean) => string}
 */
function moment(openings, seconds, isEnd) {
  let [low, high] = [0, openings.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (openings[middle][0] + Number(isEnd) <= seconds) low = middle;
    else high = middle;
  }
  // Dates have no zone, so they are reckoned in the one without summer time.
  const date = new Date(Date.parse(`${openings[low][1]}Z`) + (seconds - openings[low][0]) * 1000);
  return date.toISOString().slice(0, date.getUTCSeconds() > 0 ? 19 : 16).replace("T", " ");
}

/**
 * The start and the end of some work: as dates if there is a calendar.
 * @type {(start: number, end: number) => string[]}
 */
export function formatSpan(start, end) {
  if (!data.clock) return [start, end].map(formatTime);
  const { openings, unitSeconds } = data.clock;
  const [from, to] = [start, end].map((ticks) => Math.round((ticks * unitSeconds) / 10 ** data.places));
  return [moment(openings, from, from === to), moment(openings, to, true)];
}

/** @type {(job: number) => string} */
export function formatDue(job) {
  const due = data.dueDates[job] ?? null;
  return due === null ? "" : (data.clock?.due[job] ?? formatTime(due));
}

/** @type {(visit: import("./data.js").Visit) => string} */
export function describeDue({ job, lateness }) {
  const due = formatDue(job);
  return due && ` (due ${due}${lateness > 0 ? `, ${formatTime(lateness)} late` : ""})`;
}
