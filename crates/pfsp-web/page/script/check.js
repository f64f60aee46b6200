// The second step: how the sheet was read, the questions about it, and the settings.
import { act, button, byId, control, download, make, onClick, redraw } from "./dom.js";
import { clerk } from "./engine.js";
import { pickerOf, showForm, textOf } from "./form.js";
import { recall, remember } from "./memory.js";
import { goTo, nameFor, state } from "./state.js";
import { showTable } from "./table.js";

/** The headings of the sheet before any role was changed, under which its settings are remembered. */
let shape = /** @type {string[] | null} */ (null);
let [edition, allRows] = [0, false];

/** @type {(inputs: import("./types.js").Inputs) => Promise<import("./types.js").Checked>} */
const checkInputs = (inputs) => clerk.json(inputs, { ask: "check", allRows });

/**
 * Reads the inputs and shows them. If the engine fails on them, the ones before stay.
 * @type {(inputs: import("./types.js").Inputs, read?: import("./types.js").Checked) => Promise<void>}
 */
export async function adopt(inputs, read) {
  const checked = read ?? (await checkInputs(inputs));
  Object.assign(state, { inputs, checked });
  // What is said beside an earlier result holds for that day.
  if (checked.shop && !inputs.files.earlier) remember(shape, checked.lasting);
  showCheck(checked);
}

/**
 * Begins with a new sheet. The planner's own gets any settings that are remembered for its shape.
 * @type {(files: import("./types.js").Files, settings?: import("./types.js").Settings, isOwn?: boolean) => Promise<void>}
 */
export async function openSheet(files, settings = {}, isOwn = true) {
  allRows = false;
  const fresh = await checkInputs({ files: { sheet: files.sheet }, settings: {} });
  // A file that is no table and no shop must not take the place of the planner's work.
  if (!fresh.shop && !fresh.table && fresh.questions.every(({ remedies }) => remedies.length === 0)) throw new Error(fresh.questions[0].text);
  [shape, edition] = [isOwn ? fresh.shape : null, edition + 1];
  // An earlier result keeps its own start.
  const known = Object.entries(recall(shape)).filter(([setting]) => !(files.earlier && setting === "start") && !settings[setting]);
  byId("remembered").hidden = known.length === 0;
  const all = { ...Object.fromEntries(known), ...settings };
  const isSheetAlone = Object.keys({ ...files, ...all }).length === 1;
  await adopt({ files, settings: all }, isSheetAlone ? fresh : undefined);
}

/** @type {import("./types.js").Change} */
const change = async (edit) => adopt({ ...state.inputs, settings: await clerk.json(state.inputs, { ask: "change", ...edit }) });

/** @type {(remedy: import("./types.js").Remedy) => HTMLElement} */
function drawRemedy({ text, setting, label, value }) {
  if (value !== null) return button(text, () => change({ setting, values: [value] }));
  const chooser = { setups: "changeovers-file", replan: "file" }[setting];
  if (chooser) return make("button", { onclick: () => byId(chooser).click() }, `Choose the ${label.toLowerCase()}`);
  const field = make("input", { type: pickerOf(setting) ?? "text", required: true, ariaLabel: label, placeholder: label });
  const form = make("form", {}, field, make("button", {}, text));
  form.onsubmit = (event) => {
    event.preventDefault();
    act(() => change({ setting, values: [textOf(field)] }));
  };
  return form;
}

/** @type {(setting: string, value: string) => Promise<void>} */
function takeBack(setting, value) {
  const { files, settings } = state.inputs;
  edition += 1;
  return adopt({ files, settings: { ...settings, [setting]: settings[setting]?.filter((other) => other !== value) } });
}

/** @type {([part, file]: [string, import("./types.js").Upload | undefined]) => HTMLElement[]} */
function drawFile([part, file]) {
  if (!file) return [];
  if (part === "sheet") return [make("span", {}, file.name)];
  const remove = () => {
    const settings = part === "earlier" ? { ...state.inputs.settings, at: [], done: [], passed: [], remaining: [], followed: [] } : state.inputs.settings;
    return adopt({ settings, files: { ...state.inputs.files, [part]: undefined } });
  };
  return [make("span", {}, `${part === "earlier" ? "After" : "Changeovers:"} ${file.name}`, button("×", remove, `Remove ${file.name}`))];
}

/** @type {(checked: import("./types.js").Checked) => void} */
function showCheck(checked) {
  const { shop, questions } = checked;
  const files = Object.entries(state.inputs.files);
  redraw("files", files.map(([part, file]) => [part, file?.name]), () => files.flatMap(drawFile));
  redraw("questions", [questions, checked.hasCalendar], () => questions.map(({ text, remedies }) => make("li", {}, make("p", {}, text), make("div", {}, ...remedies.map(drawRemedy)))));
  redraw("summary", shop?.summary ?? [], () => (shop?.summary ?? []).map((line) => make("li", {}, line)));
  const answers = Object.entries(state.inputs.settings).flatMap(([setting, values]) => (values ?? []).map((value) => [setting, value, `${state.labels[setting]}: ${value}`]));
  redraw("answers", answers, () => answers.map(([setting, value, text]) => make("li", {}, text, button("×", () => takeBack(setting, value), `Take back ${text}`))));
  showTable(checked, change);
  showForm(checked, edition, change);
  byId("no-answers").hidden = answers.length > 0;
  byId("understood").hidden = !shop;
  byId("check").classList.toggle("blocked", !shop);
  byId("readiness").textContent = shop ? `${shop.jobs.length} jobs on ${shop.line.length - 1} machines` : "First settle the question in red";
  control("save-settings").disabled = !shop;
  goTo("check");
}

onClick("all-rows", () => {
  allRows = true;
  return adopt(state.inputs);
});
onClick("save-settings", async () => download({ name: nameFor(state.inputs, "settings.json"), bytes: await clerk.bytes(state.inputs, { ask: "settingsFile" }) }));
onClick("forget", () => {
  remember(shape, {});
  return openSheet(state.inputs.files);
});
