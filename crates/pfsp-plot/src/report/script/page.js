// Choosing a point of the front, and showing it.
import { byId, colouring, data, item, schedule } from "./data.js";
import { downloadTimetable } from "./download.js";
import { drawForPaper } from "./paper.js";
import { showFacts, showLateJobs, showOrder, showShares, showTimetable } from "./tables.js";
import { drawForScreen, host, machineChoice, setFields, setScrolling, zoom } from "./view.js";

const [narrow, printing] = [matchMedia("screen and (max-width: 600px)"), matchMedia("print")];
const charts = [byId("front").innerHTML, byId("narrow-front").innerHTML];
const last = data.front.length - 1;
const openingChanges = [...byId("changes").children].map((line) => line.textContent ?? "");
/** @type {Element[]} */
let markers = [];
/** @type {import("./data.js").Visit[]} */
let visits = [];
let chosen = data.opening;

/** @type {(forPaper?: boolean) => void} */
const fitGantt = (forPaper = printing.matches) => (forPaper ? drawForPaper : drawForScreen)(visits);

/**
 * A page that has this report in a frame wants to know what the user chooses.
 * @type {(what: "point" | "job", index: number) => void}
 */
const tell = (what, index) => void host?.dispatchEvent(new CustomEvent(what, { detail: index, bubbles: true }));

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
  if (!(index >= 0 && index <= last) || data.isByHand) return;
  tell("point", index);
  showPoint(index);
}

/** @type {(index: number) => void} */
function showPoint(index) {
  chosen = index;
  visits = schedule(data.front[chosen]);
  markChosen();
  if (!host) history.replaceState(null, "", `#point=${chosen + 1}`);
  byId("point").textContent = data.isByHand ? "An order made by hand" : `Point ${chosen + 1} of ${last + 1}`;
  for (const [key, value] of Object.entries(data.front[chosen].values)) byId(key).textContent = value;
  for (const [key, gain] of Object.entries(data.front[chosen].gains)) byId(`${key}-gain`).textContent = gain;
  byId("front").setAttribute("aria-valuenow", String(chosen + 1));
  byId("front").setAttribute("aria-valuetext", markers[chosen].textContent?.trim() ?? "");
  const unlisted = openingChanges.length > 0 ? [`the changes are listed only for point ${data.opening + 1}`] : [];
  byId("changes").replaceChildren(...(data.changes[chosen] ?? (chosen === data.opening ? openingChanges : unlisted)).map((line) => item("li", line)));
  for (const show of [showFacts, showOrder, showLateJobs, showShares]) show(visits);
  showTimetable(visits, machineChoice.selectedIndex - 1);
  fitGantt();
}

/** @type {() => void} */
function chooseByAddress() {
  const number = Number(/^#point=(\d+)$/.exec(location.hash)?.[1]);
  showPoint(number >= 1 && number <= last + 1 ? number - 1 : data.opening);
}

/**
 * Points can be too close to hit, so a click chooses the nearest.
 * @type {(event: MouseEvent) => void}
 */
function chooseNearest(event) {
  const dots = data.isByHand ? [...document.querySelectorAll("#front .backdrop"), ...markers] : markers;
  const distances = dots.map((dot) => {
    const area = dot.getBoundingClientRect();
    return Math.hypot(area.x + area.width / 2 - event.clientX, area.y + area.height / 2 - event.clientY);
  });
  const isScripted = event.detail === 0 && event.target instanceof Element && dots.includes(event.target);
  const index = isScripted ? dots.indexOf(event.target) : distances.lastIndexOf(Math.min(...distances));
  if (!data.isByHand) choose(index);
  else if (index < dots.length - 1) tell("point", index);
}

/**
 * The keys belong to the front while it has the focus; or on a page of its own, while nothing has and the front is in sight.
 * @type {(event: KeyboardEvent) => void}
 */
function chooseByKey(event) {
  const isInSight = !host && event.target === document.body && byId("front").getBoundingClientRect().top >= 0;
  const hasFocus = event.target instanceof Element && event.target.closest("#front, .choice");
  /** @type {Record<string, number | undefined>} */
  const targets = { ArrowLeft: chosen - 1, ArrowRight: chosen + 1, Home: 0, End: last };
  const target = targets[event.key];
  if (target === undefined || !(isInSight || hasFocus) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  choose(target);
}

document.body.classList.toggle("framed", host !== null);
document.body.classList.toggle("single", last === 0);
byId("machines").append(...data.rows.map((name) => Object.assign(item("div", name), { title: name })));
machineChoice.append(...data.titles.map((name) => item("option", name)));
colouring.addEventListener("change", () => showPoint(chosen));
byId("reading").hidden = !byId("reading").querySelector("li");
byId("colouring").hidden = data.families.length === 0;
byId("chosen").hidden = data.opening === data.knee;
byId("front").setAttribute("aria-valuemax", String(last + 1));
byId("front").addEventListener("click", chooseNearest);
for (const [id, index] of Object.entries({ first: 0, knee: data.knee, last, chosen: data.opening })) {
  byId(id).addEventListener("click", () => choose(index));
}
byId("previous").addEventListener("click", () => choose(chosen - 1));
byId("next").addEventListener("click", () => choose(chosen + 1));
byId("order").addEventListener("click", ({ target }) => {
  const visit = visits[[...byId("order").children].findIndex((entry) => entry === target)];
  if (visit) tell("job", visit.job);
});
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
setFields();
fitFront();
chooseByAddress();
setScrolling();
