// Ticks as lengths of time, and as dates.
import { data } from "./data.js";

/** @type {(ticks: number, unit: import("./data.js").Notation) => string} */
export function formatIn(ticks, { places, clockFields }) {
  let fields = "";
  let rest = Math.abs(ticks);
  for (let field = 0; field < clockFields; field++) {
    fields = `:${String(rest % 60).padStart(2, "0")}${fields}`;
    rest = Math.floor(rest / 60);
  }
  const number = places > 0 ? (rest / 10 ** places).toFixed(places).replace(/\.?0+$/, "") : rest;
  return `${ticks < 0 ? "-" : ""}${number}${fields}`;
}

/** @type {(ticks: number) => string} */
export const formatTime = (ticks) => formatIn(Math.round(ticks * data.lengths.factor), data.lengths.unit);

/**
 * The heading of some lengths of time, with their unit.
 * @type {(heading: string) => string}
 */
export const withUnit = (heading) => (data.lengths.symbol ? `${heading} (${data.lengths.symbol})` : heading);

/**
 * The same for moments, which with a calendar are dates.
 * @type {(heading: string) => string}
 */
export const asMoments = (heading) => (data.clock ? heading : withUnit(heading));

/**
 * The first round step of at least `least` ticks.
 * @type {(least: number) => number}
 */
export function roundStep(least) {
  const { factor, unit } = data.lengths;
  for (let field = 0; field < unit.clockFields; field++) {
    const step = [1, 2, 5, 10, 15, 30].find((step) => step * 60 ** field >= least * factor);
    if (step) return (step * 60 ** field) / factor;
  }
  for (let scale = 60 ** unit.clockFields; ; scale *= 10) {
    const step = [1, 2, 5].find((step) => step * scale >= least * factor);
    if (step) return (step * scale) / factor;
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
 * The start and the end of a job's work: as dates if there is a calendar. Work that takes no time
 * does not wait for a break to end, but is not dated before the job's release.
 * @type {(job: number, start: number, end: number) => string[]}
 */
export function formatSpan(job, start, end) {
  if (!data.clock) return [start, end].map(formatTime);
  const { openings, unitSeconds } = data.clock;
  const [release, from, to] = [data.releases[job] ?? 0, start, end].map((ticks) => Math.round((ticks * unitSeconds) / 10 ** data.unit.places));
  return [moment(openings, from, from === to && to > release), moment(openings, to, to > release)];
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
