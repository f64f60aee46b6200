// The Gantt chart.
import { byId, data } from "./data.js";
import { describeDue, formatSpan, formatTime, roundStep } from "./time.js";

const ROW = 26;
const BAR = 20;
const STRIPE = 3;
const CHARACTER = 7;
const MARGIN = 12;
/** On the clock axis, the pixels between two times, two dates, and two breaks that are worth drawing. */
const CLOCK_SPACING = 46;
const DAY_SPACING = 90;
const BREAK_SPACING = 6;

/** @type {(tag: string, attributes: Record<string, string | number>, text?: string) => SVGElement} */
function shape(tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.textContent = text;
  return element;
}

/** @type {(x: number, y: number, length: number, height: number) => string} */
function box(x, y, length, height) {
  return `M${x.toFixed(2)} ${y}h${(length > 4 ? length - 0.5 : length).toFixed(2)}v${height}H${x.toFixed(2)}z`;
}

/**
 * One path for all of a job's bars, one for its set-ups, and its name on the bars that have room.
 * @type {(visit: import("./data.js").Visit, scale: number) => SVGElement}
 */
function drawJob(visit, scale) {
  const { job, starts } = visit;
  const group = shape("g", {});
  let [outline, setups, stripes] = ["", "", ""];
  starts.forEach((start, machine) => {
    const [length, setup] = [data.times[job][machine] * scale, visit.setups[machine] * scale];
    const [x, y] = [MARGIN + start * scale, machine * ROW + (ROW - BAR) / 2];
    outline += box(x, y, length, BAR);
    if (setup > 0) setups += box(x - setup, y + BAR / 4, setup, BAR / 2);
    if (visit.lateness > 0) stripes += box(x, y + BAR - STRIPE, length, STRIPE);
    const label = data.labels[job].find(([, width]) => width <= length);
    if (label) group.append(shape("text", { x: x + length / 2, y: y + 14 }, label[0]));
  });
  if (setups) group.prepend(shape("path", { d: setups, class: "setup" }));
  if (stripes) group.prepend(shape("path", { d: stripes, class: "late" }));
  const bars = shape("path", { d: outline, fill: data.colours[job] });
  bars.append(shape("title", {}, `${data.jobs[job]}: ${formatSpan(starts[0], visit.end).join(" to ")}${describeDue(visit)}`));
  group.prepend(bars);
  return group;
}

/** @type {(scale: number, height: number) => SVGElement} */
function drawAxis(scale, height) {
  const axis = shape("g", { class: "axis" });
  /** @type {(ticks: number, labels: string[], className?: string) => void} */
  const mark = (ticks, labels, className = "") => {
    const x = MARGIN + ticks * scale;
    axis.append(shape("line", { x1: x, x2: x, y1: 0, y2: height, class: className }));
    axis.append(...labels.map((label, row) => shape("text", { x, y: height + 14 + 13 * row, class: ticks === 0 ? "first" : "" }, label)));
  };
  if (!data.clock) {
    const step = roundStep((50 + formatTime(data.horizon).length * CHARACTER) / scale);
    for (let ticks = 0; ticks <= data.horizon; ticks += step) mark(ticks, [ticks === 0 ? "0" : formatTime(ticks)]);
    return axis;
  }
  let [lastDay, freeFrom] = ["", 0];
  for (const [ticks, room, time, day, followsBreak] of data.clock.marks) {
    const className = followsBreak ? "break" : "";
    if (room * scale >= CLOCK_SPACING && (ticks * scale >= freeFrom || day === lastDay)) {
      mark(ticks, day === lastDay ? [time] : [time, day], className);
      if (day !== lastDay) [lastDay, freeFrom] = [day, ticks * scale + DAY_SPACING];
    } else if (followsBreak && room * scale >= BREAK_SPACING) mark(ticks, [], className);
  }
  return axis;
}

/** @type {(visits: import("./data.js").Visit[], width: number) => void} */
export function drawGantt(visits, width) {
  const height = data.machines.length * ROW;
  const scale = (width - 3.5 * MARGIN) / data.horizon;
  const parts = document.createDocumentFragment();
  parts.append(drawAxis(scale, height));
  for (const visit of visits) parts.append(drawJob(visit, scale));
  byId("gantt").setAttribute("width", String(width));
  byId("gantt").setAttribute("height", String(height + (data.clock ? 34 : 22)));
  byId("gantt").replaceChildren(parts);
}
