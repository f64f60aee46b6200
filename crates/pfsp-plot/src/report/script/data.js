// What the page was given, and the schedule of one of its points.

/**
 * @typedef {"station" | "setup" | "setupPause" | "delay" | "slower" | "pause" | "hold" | "passed" | "lag"} Layer
 * @typedef {{values: Record<string, string>, gains: Record<string, string>, order: number[], layers: Partial<Record<Layer, number[]>>}} Solution
 * @typedef {Record<"machine" | "station" | "row" | "sequence" | "time" | "setup" | "setupStart" | "start" | "end" | "leave" | "done", number>} Operation
 * @typedef {{position: number, job: number, operations: Operation[], start: number, end: number, lateness: number}} Visit
 * @typedef {{places: number, clockFields: number}} Notation The decimal places of a tick; and for durations, the fields after the hours.
 * @typedef {object} Clock
 * @property {number} unitSeconds The length of a time of 1.
 * @property {[number, string][]} openings The working seconds and the moment at which each working period begins.
 * @property {[number, number, string, string, string][]} marks Ticks as they are shown, the ticks of room around it, time, day, and the class of any closure before it.
 * @property {[number, number, number, number][]} closed In clock time: when each closure begins and ends, and where those are shown.
 * @property {[string, string][]} closures The class and the words of each kind that it has.
 * @property {(string | null)[]} due As each job's due date was stated.
 * @typedef {object} Data
 * @property {string} name
 * @property {string[]} jobs
 * @property {[string, number][][]} labels Each job's name in ever narrower forms, with their widths in pixels.
 * @property {string[]} colours Like the next, by job.
 * @property {string[]} familyColours
 * @property {[string, string][]} families Each one's name and colour; empty unless some jobs share one.
 * @property {boolean} isByFamily Whether the page opens with those colours.
 * @property {[string, string[]][]} notes Each one's heading, and its text for each job.
 * @property {string[]} machines As files name them.
 * @property {string[]} titles As the page does.
 * @property {number | null} now From when the shop was planned again.
 * @property {string[]} rows The name of each station.
 * @property {number[]} firstRows By machine, the row of its first station.
 * @property {(number | null)[][]} times Ticks, by job and then by machine; null where the job skips it.
 * @property {number[][] | null} lags The same.
 * @property {[number, number][][]} downtime By row.
 * @property {boolean} hasSetups
 * @property {boolean} hasBuffers
 * @property {boolean} hasLags
 * @property {boolean} hasSequences Whether jobs may overtake, so that each machine has its own.
 * @property {number[][]} layerRows Numbers by machine. A solution's layer names the row for each position.
 * @property {number[]} releases Like the next two, empty if the shop has none.
 * @property {number[]} ready
 * @property {(number | null)[]} dueDates
 * @property {number[]} weights Empty if the jobs have none.
 * @property {(string[] | null)[]} changes By point, if they are listed: how it differs from the earlier plan. The opening point's are in the page.
 * @property {boolean} isByHand Whether its one point is an order that was made by hand, beside a front.
 * @property {number} horizon The longest makespan. All points share its time axis, so that a shorter schedule looks shorter.
 * @property {Notation} unit That of the ticks, as files have them.
 * @property {{unit: Notation, factor: number, symbol: string}} lengths How the page shows them.
 * @property {Clock | null} clock
 * @property {number} knee
 * @property {number} opening The point that the page opens on.
 * @property {Solution[]} front By its first objective.
 */

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Data} */
export const data = JSON.parse(byId("data").textContent ?? "");
export const { hasSetups, hasBuffers, hasLags, hasSequences } = data;
export const hasStations = data.rows.length > data.machines.length;
/** In clock time, when the line is closed. */
export const closed = data.clock?.closed ?? [];
/** By row: the downtime that those closed hours do not explain. */
export const standstills = data.downtime.map(outsideClosedHours);
export const hasDowntime = standstills.some((windows) => windows.length > 0);
export const hasDueDates = data.dueDates.length > 0;

/** @type {(windows: [number, number][]) => [number, number][]} */
function outsideClosedHours(windows) {
  /** @type {[number, number][]} */
  const rest = [];
  let next = 0;
  for (let [from, to] of windows) {
    while (closed[next]?.[1] <= from) next++;
    for (let index = next; closed[index]?.[0] < to; index++) {
      rest.push([from, closed[index][0]]);
      from = closed[index][1];
    }
    rest.push([from, to]);
  }
  return rest.filter(([from, to]) => from < to);
}

/** @type {(tag: string, text: string, className?: string) => HTMLElement} */
export function item(tag, text, className = "") {
  return Object.assign(document.createElement(tag), { textContent: text }, className ? { className } : {});
}

export const colouring = /** @type {HTMLSelectElement} */ (byId("colours"));

/** @type {(job: number) => string} */
export const colourOf = (job) => (colouring.value === "family" ? data.familyColours : data.colours)[job];

/** @type {(machine: number) => number} */
export const stationsOf = (machine) => (data.firstRows[machine + 1] ?? data.rows.length) - data.firstRows[machine];

/**
 * The operations of each job in the order. The line's rules are not known here: the layers say which
 * station works, how much later or earlier it starts, how much slower it is, how long it pauses, how long
 * the job then holds it, how many places the job has lost in that machine's sequence, and how much
 * longer its lag was in the past.
 * @type {(solution: Solution) => Visit[]}
 */
export function schedule({ order, layers }) {
  const free = data.machines.flatMap((_, machine) => Array(stationsOf(machine)).fill(data.ready[machine] ?? 0));
  return order.map((job, position) => {
    let done = data.releases[job] ?? 0;
    const operations = data.times[job].flatMap((least, machine) => {
      if (least === null) return [];
      /** @type {(name: Layer) => number} */
      const layer = (name) => (layers[name] && data.layerRows[layers[name][position]][machine]) ?? 0;
      const [station, setup, time, sequence] = [layer("station"), layer("setup"), least + layer("slower"), position + layer("passed")];
      const row = data.firstRows[machine] + station;
      const start = Math.max(done, free[row] + setup) + layer("delay");
      const end = start + time + layer("pause");
      free[row] = end + layer("hold");
      done = end + (data.lags?.[job][machine] ?? 0) + layer("lag");
      return { machine, station, row, sequence, time, setup, setupStart: start - setup - layer("setupPause"), start, end, leave: free[row], done };
    });
    return { position, job, operations, start: operations[0].start, end: done, lateness: Math.max(0, done - (data.dueDates[job] ?? Infinity)) };
  });
}
