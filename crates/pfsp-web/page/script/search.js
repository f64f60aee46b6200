// The search: a worker for each core, and the front as it grows. ../../src/turn.rs says how they share it.
import { obstacle } from "./check.js";
import { commit, currentPlan, goTo, state } from "./document.js";
import { act, byId, complain, counted, make, onClick } from "./dom.js";
import { clerk, Engine } from "./engine.js";

/** Each worker has a memory of its own. */
const MOST_WORKERS = 16;
const MILLISECONDS_BETWEEN_CHARTS = 250;
/** After a helper's proof, the whole run may take so long to end with its own. */
const MILLISECONDS_TO_CATCH_UP = 3000;

/** @type {(wasStopped: boolean) => void} */
export let endSearch = () => {};
/** Numbers the turns, so that no two have one seed. */
let turns = 0;

/**
 * @param {import("./types.js").Plan} plan With the orders that the search goes on with, if any.
 * @param {number | null | undefined} asked So many workers, or else one for each core.
 * @returns {Promise<void>}
 */
async function search(plan, asked) {
  const [{ inputs }, known] = [plan, plan.found.orders];
  const workers = Math.max(1, Math.min(asked ?? navigator.hardwareConcurrency ?? 1, MOST_WORKERS));
  const engines = Array.from({ length: workers }, () => new Engine());
  /** @type {import("./types.js").Found} */
  const found = { orders: known, run: "{}", workers, wasStopped: false };
  const began = performance.now();
  /** @type {Record<"whole" | "helpers", import("./types.js").Orders[]>} */
  const news = { whole: [], helpers: [] };
  const hasNews = () => news.whole.length + news.helpers.length > 0;
  // Of equal plans the first stays: a known one, or else the whole run's, however quick a helper was.
  const allOrders = () => [...new Set([...known, ...news.whole, ...found.orders, ...news.helpers])];
  let [share, point, isProved, isRunning] = [0, plan.point, false, true];
  const ended = new Promise((resolve) => {
    endSearch = (wasStopped) => {
      engines.forEach((engine) => engine.close());
      found.wasStopped = wasStopped && !isProved;
      [isRunning, endSearch] = [false, () => {}];
      resolve(null);
    };
  });

  /** @type {(engine: Engine, isWhole: boolean) => Promise<void>} */
  async function work(engine, isWhole) {
    /** @type {(findings: import("./types.js").Findings) => void} */
    const take = (findings) => {
      news[isWhole ? "whole" : "helpers"].push(...findings.orders);
      if (findings.isProved || (isWhole && !isProved)) [found.run, share, isProved] = [findings.run, findings.share, findings.isProved];
    };
    const number = isWhole && known.length === 0 ? 0 : ++turns;
    /** @type {import("./types.js").Findings} */
    const last = await engine.json(inputs, { ask: "turn", number, isWhole, orders: allOrders() }, take);
    take(last);
    if (isWhole) return endSearch(false);
    if (!isProved) return work(engine, isWhole);
    setTimeout(() => isRunning && endSearch(false), MILLISECONDS_TO_CATCH_UP);
  }

  /** @type {() => Promise<void>} */
  async function gather() {
    const [whole, helpers] = [news.whole.length, news.helpers.length];
    /** @type {import("./types.js").Gathered} */
    const { orders, chart, ends, ...chosen } = await clerk.json(inputs, { ask: "gather", ...found, orders: allOrders(), chosen: known[plan.point ?? -1] });
    [found.orders, news.whole, news.helpers, point] = [orders, news.whole.slice(whole), news.helpers.slice(helpers), chosen.point ?? undefined];
    // The chart has only numbers and pfsp's own words.
    byId("growing").innerHTML = chart;
    byId("ends").replaceChildren(...[["Plans so far", String(orders.length)], ...ends].flatMap(([term, value]) => [make("dt", {}, term), make("dd", {}, value)]));
  }

  const from = state.step;
  state.isSearching = true;
  for (const id of ["growing", "ends"]) byId(id).replaceChildren();
  await goTo("plan");
  for (const [index, engine] of engines.entries()) {
    work(engine, index === 0).catch((error) => {
      complain(error);
      if (index === 0) endSearch(true);
    });
  }
  while (isRunning) {
    const seconds = Math.floor((performance.now() - began) / 1000);
    byId("progress").setAttribute("value", String(share));
    byId("search-status").textContent = `${counted(workers, "worker")}, ${seconds} s. Each dot is a plan. Lower and further left is better.`;
    if (hasNews()) await gather().catch(complain);
    await Promise.race([ended, new Promise((resolve) => setTimeout(resolve, found.orders.length > 0 ? MILLISECONDS_BETWEEN_CHARTS : 20))]);
  }
  // Should the last gathering fail, the plans are kept as they came.
  if (hasNews()) await gather().catch(gather).catch(() => (found.orders = allOrders()));
  state.isSearching = false;
  if (found.orders.length === 0) {
    if (byId("message").hidden) complain("The search was stopped before it had a plan.");
    return goTo("check");
  }
  const step = state.step;
  // Undoing it leads back to where it was begun.
  state.step = from;
  await commit({ ...state.doc, plan: { ...plan, found, point }, spent: inputs.files.saved ? state.doc.spent : inputs.settings }, { what: known.length > 0 ? "searching on" : "making the plan", step });
}

/** @type {() => Promise<void>} */
export async function solve() {
  const blocking = obstacle();
  const found = { orders: [], run: "{}", workers: 1, wasStopped: false };
  if (!blocking) return search({ inputs: state.doc.inputs, found, moves: [], showsOwn: false }, state.checked?.shop?.workers);
  await goTo("check");
  blocking.closest("details")?.setAttribute("open", "");
  blocking.scrollIntoView({ block: "center" });
  blocking.focus({ preventScroll: true });
}

// The second click of a double one would land on the button that takes the first one's place.
byId("solve").addEventListener("click", ({ detail }) => detail < 2 && act(() => state.step === "check" && solve()));
byId("stop").addEventListener("click", ({ detail }) => detail < 2 && endSearch(true));
onClick("anew", solve);
onClick("longer", () => search(currentPlan(), currentPlan().found.workers || undefined));
