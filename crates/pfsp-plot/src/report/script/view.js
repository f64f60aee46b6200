// How the plan is looked at: the zoom, the scrolling, the colours and the machine. A page that has this
// report in a frame finds that in the frame's `data-view`, and can hand it on to the next report.
import { byId, colouring, data } from "./data.js";
import { drawGantt, placeOf } from "./gantt.js";

/** On a phone, the Gantt chart scrolls, so that its bars keep their labels. */
const NARROWEST_GANTT = 700;
/** A long plan opens zoomed in, with about this many pixels for each job. */
const LEGIBLE_JOB = 26;
/** A plan that was made again opens with this share of the chart in its past. */
const PAST_IN_SIGHT = 0.1;

export const zoom = /** @type {HTMLInputElement} */ (byId("zoom"));
export const machineChoice = /** @type {HTMLSelectElement} */ (byId("machine"));
export const host = /** @type {HTMLElement | null} */ (window.frameElement);
const scrollers = [...document.querySelectorAll(".scrolls, #order")];

/** @type {{fields: string[], places: [number, number][]} | null} */
const handedOn = JSON.parse(host?.dataset.view ?? "null");
/** The chart's width when it was last drawn for the screen. */
let drawnWidth = 0;

/** @type {() => number} */
const unzoomed = () => Math.max(NARROWEST_GANTT, byId("scroller").clientWidth);

/**
 * The moment in the middle stays there.
 * @type {(visits: import("./data.js").Visit[]) => void}
 */
export function drawForScreen(visits) {
  const [scroller, width] = [byId("scroller"), Math.floor(unzoomed() * 2 ** zoom.valueAsNumber)];
  const middle = scroller.scrollLeft + scroller.clientWidth / 2;
  drawGantt(byId("gantt"), visits, width);
  byId("strips").replaceChildren();
  if (drawnWidth > 0 && drawnWidth !== width) scroller.scrollLeft = (middle * width) / drawnWidth - scroller.clientWidth / 2;
  drawnWidth = width;
}

/**
 * Comes before anything is drawn.
 * @type {() => void}
 */
export function setFields() {
  colouring.value = data.isByFamily && data.families.length > 0 ? "family" : "job";
  zoom.valueAsNumber = Math.log2((LEGIBLE_JOB * data.jobs.length) / unzoomed());
  if (handedOn) [zoom.value, colouring.value, machineChoice.value] = handedOn.fields;
}

/**
 * Comes after that.
 * @type {() => void}
 */
export function setScrolling() {
  byId("scroller").scrollLeft = placeOf(data.now ?? 0, drawnWidth) - PAST_IN_SIGHT * byId("scroller").clientWidth;
  const [done, left] = [byId("order").firstElementChild, byId("order").querySelector("li:not(.done)")];
  if (done && left) byId("order").scrollTop = left.getBoundingClientRect().top - done.getBoundingClientRect().top;
  handedOn?.places.forEach((place, index) => scrollers[index].scrollTo(...place));
  for (const type of ["input", "change", "scroll"]) document.addEventListener(type, tellHost, true);
}

/** @type {() => void} */
function tellHost() {
  const fields = [zoom, colouring, machineChoice].map(({ value }) => value);
  if (host?.offsetWidth) host.dataset.view = JSON.stringify({ fields, places: scrollers.map((part) => [part.scrollLeft, part.scrollTop]) });
}
