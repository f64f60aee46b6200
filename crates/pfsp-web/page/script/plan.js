// The last step: the report in a frame, moving a job by hand, and the downloads.
import { act, byId, control, download, make, onClick } from "./dom.js";
import { clerk } from "./engine.js";
import { goTo, nameFor, state } from "./state.js";

export const frame = /** @type {HTMLIFrameElement} */ (byId("report"));
const ENDINGS = { workbook: "timetable.xlsx", report: "report.html", result: "result.json" };

/** @type {() => import("./types.js").Plan} */
export function currentPlan() {
  if (!state.plan) throw new Error("Make a plan first.");
  return state.plan;
}

/** @type {() => number[]} */
function currentOrder() {
  const { own, found, point } = currentPlan();
  const orders = own ?? found.orders[point ?? 0];
  return "order" in orders ? orders.order : orders;
}

/**
 * Lists the jobs that can still be moved, and says what the downloads hold.
 * @type {() => void}
 */
function showChoice() {
  const [{ shop, own, point = 0 }, order, job] = [currentPlan(), currentOrder(), control("job")];
  const chosen = job.value;
  job.replaceChildren(...order.map((it, at) => make("option", { value: String(it), selected: String(it) === chosen }, `${at + 1}. ${shop.jobs[it]}`)).slice(shop.fixedJobs));
  Object.assign(control("place"), { min: shop.fixedJobs + 1, max: order.length, value: order.indexOf(Number(job.value)) + 1 });
  byId("by-hand").hidden = order.length - shop.fixedJobs < 2;
  byId("undo").hidden = !own;
  byId("handing").textContent = `The downloads hold ${own ? "your order" : `point ${point + 1}`}. The workbook is for the floor. Keep the result to plan again later.`;
}

/** @type {(plan: import("./types.js").Plan) => Promise<void>} */
export async function showPlan(plan) {
  const { found, point, own } = plan;
  /** @type {import("./types.js").View} */
  const view = await clerk.json(plan.inputs, { ask: "show", found, point, own });
  state.plan = { ...plan, point: view.point };
  byId("headline").textContent = view.headline;
  byId("assurance").textContent = view.assurance;
  byId("cost").textContent = view.cost?.join(" ") ?? "";
  showChoice();
  goTo("plan");
  await new Promise((resolve) => Object.assign(frame, { onload: resolve, srcdoc: view.report }));
}

/** @type {(kind: keyof typeof ENDINGS) => Promise<import("./types.js").Upload>} */
export async function planFile(kind) {
  const { inputs, found, point, own } = currentPlan();
  return { name: nameFor(inputs, ENDINGS[kind]), bytes: await clerk.bytes(inputs, { ask: "download", kind, shown: { found, point, own } }) };
}

for (const kind of /** @type {(keyof typeof ENDINGS)[]} */ (Object.keys(ENDINGS))) onClick(`get-${kind}`, () => planFile(kind).then(download));

frame.addEventListener("point", (event) => {
  if (!state.plan || state.plan.own) return;
  state.plan.point = /** @type {CustomEvent<number>} */ (event).detail;
  showChoice();
});
frame.addEventListener("load", () => {
  const body = frame.contentDocument?.body;
  if (!body) return;
  new ResizeObserver(() => requestAnimationFrame(() => body.offsetHeight && (frame.style.height = `${body.offsetHeight + 1}px`))).observe(body);
  body.querySelector("#order")?.addEventListener("click", ({ target }) => {
    const place = [...body.querySelectorAll("#order li")].findIndex((it) => it === target);
    if (place < currentPlan().shop.fixedJobs) return;
    control("job").value = String(currentOrder()[place]);
    showChoice();
  });
});
byId("job").addEventListener("change", showChoice);
byId("by-hand").addEventListener("submit", (event) => {
  event.preventDefault();
  const [job, place] = [Number(control("job").value), control("place").valueAsNumber - 1];
  act(() => showPlan({ ...currentPlan(), own: currentOrder().filter((other) => other !== job).toSpliced(place, 0, job) }));
});
onClick("undo", () => showPlan({ ...currentPlan(), own: undefined }).then(() => byId("job").focus({ preventScroll: true })));
