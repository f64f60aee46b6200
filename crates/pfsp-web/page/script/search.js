// The search: a worker for each core, and the front as it grows. ../../src/turn.rs says how they share it.
import { byId, complain, make, onClick } from "./dom.js";
import { clerk, Engine } from "./engine.js";
import { currentPlan, showPlan } from "./plan.js";
import { goTo, state } from "./state.js";

/** Each worker has a memory of its own. */
const MOST_WORKERS = 16;
const MILLISECONDS_BETWEEN_CHARTS = 250;

/** @type {(wasStopped: boolean) => void} */
let endSearch = () => {};
/** Numbers the turns, so that no two have one seed. */
let turns = 0;

/**
 * @param {import("./types.js").Inputs} inputs
 * @param {import("./types.js").Shop} shop
 * @param {import("./types.js").Orders[]} known The orders of a search that this one goes on with.
 * @returns {Promise<void>}
 */
async function search(inputs, shop, known) {
  const asked = Number(shop.settings.threads?.[0] ?? navigator.hardwareConcurrency ?? 1);
  const workers = shop.settings.prove ? 1 : Math.max(1, Math.min(asked, MOST_WORKERS));
  const engines = Array.from({ length: workers }, () => new Engine());
  /** @type {import("./types.js").Found} */
  const found = { orders: known, run: "{}", workers, wasStopped: false };
  const began = performance.now();
  let [news, share] = [/** @type {import("./types.js").Orders[]} */ ([]), 0];
  const ended = new Promise((resolve) => {
    endSearch = (wasStopped) => {
      engines.forEach((engine) => engine.close());
      found.wasStopped = wasStopped;
      [state.isSearching, endSearch] = [false, () => {}];
      resolve(null);
    };
  });

  /** @type {(engine: Engine, isWhole: boolean) => Promise<void>} */
  async function work(engine, isWhole) {
    /** @type {(findings: import("./types.js").Findings) => void} */
    const take = (findings) => {
      news.push(...findings.orders);
      if (isWhole || findings.isProved) [found.run, share] = [findings.run, findings.share];
    };
    const number = isWhole && known.length === 0 ? 0 : ++turns;
    /** @type {import("./types.js").Findings} */
    const last = await engine.json(inputs, { ask: "turn", number, isWhole, orders: [...found.orders, ...news] }, take);
    take(last);
    return isWhole || last.isProved ? endSearch(false) : work(engine, isWhole);
  }

  /** @type {() => Promise<void>} */
  async function gather() {
    const count = news.length;
    /** @type {import("./types.js").Gathered} */
    const { orders, chart, ends } = await clerk.json(inputs, { ask: "gather", ...found, orders: [...found.orders, ...news] });
    [found.orders, news] = [orders, news.slice(count)];
    // The chart has only numbers and pfsp's own words.
    byId("growing").innerHTML = chart;
    byId("ends").replaceChildren(...[["Plans so far", String(orders.length)], ...ends].flatMap(([term, value]) => [make("dt", {}, term), make("dd", {}, value)]));
  }

  state.isSearching = true;
  for (const id of ["growing", "ends", "job"]) byId(id).replaceChildren();
  goTo("search");
  for (const [index, engine] of engines.entries()) {
    work(engine, index === 0).catch((error) => {
      complain(error);
      if (index === 0) endSearch(true);
    });
  }
  while (state.isSearching) {
    const seconds = Math.floor((performance.now() - began) / 1000);
    byId("progress").setAttribute("value", String(share));
    byId("search-status").textContent = `${shop.jobs.length} jobs, ${workers} ${workers > 1 ? "workers" : "worker"}, ${seconds} s. Each dot is a plan. Lower and further left is better.`;
    if (news.length > 0) await gather().catch(complain);
    await Promise.race([ended, new Promise((resolve) => setTimeout(resolve, found.orders.length > 0 ? MILLISECONDS_BETWEEN_CHARTS : 20))]);
  }
  if (found.orders.length + news.length === 0) return goTo("check");
  // Should the next steps fail, the button of the last step tries again.
  state.plan = { inputs, shop, found };
  goTo("search");
  await gather().catch(gather);
  await showPlan(state.plan);
}

/** @type {() => Promise<void>} */
export async function solve() {
  const [shop, refused] = [state.checked?.shop, byId("check").querySelector("[aria-invalid=true]")];
  if (shop && !refused) return search(state.inputs, shop, []);
  (refused ?? byId("questions")).scrollIntoView({ block: "center" });
  if (refused) throw new Error("The field in red was not understood. Correct it, or empty it.");
}

onClick("solve", () => !byId("check").hidden && solve());
onClick("longer", () => search(currentPlan().inputs, currentPlan().shop, currentPlan().found.orders));
byId("stop").addEventListener("click", () => endSearch(true));
