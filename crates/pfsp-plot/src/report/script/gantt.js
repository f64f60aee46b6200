// The Gantt chart.
import { closed, colourOf, data, hasDowntime, standstills } from "./data.js";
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
export function shape(tag, attributes, text = "") {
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
 * Where ticks are shown, since closed hours are drawn narrow.
 * @type {(ticks: number) => number}
 */
function shown(ticks) {
  let [low, high] = [0, closed.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (closed[middle][0] <= ticks) low = middle + 1;
    else high = middle;
  }
  if (low === 0) return ticks;
  const [start, end, from, to] = closed[low - 1];
  return ticks >= end ? to + ticks - end : from + ((to - from) * (ticks - start)) / (end - start);
}

/** @type {(width: number) => number} */
const scaleFor = (width) => (width - 3.5 * MARGIN) / shown(data.horizon);

/**
 * Where a moment lies in a chart of this width.
 * @type {(ticks: number, width: number) => number}
 */
export const placeOf = (ticks, width) => MARGIN + shown(Math.min(ticks, data.horizon)) * scaleFor(width);

/**
 * The width at which a job has its name on one of its bars.
 * @type {(visit: import("./data.js").Visit) => number}
 */
export function widthToName({ job, operations }) {
  const longest = Math.max(...operations.map(({ start, end }) => shown(end) - shown(start)));
  return (((data.labels[job].at(-1)?.[1] ?? 0) + 1) / longest) * shown(data.horizon) + 3.5 * MARGIN;
}

/** @type {(from: number, to: number, scale: number, y: number, height: number) => string} */
const intervalBox = (from, to, scale, y, height) => box(MARGIN + shown(from) * scale, y, (shown(to) - shown(from)) * scale, height);

/**
 * One path for all of a job's bars, one for each kind of mark beside them, and its name on the bars that have room.
 * @type {(visit: import("./data.js").Visit, scale: number) => SVGElement}
 */
function drawJob(visit, scale) {
  const { job, operations } = visit;
  const group = shape("g", {});
  const paths = { work: "", setup: "", blocked: "", lag: "", late: "" };
  for (const { row, setupStart, start, end, leave, done } of operations) {
    const y = row * ROW + (ROW - BAR) / 2;
    /** @type {(kind: keyof typeof paths, from: number, to: number, top: number, height: number) => void} */
    const add = (kind, from, to, top, height) => {
      if (to > from || kind === "work") paths[kind] += intervalBox(from, to, scale, y + top, height);
    };
    add("work", start, end, 0, BAR);
    add("setup", setupStart, start, BAR / 4, BAR / 2);
    add("blocked", end, leave, BAR / 4, BAR / 2);
    add("lag", end, done, BAR + 1, 2);
    if (visit.lateness > 0) add("late", start, end, BAR - STRIPE, STRIPE);
    const label = data.labels[job].find(([, width]) => width <= (shown(end) - shown(start)) * scale);
    if (label) group.append(shape("text", { x: MARGIN + ((shown(start) + shown(end)) * scale) / 2, y: y + 14 }, label[0]));
  }
  const { work, ...marks } = paths;
  for (const [kind, d] of Object.entries(marks)) if (d) group.prepend(shape("path", { d, class: kind }));
  const bars = shape("path", { d: work, fill: colourOf(job) });
  bars.append(shape("title", {}, `${data.jobs[job]}: ${formatSpan(job, visit.start, visit.end).join(" to ")}${describeDue(visit)}`));
  group.prepend(bars);
  return group;
}

/**
 * It is hatched, so that the work that it pauses shows through.
 * @type {(scale: number) => SVGElement[]}
 */
function drawDowntime(scale) {
  const hatching = shape("pattern", { id: "hatching", width: 6, height: 6, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" });
  hatching.append(shape("rect", { width: 2, height: 6 }));
  const boxes = standstills.flatMap((windows, row) => windows.map(([from, to]) => intervalBox(from, to, scale, row * ROW, ROW)));
  return [hatching, shape("path", { d: boxes.join(""), class: "down" })];
}

/** @type {(scale: number, height: number, isInSight: (x: number) => boolean) => SVGElement} */
function drawAxis(scale, height, isInSight) {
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
  const bands = closed.map(([from, to]) => intervalBox(from, Math.min(to, data.horizon), scale, 0, height));
  if (bands.length > 0) axis.append(shape("path", { d: bands.join(""), class: "closed" }));
  let [lastDay, freeFrom] = ["", 0];
  for (const [ticks, room, time, day, className] of data.clock.marks) {
    if (!isInSight(MARGIN + ticks * scale)) continue;
    if (room * scale >= CLOCK_SPACING && (ticks * scale >= freeFrom || day === lastDay)) {
      mark(ticks, day === lastDay ? [time] : [time, day], className);
      if (day !== lastDay) [lastDay, freeFrom] = [day, ticks * scale + DAY_SPACING];
    } else if (className && room * scale >= BREAK_SPACING) mark(ticks, [], className);
  }
  return axis;
}

/**
 * Draws the chart, or of a wide one only the part between two places.
 * @type {(chart: Element, visits: import("./data.js").Visit[], width: number, part?: [number, number]) => void}
 */
export function drawGantt(chart, visits, width, [left, right] = [0, width]) {
  const [height, scale] = [data.rows.length * ROW, scaleFor(width)];
  const parts = document.createDocumentFragment();
  parts.append(drawAxis(scale, height, (x) => left === 0 || x > left + DAY_SPACING / 2));
  for (const visit of visits) {
    const begins = Math.min(...visit.operations.map(({ setupStart }) => setupStart));
    if (placeOf(begins, width) <= right && placeOf(visit.end, width) >= left) parts.append(drawJob(visit, scale));
  }
  if (hasDowntime) parts.append(...drawDowntime(scale));
  if (data.now !== null) {
    const x = placeOf(data.now, width);
    parts.append(shape("rect", { class: "past", width: x, height }), shape("line", { class: "now", x1: x, x2: x, y1: 0, y2: height }));
  }
  const withAxis = height + (data.clock ? 34 : 22);
  chart.setAttribute("width", String(right - left));
  chart.setAttribute("height", String(withAxis));
  chart.setAttribute("viewBox", `${left} 0 ${right - left} ${withAxis}`);
  chart.replaceChildren(parts);
}
