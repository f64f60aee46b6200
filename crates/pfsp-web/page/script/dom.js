// Making and finding elements. A user's text enters the page only as a text node or an attribute.

/** @type {(id: string) => HTMLElement} */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @type {(id: string) => HTMLInputElement} */
export const control = (id) => /** @type {HTMLInputElement} */ (byId(id));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]> & {spoken?: string}} properties `spoken` is its name for a screen reader.
 * @param {(Node | string)[]} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, { spoken, ...properties }, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  if (spoken) element.setAttribute("aria-label", spoken);
  element.append(...children);
  return element;
}

/** @type {(error: unknown) => string} */
export const causeOf = (error) => (error instanceof Error ? error.message : String(error));

/** @type {(error: unknown) => void} */
export function complain(error) {
  byId("message").hidden = false;
  byId("message-text").textContent = causeOf(error);
}

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

/** @type {Promise<unknown>} */
let pending = Promise.resolve();
let waiting = 0;

/**
 * Does what the user asked for, after all that was asked for before. A failure becomes a message.
 * @type {(action: () => unknown) => void}
 */
export function act(action) {
  if (waiting++ === 0) byId("message").hidden = true;
  document.body.classList.add("busy");
  pending = pending.then(action).catch(complain).finally(() => document.body.classList.toggle("busy", --waiting > 0));
}

/** @type {(id: string, action: () => unknown) => void} */
export const onClick = (id, action) => byId(id).addEventListener("click", () => act(action));

/** @type {(text: string, action: () => unknown, spoken?: string) => HTMLButtonElement} */
export const button = (text, action, spoken) => make("button", { type: "button", spoken, onclick: () => act(action) }, text);

/** @type {(file: import("./types.js").Upload) => void} */
export function download({ name, bytes }) {
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @type {Map<string, string>} */
const drawn = new Map();

/**
 * Draws a part anew only if what it shows has changed, so that a click or the focus in it is not lost.
 * @type {(id: string, shown: unknown, draw: () => Node[]) => void}
 */
export function redraw(id, shown, draw) {
  const [part, key] = [byId(id), JSON.stringify(shown)];
  if (drawn.get(id) === key) return;
  drawn.set(id, key);
  const focused = part.contains(document.activeElement) ? document.activeElement : null;
  part.replaceChildren(...draw());
  if (focused) (document.getElementById(focused.id) ?? part.querySelector("button") ?? part.closest("section")?.querySelector("h1"))?.focus({ preventScroll: true });
}
