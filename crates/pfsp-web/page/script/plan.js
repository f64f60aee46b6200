// The last step: the plan, whether it is still that of the document, and its downloads.
import { changePlan, currentPlan, nameFor, shownOf, state } from "./document.js";
import { act, byId, download, make, onClick, redraw } from "./dom.js";
import { clerk } from "./engine.js";
import { showReport } from "./frame.js";
import { showByHand } from "./hand.js";
import { isSameFile, planAgainAfter } from "./intake.js";

const ENDINGS = { workbook: "timetable.xlsx", report: "report.html", result: "result.json" };

/**
 * What the frame shows.
 * @type {import("./types.js").Shown & {inputs: import("./types.js").Inputs, view: import("./types.js").View} | undefined}
 */
let framed;

/** @type {(shown: import("./types.js").Shown) => string} */
const nameOfShown = ({ own, point }) => (own ? "your order" : `point ${(point ?? framed?.view.point ?? 0) + 1}`);

/**
 * What has changed since the plan was made.
 * @type {(plan: import("./types.js").Plan) => string[]}
 */
function changesSince({ inputs: then }) {
  const now = state.doc.inputs;
  /** @type {[import("./types.js").Part, string][]} */
  const parts = [["sheet", "the orders"], ["changeovers", "the changeovers"], ["earlier", "the earlier plan"]];
  const files = parts.filter(([part]) => !isSameFile(now.files[part], then.files[part])).map(([, words]) => words);
  return JSON.stringify(now.settings) === JSON.stringify(then.settings) ? files : [...files, "the settings"];
}

/** @type {(plan: import("./types.js").Plan) => void} */
function showStanding(plan) {
  const [{ saved, sheet, earlier }, changes] = [plan.inputs.files, changesSince(plan)];
  const hasSheet = state.doc.inputs.files.sheet !== undefined;
  byId("made-from").textContent = saved ? `Saved as ${saved.name}` : `For ${sheet?.name}${earlier ? `, after ${earlier.name}` : ""}`;
  byId("stale").hidden = !saved && changes.length === 0;
  byId("stale").classList.toggle("outdated", !saved);
  byId("stale-text").textContent = saved
    ? "This is a saved plan. To plan again after it, drop today's sheet here."
    : `This plan is out of date. You have changed ${new Intl.ListFormat("en").format(changes)} since, and its downloads do not have that.`;
  byId("anew").hidden = !hasSheet || Boolean(saved);
}

/** @type {() => Promise<void>} */
export async function showPlan() {
  const plan = currentPlan();
  const { inputs, handedOut } = plan;
  const shown = shownOf(plan);
  const isFramed = framed?.inputs === inputs && framed.found === shown.found && framed.own === shown.own && framed.point === shown.point;
  if (!framed || !isFramed) {
    /** @type {import("./types.js").View} */
    const view = await clerk.json(inputs, { ask: "show", ...shown });
    await showReport(view.report, framed?.inputs === inputs);
    framed = { ...shown, inputs, view };
  }
  const { view } = framed;
  byId("headline").textContent = view.headline;
  byId("assurance").textContent = view.assurance;
  redraw("plan-warnings", view.warnings, () => view.warnings.map((text) => make("li", {}, text)));
  byId("longer").hidden = view.isProved;
  const follows = handedOut ? `Planning again follows ${nameOfShown(handedOut)}${handedOut.found === shown.found ? "" : " of the search before"}, which you downloaded last.` : "Keep the result to plan again later.";
  byId("handing").textContent = `The downloads hold ${nameOfShown(shown)}. The workbook is for the floor. ${follows}`;
  showStanding(plan);
  showByHand(view);
}

/** @type {(kind: keyof typeof ENDINGS, shown: import("./types.js").Shown) => Promise<import("./types.js").Upload>} */
async function planFile(kind, shown) {
  const { inputs } = currentPlan();
  return { name: nameFor(inputs, ENDINGS[kind]), bytes: await clerk.bytes(inputs, { ask: "download", kind, shown }) };
}

/** @type {() => import("./types.js").Shown} */
const shownNow = () => ({ ...shownOf(currentPlan()), point: currentPlan().point ?? framed?.view.point });

for (const kind of /** @type {(keyof typeof ENDINGS)[]} */ (Object.keys(ENDINGS))) {
  onClick(`get-${kind}`, async () => {
    download(await planFile(kind, shownNow()));
    await changePlan({ handedOut: shownNow() }, {});
  });
}
onClick("again-from", async () => planAgainAfter(await planFile("result", currentPlan().handedOut ?? shownNow())));
byId("print").addEventListener("click", () => print());
byId("framing").addEventListener("point", (event) => {
  const point = /** @type {CustomEvent<number>} */ (event).detail;
  act(() => {
    // The report has gone there by itself, unless it shows an order made by hand.
    if (framed && !framed.own) framed.point = point;
    return changePlan({ point, showsOwn: false }, { what: "choosing a point", isRepeat: true });
  });
});
