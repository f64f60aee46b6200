// What the page was given, and the schedule of one of its orders.

/**
 * @typedef {{values: Record<string, string>, gains: Record<string, string>, order: number[], setups: number[]}} Solution
 * @typedef {{job: number, setups: number[], starts: number[], ends: number[], end: number, lateness: number}} Visit
 * @typedef {object} Clock
 * @property {number} unitSeconds The length of a time of 1.
 * @property {[number, string][]} openings The working seconds and the moment at which each working period begins.
 * @property {[number, number, string, string, boolean][]} marks Ticks, the ticks of room around it, time, day, and whether it follows a break.
 * @property {(string | null)[]} due As each job's due date was stated.
 * @typedef {object} Data
 * @property {string} name
 * @property {string[]} jobs
 * @property {[string, number][][]} labels Each job's name in ever narrower forms, with their widths in pixels.
 * @property {string[]} colours
 * @property {string[]} machines
 * @property {number[][]} times Ticks, by job and then by machine.
 * @property {number[][]} setupRows Ticks by machine. A solution names the row for each position.
 * @property {number[]} releases Like the next two, empty if the shop has none.
 * @property {number[]} ready
 * @property {(number | null)[]} dueDates
 * @property {number} horizon The longest makespan. All points share its time axis, so that a shorter schedule looks shorter.
 * @property {number} places The decimal places of a tick.
 * @property {number} clockFields For durations, the fields after the hours; else 0.
 * @property {Clock | null} clock
 * @property {number} knee
 * @property {number} opening The point that the page opens on.
 * @property {Solution[]} front By its first objective.
 */

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Data} */
export const data = JSON.parse(byId("data").textContent ?? "");
export const hasSetups = data.setupRows.length > 0;
export const hasDueDates = data.dueDates.length > 0;

/** @type {(tag: string, text: string, className?: string) => HTMLElement} */
export function item(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text }, className ? { className } : {});
}

/**
 * For each position of the order, its job's set-up, start and end on each machine.
 * @type {(solution: Solution) => Visit[]}
 */
export function schedule({ order, setups }) {
  let free = data.machines.map((_, machine) => data.ready[machine] ?? 0);
  return order.map((job, position) => {
    const row = data.setupRows[setups[position]] ?? data.machines.map(() => 0);
    let done = data.releases[job] ?? 0;
    free = free.map((ready, machine) => (done = Math.max(done, ready + row[machine]) + data.times[job][machine]));
    const starts = free.map((end, machine) => end - data.times[job][machine]);
    return { job, setups: row, starts, ends: free, end: done, lateness: Math.max(0, done - (data.dueDates[job] ?? Infinity)) };
  });
}
