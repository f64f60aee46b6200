// Choosing a point of the front, and showing it.
import { byId, colouring, data, item, schedule } from "./data.js";
import { downloadTimetable } from "./download.js";
import { drawGantt } from "./gantt.js";
import { showFacts, showLateJobs, showOrder, showShares, showTimetable } from "./tables.js";

/** The pixels that A4 and Letter both have between their margins. */
const PAPER = 680;
/** On a phone, the Gantt chart scrolls, so that its bars keep their labels. */
const NARROWEST_GANTT = 700;
/** A long plan opens zoomed in, with about this many pixels for each job. */
const LEGIBLE_JOB = 26;

const zoom = /** @type {HTMLInputElement} */ (byId("zoom"));
const machineChoice = /** @type {HTMLSelectElement} */ (byId("machine"));
const [narrow, printing] = [matchMedia("screen and (max-width: 600px)"), matchMedia("print")];
const charts = [byId("front").innerHTML, byId("narrow-front").innerHTML];
const last = data.front.length - 1;
/** @type {Element[]} */
let markers = [];
/** @type {import("./data.js").Visit[]} */
let visits = [];
let chosen = data.opening;

/** @type {(forPaper?: boolean) => void} */
function fitGantt(forPaper = printing.matches) {
  const onScreen = Math.max(NARROWEST_GANTT, byId("scroller").clientWidth) * 2 ** zoom.valueAsNumber;
  drawGantt(visits, Math.floor(forPaper ? PAPER - byId("machines").clientWidth : onScreen));
}

/** @type {() => void} */
function markChosen() {
  markers.forEach((marker, index) => marker.classList.toggle("chosen", index === chosen));
  markers[chosen]?.parentNode?.append(markers[chosen]);
}

/** @type {() => void} */
function fitFront() {
  byId("front").innerHTML = charts[Number(narrow.matches)];
  markers = [...document.querySelectorAll("#front .point")];
  markChosen();
}

/** @type {(index: number) => void} */
function choose(index) {
  if (!(index >= 0 && index <= last)) return;
  chosen = index;
  visits = schedule(data.front[chosen]);
  markChosen();
  // Within another page it has no address, and that page wants to know.
  if (window.frameElement) window.frameElement.dispatchEvent(new CustomEvent("point", { detail: chosen }));
  else history.replaceState(null, "", `#point=${chosen + 1}`);
  byId("point").textContent = `Point ${chosen + 1} of ${last + 1}`;
  for (const [key, value] of Object.entries(data.front[chosen].values)) byId(key).textContent = value;
  for (const [key, gain] of Object.entries(data.front[chosen].gains)) byId(`${key}-gain`).textContent = gain;
  byId("front").setAttribute("aria-valuenow", String(chosen + 1));
  byId("front").setAttribute("aria-valuetext", markers[chosen].textContent?.trim() ?? "");
  byId("changes").hidden = chosen !== data.opening;
  for (const show of [showFacts, showOrder, showLateJobs, showShares]) show(visits);
  showTimetable(visits, machineChoice.selectedIndex - 1);
  fitGantt();
}

/** @type {() => void} */
function chooseByAddress() {
  const number = Number(/^#point=(\d+)$/.exec(location.hash)?.[1]);
  choose(number >= 1 && number <= last + 1 ? number - 1 : data.opening);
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
  const ownsArrows = event.target instanceof Element && event.target.matches("input, select, .scrolls");
  /** @type {Record<string, number | undefined>} */
  const targets = { ArrowLeft: chosen - 1, ArrowRight: chosen + 1, Home: 0, End: last };
  const target = targets[event.key];
  if (target === undefined || ownsArrows || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  choose(target);
}

document.body.classList.toggle("framed", window.frameElement !== null);
document.body.classList.toggle("single", last === 0);
byId("machines").append(...data.rows.map((name) => Object.assign(item("div", name), { title: name })));
machineChoice.append(...data.titles.map((name) => item("option", name)));
colouring.value = data.isByFamily && data.families.length > 0 ? "family" : "job";
colouring.addEventListener("change", () => choose(chosen));
byId("colouring").hidden = data.families.length === 0;
byId("chosen").hidden = data.opening === data.knee;
byId("front").setAttribute("aria-valuemax", String(last + 1));
byId("front").addEventListener("click", chooseNearest);
for (const [id, index] of Object.entries({ first: 0, knee: data.knee, last, chosen: data.opening })) {
  byId(id).addEventListener("click", () => choose(index));
}
byId("previous").addEventListener("click", () => choose(chosen - 1));
byId("next").addEventListener("click", () => choose(chosen + 1));
byId("download").addEventListener("click", () => downloadTimetable(visits, chosen + 1));
machineChoice.addEventListener("change", () => showTimetable(visits, machineChoice.selectedIndex - 1));
document.addEventListener("keydown", chooseByKey);
zoom.addEventListener("input", () => fitGantt());
narrow.addEventListener("change", fitFront);
printing.addEventListener("change", () => fitGantt());
window.addEventListener("resize", () => fitGantt());
window.addEventListener("beforeprint", () => fitGantt(true));
window.addEventListener("afterprint", () => fitGantt(false));
window.addEventListener("hashchange", chooseByAddress);
zoom.valueAsNumber = Math.log2((LEGIBLE_JOB * data.jobs.length) / Math.max(NARROWEST_GANTT, byId("scroller").clientWidth));
fitFront();
chooseByAddress();
