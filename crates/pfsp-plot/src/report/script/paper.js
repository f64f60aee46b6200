// The Gantt chart on paper: all of it in one line, and then in strips that have room for the names.
import { byId, item } from "./data.js";
import { drawGantt, shape, widthToName } from "./gantt.js";

/** The pixels that A4 and Letter both have between their margins. */
const PAPER = 680;
const WIDEST_MACHINE = 140;
/** Strips overlap, so that a name at an edge is whole in one of them. */
const OVERLAP = 40;
/** A few tiny jobs must not take reams. */
const MOST_PIXELS_A_JOB = 80;
const MOST_STRIPS = 60;

/** @type {(visits: import("./data.js").Visit[]) => void} */
export function drawForPaper(visits) {
  const machines = byId("machines");
  const room = PAPER - Math.min(WIDEST_MACHINE, Math.max(...[...machines.children].map((name) => name.scrollWidth)));
  drawGantt(byId("gantt"), visits, room);
  const wanted = Math.max(...visits.map(widthToName).filter((width) => width <= MOST_PIXELS_A_JOB * Math.max(visits.length, 20)));
  const count = wanted > room ? Math.min(MOST_STRIPS, Math.ceil((wanted - OVERLAP) / (room - OVERLAP))) : 0;
  const strips = Array.from({ length: count }, (_, index) => {
    const [strip, names, chart] = [item("div", "", "schedule whole"), item("div", "", "machines"), shape("svg", { class: "gantt" })];
    const left = index * (room - OVERLAP);
    names.append(...[...machines.children].map((name) => name.cloneNode(true)));
    drawGantt(chart, visits, count * (room - OVERLAP) + OVERLAP, [left, left + room]);
    strip.append(names, chart);
    return strip;
  });
  byId("strips").replaceChildren(...(count > 0 ? [item("h2", `The same schedule in ${count} parts`)] : []), ...strips);
}
