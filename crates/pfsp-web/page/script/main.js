// Showing the document, going from step to step, undoing, and bringing the document back after a reload.
import { showCheck } from "./check.js";
import { adopt, EMPTY, goTo, isOpen, redo, state, stepInAddress, undo } from "./document.js";
import { act, byId, control, onClick } from "./dom.js";
import { clerk } from "./engine.js";
import { showHandedOut, showPlan } from "./plan.js";
import { endSearch } from "./search.js";
import { showStart } from "./start.js";
import { clearStore, ownDesk } from "./store.js";

/** @type {import("./document.js").Step[]} */
const STEPS = ["start", "check", "plan"];

/** @type {() => void} */
function showHeader() {
  for (const step of STEPS) {
    control(`to-${step}`).disabled = state.isSearching || !isOpen(step);
    byId(`to-${step}`).setAttribute("aria-current", step === state.step ? "step" : "false");
  }
  for (const [id, verb, versions] of /** @type {const} */ ([["step-back", "Undo", state.done], ["step-on", "Redo", state.undone]])) {
    Object.assign(control(id), { disabled: state.isSearching || versions.length === 0, title: `${verb} ${versions.at(-1)?.what ?? ""}`.trim() });
  }
  byId("keeping").textContent = state.isKept
    ? "Your files, settings and plan are kept in this browser, and come back after a reload."
    : "This browser does not keep your work, so download the result before you leave.";
}

state.show = async () => {
  const section = byId(state.isSearching ? "search" : state.step);
  const isNew = section.hidden;
  showHeader();
  if (state.checked) showCheck(state.checked);
  showHandedOut();
  if (section.id === "start") await showStart();
  for (const other of document.querySelectorAll("main > section")) other.toggleAttribute("hidden", other !== section);
  if (isNew) scrollTo(0, 0);
  if (section.id === "plan") await showPlan();
  if (isNew) section.querySelector("h1")?.focus({ preventScroll: true });
};

for (const step of STEPS) onClick(`to-${step}`, () => goTo(step));
onClick("step-back", undo);
onClick("step-on", redo);
onClick("clear", async () => {
  if (!confirm("Clear the files, settings and plans that this browser keeps for pfsp? This cannot be undone.")) return;
  await adopt(EMPTY);
  await clearStore();
  Object.assign(state, { done: [], undone: [] });
  await goTo("start");
});
byId("dismiss").addEventListener("click", () => (byId("message").hidden = true));
addEventListener("keydown", (event) => {
  const isTyping = event.target instanceof Element && event.target.matches("input, textarea");
  if (event.key.toLowerCase() === "z" && (event.ctrlKey || event.metaKey) && !isTyping && !state.isSearching) act(event.shiftKey ? redo : undo);
});
addEventListener("popstate", () => {
  const step = (state.step = stepInAddress());
  endSearch(true);
  act(() => goTo(step));
});
addEventListener("beforeunload", (event) => state.isSearching && event.preventDefault());
// What sticks to the top of the window stays below a message.
new ResizeObserver(() => document.body.style.setProperty("--message", `${byId("message").offsetHeight}px`)).observe(byId("message"));

act(async () => {
  const [words, stored] = await Promise.all([clerk.json(EMPTY.inputs, { ask: "fields" }), ownDesk()]);
  state.words = words;
  try {
    if (stored) await adopt(stored.doc);
  } finally {
    await goTo(stepInAddress());
  }
});
