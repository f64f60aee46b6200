// The second step: how the sheet was read, the questions about it, and the settings.
import { nameFor, read, state } from "./document.js";
import { act, button, byId, control, counted, download, make, onClick, redraw } from "./dom.js";
import { clerk } from "./engine.js";
import { enter, entriesOf, forgetKept, keyOf, takeBack, worded } from "./entries.js";
import { showForm } from "./form.js";
import { removeFile } from "./intake.js";
import { showQuestions } from "./questions.js";
import { showTable } from "./table.js";

/** @type {[import("./types.js").Part, string][]} */
const PARTS = [["sheet", ""], ["changeovers", "Changeovers: "], ["earlier", "After "]];

/**
 * The document's files, each with a button that removes it.
 * @type {(id: string) => void}
 */
export function showFiles(id) {
  const files = PARTS.flatMap(([part, words]) => (state.doc.inputs.files[part] ? [{ part, words, name: state.doc.inputs.files[part].name }] : []));
  redraw(id, files, () => files.map(({ part, words, name }) => make("span", { className: part }, make("bdi", {}, words + name), button("×", () => removeFile(part), `Remove ${name}`))));
}

/** @type {() => void} */
function showEntries() {
  const { inputs, origins, kept } = state.doc;
  const entries = entriesOf(inputs.settings);
  /** @type {(entry: import("./types.js").Entry) => HTMLElement} */
  const drawEntry = (entry) => {
    const file = origins[keyOf(entry)];
    const item = make("li", {}, make("span", {}, worded(entry), make("small", {}, file ? ` from ${file}` : "")), button("×", () => takeBack([entry]), `Take back ${worded(entry)}`));
    Object.assign(item.dataset, entry);
    return item;
  };
  redraw("answers", [entries, origins], () => entries.map(drawEntry));
  byId("no-answers").hidden = entries.length > 0;
  byId("remembered").hidden = entriesOf(kept).length === 0;
  byId("remembered-text").textContent = `This sheet has taken over ${counted(entriesOf(kept).length, "setting")} from the one before${kept.start ? `, with the start on ${kept.start}` : ""}.`;
}

/** @type {(checked: import("./types.js").Checked) => void} */
export function showCheck(checked) {
  const { shop } = checked;
  showFiles("files");
  showQuestions(checked);
  showTable(checked);
  showForm(checked);
  showEntries();
  redraw("summary", shop?.summary ?? [], () => (shop?.summary ?? []).map((line) => make("li", {}, line)));
  byId("understood").hidden = !shop;
  byId("check").classList.toggle("blocked", obstacle() !== undefined);
  byId("check").classList.toggle("asking", !shop);
  byId("readiness").textContent = !shop ? "First settle the question in red" : obstacle() ? "First correct the field in red" : shop.size;
  control("save-settings").disabled = !shop;
}

/**
 * What keeps a plan from being made: a question, or a field in red that the planner can get at.
 * @type {() => HTMLElement | undefined}
 */
export function obstacle() {
  const refused = /** @type {NodeListOf<HTMLElement>} */ (byId("check").querySelectorAll("[aria-invalid=true]:enabled"));
  return state.checked?.shop ? [...refused].find((field) => !field.closest(".card[hidden]")) : byId("questions");
}

onClick("all-rows", async () => {
  state.showsAllRows = true;
  state.checked = await read(state.doc.inputs);
  await state.show();
});
onClick("save-settings", async () => download({ name: nameFor(state.doc.inputs, "settings.json"), bytes: await clerk.bytes(state.doc.inputs, { ask: "settingsFile" }) }));
onClick("forget", forgetKept);
byId("other-setting").addEventListener("change", () => act(state.show));
byId("other").addEventListener("submit", (event) => {
  event.preventDefault();
  act(() => enter({ setting: control("other-setting").value, value: control("other-value").value.trim() }).then(() => (control("other-value").value = "")));
});
