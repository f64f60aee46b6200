/**
 * @typedef {{makespan: string, flowtime: string, order: number[]}} Solution
 * @typedef {object} Data
 * @property {string[]} jobs
 * @property {string[]} colours
 * @property {string[]} machines
 * @property {number[][]} times Ticks, by job and then by machine.
 * @property {number} places The decimal places of a tick.
 * @property {number} clockFields For durations, the fields after the hours; else 0.
 * @property {number} knee
 * @property {Solution[]} front By rising makespan.
 */

const ROW = 26;
const BAR = 20;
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
 * For each position of the order, when its job leaves each machine.
 * @type {(order: number[]) => number[][]}
 */
function completionTimes(order) {
  let free = data.machines.map(() => 0);
  return order.map((job) => {
    let done = 0;
    free = free.map((ready, machine) => (done = Math.max(done, ready) + data.times[job][machine]));
    return free;
  });
}

// All points share the longest one's time axis, so that a shorter schedule looks shorter.
const horizon = last < 0 ? 1 : Math.max(1, ...(completionTimes(data.front[last].order).at(-1) ?? []));

/**
 * One path for all of a job's bars, and its name on those that have room.
 * @type {(job: number, ends: number[], scale: number) => SVGElement}
 */
function drawJob(job, ends, scale) {
  const name = [...data.jobs[job]];
  const group = shape("g", {});
  let outline = "";
  ends.forEach((end, machine) => {
    const length = data.times[job][machine] * scale;
    const [x, y] = [MARGIN + end * scale - length, machine * ROW + (ROW - BAR) / 2];
    outline += `M${x.toFixed(2)} ${y}h${(length > 4 ? length - 0.5 : length).toFixed(2)}v${BAR}H${x.toFixed(2)}z`;
    const room = Math.floor(length / CHARACTER);
    if (room >= Math.min(name.length, 5)) {
      const label = room >= name.length ? name.join("") : `${name.slice(0, room - 1).join("")}…`;
      group.append(shape("text", { x: x + length / 2, y: y + 14 }, label));
    }
  });
  const bars = shape("path", { d: outline, fill: data.colours[job] });
  const [start, end] = [ends[0] - data.times[job][0], ends[ends.length - 1]];
  bars.append(shape("title", {}, `${data.jobs[job]}: ${formatTime(start)} to ${formatTime(end)}`));
  group.prepend(bars);
  return group;
}

/** @type {() => void} */
function drawGantt() {
  if (last < 0) return;
  const order = data.front[chosen].order;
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
  completionTimes(order).forEach((ends, position) => parts.append(drawJob(order[position], ends, scale)));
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
  const { makespan, flowtime, order } = data.front[chosen];
  byId("point").textContent = `Point ${chosen + 1} of ${last + 1}`;
  byId("makespan").textContent = makespan;
  byId("flowtime").textContent = flowtime;
  byId("front").setAttribute("aria-valuenow", String(chosen + 1));
  byId("front").setAttribute("aria-valuetext", `makespan ${makespan}, flow time ${flowtime}`);
  const entries = order.map((job) => item("li", data.jobs[job]));
  entries.forEach((entry, position) => (entry.style.background = data.colours[order[position]]));
  byId("order").replaceChildren(...entries);
  drawGantt();
}

/**
 * Points can be too close to hit, so a click chooses the nearest.
 * @type {(event: MouseEvent) => void}
 */
function chooseNearest(event) {
  const distances = markers.map((marker) => {
    const box = marker.getBoundingClientRect();
    return Math.hypot(box.x + box.width / 2 - event.clientX, box.y + box.height / 2 - event.clientY);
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
