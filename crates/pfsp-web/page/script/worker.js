// A worker: the engine, and a desk with the last inputs. The engine's own script stands before this.

/** @typedef {{add(part: string, name: string, bytes: Uint8Array): void, free(): void}} Desk */
/** @type {{initSync(from: {module: WebAssembly.Module}): void, Desk: new (settings: string) => Desk, answer(desk: Desk, request: string): Uint8Array<ArrayBuffer>}} */
// @ts-expect-error The engine's script declares it.
const bound = wasm_bindgen;

/** @type {(message: import("./types.js").FromWorker) => void} */
const tell = (message) => postMessage(message);
/** @type {Desk | undefined} */
let desk;
let isPanic = false;

/** @type {(message: import("./types.js").ToWorker) => void} */
function obey({ module, inputs, request }) {
  if (module) bound.initSync({ module });
  if (inputs) {
    desk?.free();
    desk = new bound.Desk(JSON.stringify(inputs.settings));
    for (const [part, file] of Object.entries(inputs.files)) if (file) desk.add(part, file.name, file.bytes);
  }
  if (request && desk) tell({ bytes: bound.answer(desk, JSON.stringify(request)) });
}

Object.assign(globalThis, { postProgress: (/** @type {string} */ progress) => tell({ progress }), notePanic: () => (isPanic = true) });
addEventListener("message", ({ data }) => {
  try {
    obey(data);
  } catch (error) {
    tell(typeof error === "string" ? { refusal: error } : { failure: String(error), isPanic });
  }
});
