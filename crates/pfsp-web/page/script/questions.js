// The questions about a sheet, each with the buttons that settle it; and the settings that are offered.
import { state } from "./document.js";
import { act, button, byId, make, redraw } from "./dom.js";
import { dropOffers, enter, takeBack, takeOffers, worded } from "./entries.js";
import { dayPicker } from "./fields.js";
import { removeFile } from "./intake.js";

/**
 * For a value that only the planner knows. While one is typed, the question's other buttons would drop it, and so are off.
 * @type {(remedy: import("./types.js").Remedy) => HTMLElement}
 */
function drawAsking({ setting, label }) {
  const isMoment = setting === "start" || (setting === "at" && state.checked?.hasCalendar);
  const field = make("input", { required: true, autocomplete: "off", placeholder: isMoment ? "2027-01-08 09:00" : "" });
  const form = make("form", {}, make("label", {}, `${label} `, field), make("button", { className: "primary" }, "Use this"), ...(isMoment ? dayPicker(field) : []));
  field.oninput = () => form.parentElement?.querySelectorAll(":scope > button").forEach((other) => other.toggleAttribute("disabled", field.value !== ""));
  form.onsubmit = (event) => {
    event.preventDefault();
    act(() => enter({ setting, value: field.value.trim() }));
  };
  return form;
}

/** @type {(remedy: import("./types.js").Remedy) => HTMLElement} */
function drawRemedy(remedy) {
  const { text, setting, value } = remedy;
  if (value !== null) return button(text, () => enter({ setting, value }));
  const [chooser, words] = { setups: ["changeovers-file", "Choose the changeovers"], replan: ["file", "Choose the earlier plan"] }[setting] ?? [];
  return chooser ? make("button", { onclick: () => byId(chooser).click() }, words) : drawAsking(remedy);
}

/** @type {(question: import("./types.js").Question) => HTMLElement} */
function drawQuestion({ text, remedies, entry, files = [] }) {
  const others = [
    ...(entry ? [button(`Take back “${worded(entry)}”`, () => takeBack([entry]))] : []),
    ...files.map((part) => button(`Plan without ${part === "earlier" ? "the earlier plan" : "the file of changeovers"}`, () => removeFile(part))),
  ];
  return make("li", {}, make("p", {}, text), make("div", {}, ...remedies.map(drawRemedy), ...others));
}

/** @type {(checked: import("./types.js").Checked) => void} */
export function showQuestions({ questions, hasCalendar }) {
  const { offers } = state.doc;
  redraw("questions", [questions, hasCalendar], () => questions.map(drawQuestion));
  byId("offered").hidden = offers.length === 0;
  byId("take-offers").hidden = offers.length < 2;
  /** @type {(offer: import("./types.js").Offer) => HTMLElement} */
  const drawOffer = (offer) => {
    const item = make("li", {}, make("span", {}, make("strong", {}, worded(offer)), " ", make("small", {}, offer.why)), button("Use it", () => enter(offer), `Use ${worded(offer)}`));
    Object.assign(item.dataset, { setting: offer.setting, value: offer.value });
    return item;
  };
  redraw("offers", offers, () => offers.map(drawOffer));
}

byId("take-offers").addEventListener("click", () => act(takeOffers));
byId("drop-offers").addEventListener("click", () => act(dropOffers));
