/**
 * @typedef {{values: Record<string, string>, order: number[], setups: number[]}} Solution
 * @typedef {{job: number, setups: number[], ends: number[], lateness: number}} Visit
 * @typedef {object} Data
 * @property {string[]} jobs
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
 * @property {number} knee
 * @property {Solution[]} front By its first objective.
 */

const ROW = 26;
const BAR = 20;
const STRIPE = 3;
const CHARACTER = 7;
const MARGIN = 12;

/** @type {(id: string) => HTMLElement} */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const markers = [...document.querySelectorAll("#front .point")];
const zoom = /** @type {HTMLInputElement} */ (byId("zoom"));
const last = data.front.length - 1;
let chosen = data.knee;

/** @type {(ticks: number) => string} */
function formatTime(ticks) {
  let fields = "";
  let rest = ticks;
  for (let field = 0; field < data.clockFields; field++) {
    fields = `:${String(rest % 60).padStart(2, "0")}${fields}`;
    rest = Math.floor(rest / 60);
  }
  return `${Number((rest / 10 ** data.places).toFixed(data.places))}${fields}`;
}

/**
 * The first round step of at least `least` ticks.
 * @type {(least: number) => number}
 */
function roundStep(least) {
  for (let field = 0; field < data.clockFields; field++) {
    const step = [1, 2, 5, 10, 15, 30].find((step) => step * 60 ** field >= least);
    if (step) return step * 60 ** field;
  }
  for (let scale = 60 ** data.clockFields; ; scale *= 10) {
    const step = [1, 2, 5].find((step) => step * scale >= least);
    if (step) return step * scale;
  }
}

/** @type {(tag: string, attributes: Record<string, string | number>, text?: string) => SVGElement} */
function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/** @type {(tag: string, text: string) => HTMLElement} */
function item(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text, title: text });
}

/**
 * For each position of the order, its job's set-up on each machine and when it leaves there.
 * @type {(solution: Solution) => Visit[]}
 */
function schedule({ order, setups }) {
  let free = data.machines.map((_, machine) => data.ready[machine] ?? 0);
  return order.map((job, position) => {
    const row = data.setupRows[setups[position]] ?? [];
    let done = data.releases[job] ?? 0;
    free = free.map((ready, machine) => (done = Math.max(done, ready + (row[machine] ?? 0)) + data.times[job][machine]));
    return { job, setups: row, ends: free, lateness: Math.max(0, done - (data.dueDates[job] ?? Infinity)) };
  });
}

/** @type {(visit: Visit) => string} */
function describeDue({ job, lateness }) {
  const due = data.dueDates[job] ?? null;
  if (due === null) return "";
  return ` (due ${due < 0 ? "-" : ""}${formatTime(Math.abs(due))}${lateness > 0 ? `, ${formatTime(lateness)} late` : ""})`;
}

/** @type {(x: number, y: number, length: number, height: number) => string} */
function box(x, y, length, height) {
  return `M${x.toFixed(2)} ${y}h${(length > 4 ? length - 0.5 : length).toFixed(2)}v${height}H${x.toFixed(2)}z`;
}

/**
 * One path for all of a job's bars, one for its set-ups, and its name on the bars that have room.
 * @type {(visit: Visit, scale: number) => SVGElement}
 */
function drawJob(visit, scale) {
  const { job, ends } = visit;
  const name = [...data.jobs[job]];
  const group = shape("g", {});
  let [outline, setups, stripes] = ["", "", ""];
  ends.forEach((end, machine) => {
    const [length, setup] = [data.times[job][machine] * scale, (visit.setups[machine] ?? 0) * scale];
    const [x, y] = [MARGIN + end * scale - length, machine * ROW + (ROW - BAR) / 2];
    outline += box(x, y, length, BAR);
    if (setup > 0) setups += box(x - setup, y + BAR / 4, setup, BAR / 2);
    if (visit.lateness > 0) stripes += box(x, y + BAR - STRIPE, length, STRIPE);
    const room = Math.floor(length / CHARACTER);
    if (room >= Math.min(name.length, 5)) {
      const label = room >= name.length ? name.join("") : `${name.slice(0, room - 1).join("")}…`;
      group.append(shape("text", { x: x + length / 2, y: y + 14 }, label));
    }
  });
  if (setups) group.prepend(shape("path", { d: setups, class: "setup" }));
  if (stripes) group.prepend(shape("path", { d: stripes, class: "late" }));
  const bars = shape("path", { d: outline, fill: data.colours[job] });
  const [start, end] = [ends[0] - data.times[job][0], ends[ends.length - 1]];
  bars.append(shape("title", {}, `${data.jobs[job]}: ${formatTime(start)} to ${formatTime(end)}${describeDue(visit)}`));
  group.prepend(bars);
  return group;
}

/** @type {(visits: Visit[]) => void} */
function showOrder(visits) {
  const entries = visits.map((visit) => {
    const entry = item("li", data.jobs[visit.job]);
    entry.title += describeDue(visit);
    entry.style.background = data.colours[visit.job];
    entry.classList.toggle("late", visit.lateness > 0);
    return entry;
  });
  byId("order").replaceChildren(...entries);
  const late = item("span", `late: ${visits.filter((visit) => visit.lateness > 0).length} of ${visits.length} jobs`);
  late.className = "late";
  byId("legend").replaceChildren(...(data.setupRows.length > 0 ? [item("span", "set-up")] : []), ...(data.dueDates.length > 0 ? [late] : []));
}

/** @type {() => void} */
function drawGantt() {
  if (last < 0) return;
  const { horizon } = data;
  const width = Math.max(200, Math.floor(byId("scroller").clientWidth * 2 ** zoom.valueAsNumber));
  const height = data.machines.length * ROW;
  const scale = (width - 3 * MARGIN) / horizon;
  const parts = document.createDocumentFragment();
  const step = roundStep((50 + formatTime(horizon).length * CHARACTER) / scale);
  for (let mark = 0; mark <= horizon; mark += step) {
    const x = MARGIN + mark * scale;
    parts.append(shape("line", { x1: x, x2: x, y1: 0, y2: height }));
    parts.append(shape("text", { x, y: height + 14 }, mark === 0 ? "0" : formatTime(mark)));
  }
  for (const visit of schedule(data.front[chosen])) parts.append(drawJob(visit, scale));
  byId("gantt").setAttribute("width", String(width));
  byId("gantt").setAttribute("height", String(height + 22));
  byId("gantt").replaceChildren(parts);
}

/** @type {(index: number) => void} */
function choose(index) {
  if (index < 0 || index > last) return;
  markers[chosen].classList.remove("chosen");
  chosen = index;
  markers[chosen].classList.add("chosen");
  markers[chosen].parentNode?.append(markers[chosen]);
  byId("point").textContent = `Point ${chosen + 1} of ${last + 1}`;
  for (const [key, value] of Object.entries(data.front[chosen].values)) byId(key).textContent = value;
  byId("front").setAttribute("aria-valuenow", String(chosen + 1));
  byId("front").setAttribute("aria-valuetext", markers[chosen].textContent?.trim() ?? "");
  showOrder(schedule(data.front[chosen]));
  drawGantt();
}

/**
 * Points can be too close to hit, so a click chooses the nearest.
 * @type {(event: MouseEvent) => void}
 */
function chooseNearest(event) {
  const distances = markers.map((marker) => {
    const area = marker.getBoundingClientRect();
    return Math.hypot(area.x + area.width / 2 - event.clientX, area.y + area.height / 2 - event.clientY);
  });
  const isScripted = event.detail === 0 && event.target instanceof Element && markers.includes(event.target);
  choose(isScripted ? markers.indexOf(event.target) : distances.indexOf(Math.min(...distances)));
}

/** @type {(event: KeyboardEvent) => void} */
function chooseByKey(event) {
  const ownsArrows = event.target === zoom || event.target === byId("scroller");
  /** @type {Record<string, number | undefined>} */
  const targets = { ArrowLeft: chosen - 1, ArrowRight: chosen + 1, Home: 0, End: last };
  const target = targets[event.key];
  if (target === undefined || ownsArrows || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  choose(target);
}

byId("machines").append(...data.machines.map((name) => item("div", name)));
byId("front").setAttribute("aria-valuemax", String(last + 1));
byId("front").addEventListener("click", chooseNearest);
byId("first").addEventListener("click", () => choose(0));
byId("knee").addEventListener("click", () => choose(data.knee));
byId("last").addEventListener("click", () => choose(last));
byId("previous").addEventListener("click", () => choose(chosen - 1));
byId("next").addEventListener("click", () => choose(chosen + 1));
document.addEventListener("keydown", chooseByKey);
zoom.addEventListener("input", drawGantt);
window.addEventListener("resize", drawGantt);
choose(chosen);
