// Moving a job by hand.
import { changePlan, currentPlan, shownOf } from "./document.js";
import { act, byId, control, counted, make, onClick, redraw } from "./dom.js";
import { clerk } from "./engine.js";

/** @type {import("./types.js").View | undefined} */
let handView;
/** Until the planner names a job, the field follows the plan's first. */
let isNamed = false;

/** @type {() => import("./types.js").Orders} */
function shownOrders() {
  const { found, point, own } = shownOf(currentPlan());
  return own ?? found.orders[point ?? handView?.point ?? 0];
}

/** @type {() => number[]} */
function shownOrder() {
  const orders = shownOrders();
  return "order" in orders ? orders.order : orders;
}

/**
 * Those whose name is the text, or else has it.
 * @type {(text: string) => number[]}
 */
function jobsCalled(text) {
  const [names, wanted] = [handView?.jobs ?? [], text.trim().toLowerCase()];
  /** @type {((name: string) => boolean)[]} */
  const tests = [(name) => name === text, (name) => name.toLowerCase() === wanted, (name) => name.toLowerCase().includes(wanted)];
  return tests.map((fits) => names.flatMap((name, job) => (fits(name) ? job : []))).find((jobs) => jobs.length > 0) ?? [];
}

/** @type {() => void} */
function showPlace() {
  const jobs = jobsCalled(control("job").value);
  if (jobs.length === 1 && control("on-machine").value === "") control("place").value = String(shownOrder().indexOf(jobs[0]) + 1);
}

/** @type {(view: import("./types.js").View) => void} */
export function showByHand(view) {
  handView = view;
  const [{ moves, showsOwn, point = view.point }, { jobs, fixedJobs, machines, cost }] = [currentPlan(), view];
  const movable = shownOrder().slice(fixedJobs).map((job) => jobs[job]);
  isNamed &&= jobsCalled(control("job").value).length > 0;
  if (!isNamed) control("job").value = movable[0] ?? "";
  redraw("job-names", movable.toSorted(), () => movable.toSorted().map((value) => make("option", { value })));
  redraw("on-machine", machines, () => ["all machines", ...(machines ?? [])].map((name, at) => make("option", { value: at > 0 ? String(at - 1) : "" }, name)));
  Object.assign(control("place"), { min: machines ? 1 : fixedJobs + 1, max: jobs.length });
  showPlace();
  byId("by-hand").hidden = movable.length < 2;
  byId("where").hidden = !machines;
  byId("undo").hidden = !showsOwn;
  byId("switch").hidden = moves.length === 0;
  byId("switch").textContent = showsOwn ? `Show point ${point + 1}` : "Show your order";
  byId("cost").textContent = cost?.join(" ") ?? "";
}

/** @type {(name: string, place: number, machine: string) => Promise<void>} */
async function moveJob(name, place, machine) {
  const [jobs, plan] = [jobsCalled(name), currentPlan()];
  if (jobs.length !== 1) throw new Error(jobs.length === 0 ? `No job is called “${name}”.` : `${counted(jobs.length, "job")} have “${name}” in their names. Type more of it.`);
  const moved = await clerk.json(plan.inputs, { ask: "move", from: shownOrders(), job: jobs[0], place, machine: machine ? Number(machine) : null });
  isNamed = true;
  control("job").value = handView?.jobs[jobs[0]] ?? name;
  await changePlan({ moves: [...(plan.showsOwn ? plan.moves : []), moved], showsOwn: true }, { what: `moving ${control("job").value}` });
}

byId("job").addEventListener("focus", () => control("job").select());
byId("job").addEventListener("input", () => {
  isNamed = true;
  showPlace();
});
byId("framing").addEventListener("job", (event) => {
  isNamed = true;
  control("job").value = handView?.jobs[/** @type {CustomEvent<number>} */ (event).detail] ?? "";
  showPlace();
});
byId("by-hand").addEventListener("submit", (event) => {
  event.preventDefault();
  const [name, place, machine] = [control("job").value, control("place").valueAsNumber - 1, control("on-machine").value];
  act(() => moveJob(name, place, machine));
});
onClick("undo", async () => {
  const moves = currentPlan().moves.slice(0, -1);
  await changePlan({ moves, showsOwn: moves.length > 0 }, { what: "taking back a move" });
  if (moves.length === 0) byId("job").focus({ preventScroll: true });
});
onClick("switch", () => changePlan({ showsOwn: !currentPlan().showsOwn }, { what: "choosing a point", isRepeat: true }));
