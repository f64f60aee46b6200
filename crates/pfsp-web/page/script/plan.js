// The last step: the plan, whether it is still that of the document, and its downloads.
import { changePlan, currentPlan, nameFor, noteDownload, shownOf, state } from "./document.js";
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
 * What was last downloaded of the document's plan.
 * @type {() => import("./types.js").Shown | undefined}
 */
const downloaded = () => (state.doc.handedOut?.inputs === currentPlan().inputs ? state.doc.handedOut.shown : undefined);

/**
 * On the second step: that a plan was handed out, which the next one would not follow.
 * @type {() => void}
 */
export function showHandedOut() {
  const { handedOut, inputs } = state.doc;
  byId("handed-out").hidden = !handedOut || handedOut.inputs === inputs;
  const { sheet, saved } = handedOut?.inputs.files ?? {};
  if (handedOut) byId("handed-out-text").textContent = `You have downloaded ${nameOfShown(handedOut.shown)} of ${saved ? saved.name : `the plan for ${sheet?.name}`}. If the floor has begun with that, the next plan must follow it.`;
}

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
  byId("made-from").textContent = saved ? `Saved as ${saved.name}` : `For ${isSameFile(sheet, earlier) ? "the same jobs" : sheet?.name}${earlier ? `, after ${earlier.name}` : ""}`;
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
  const [{ inputs }, handedOut] = [plan, downloaded()];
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
  const follows = handedOut ? `“Plan again after this plan” follows ${nameOfShown(handedOut)}${handedOut.found === shown.found ? "" : " of the search before"}, which you downloaded last.` : "Keep the result to plan again later.";
  byId("handing").textContent = `The downloads hold ${nameOfShown(shown)}. The workbook is for the floor. ${follows}`;
  showStanding(plan);
  showByHand(view);
}

/** @typedef {NonNullable<import("./types.js").Doc["handedOut"]>} Chosen */

/** @type {(kind: keyof typeof ENDINGS, chosen: Chosen) => Promise<import("./types.js").Upload>} */
const planFile = async (kind, { inputs, shown }) => ({ name: nameFor(inputs, ENDINGS[kind]), bytes: await clerk.bytes(inputs, { ask: "download", kind, shown }) });

/** @type {(chosen: Chosen) => Promise<void>} */
const follow = async (chosen) => planAgainAfter(await planFile("result", chosen), chosen.inputs);

/** @type {() => import("./types.js").Shown} */
const shownNow = () => ({ ...shownOf(currentPlan()), point: currentPlan().point ?? framed?.view.point });

for (const kind of /** @type {(keyof typeof ENDINGS)[]} */ (Object.keys(ENDINGS))) {
  onClick(`get-${kind}`, async () => {
    const handedOut = { inputs: currentPlan().inputs, shown: shownNow() };
    download(await planFile(kind, handedOut));
    await noteDownload(handedOut);
  });
}
onClick("again-from", () => follow({ inputs: currentPlan().inputs, shown: downloaded() ?? shownNow() }));
onClick("follow", () => state.doc.handedOut && follow(state.doc.handedOut));
byId("print").addEventListener("click", () => print());
byId("framing").addEventListener("point", (event) => {
  const { detail: point, target: frame } = /** @type {CustomEvent<number>} */ (event);
  act(() => {
    // The report has gone there by itself, unless it shows an order made by hand, or another has taken its place.
    if (framed && !framed.own && frame === byId("report")) framed.point = point;
    return changePlan({ point, showsOwn: false }, { what: "choosing a point", isRepeat: true });
  });
});
