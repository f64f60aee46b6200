// The engine, in workers.
import { byId } from "./dom.js";

/** @type {() => Promise<WebAssembly.Module>} */
async function compile() {
  try {
    const text = atob(byId("module").textContent ?? "");
    const packed = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
    const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    return await WebAssembly.compile(await new Response(stream).arrayBuffer());
  } catch (cause) {
    throw new Error("This browser cannot run pfsp. Open the page in a newer one.", { cause });
  }
}

const compiled = compile();
const workerScript = URL.createObjectURL(new Blob([byId("worker").textContent ?? ""], { type: "text/javascript" }));
const NO_MEMORY = "perhaps for lack of memory";
const PANIC = "because a file is damaged or because of a fault of its own. A workbook may be read once it has been saved again";

/** A worker that takes one request at a time. After a failure, the next request starts a new one. */
export class Engine {
  /** @type {Worker | undefined} */
  #worker;
  /** @type {import("./types.js").Inputs | undefined} */
  #inputs;
  #isClosed = false;

  /** @type {(inputs: import("./types.js").Inputs, request: import("./types.js").Request, onProgress?: (findings: import("./types.js").Findings) => void) => Promise<Uint8Array<ArrayBuffer>>} */
  bytes = async (inputs, request, onProgress) => {
    const module = await compiled;
    return new Promise((resolve, reject) => {
      if (this.#isClosed) return;
      const isNew = !this.#worker;
      const worker = (this.#worker ??= new Worker(workerScript));
      /** @type {(cause: unknown, isPanic?: boolean) => void} */
      const fail = (cause, isPanic) => {
        worker.terminate();
        this.#worker = undefined;
        reject(new Error(`pfsp could not finish that, ${isPanic ? PANIC : NO_MEMORY}. Your files, settings and plans are kept.`, { cause }));
      };
      worker.onerror = (event) => fail(event);
      worker.onmessage = (/** @type {MessageEvent<import("./types.js").FromWorker>} */ { data }) => {
        if ("progress" in data) onProgress?.(JSON.parse(data.progress));
        else if ("bytes" in data) resolve(data.bytes);
        else if ("refusal" in data) reject(new Error(data.refusal));
        else fail(data.failure, data.isPanic);
      };
      worker.postMessage({ request, ...(isNew && { module }), ...((isNew || inputs !== this.#inputs) && { inputs }) });
      this.#inputs = inputs;
    });
  };

  /** @type {(...all: Parameters<Engine["bytes"]>) => Promise<any>} */
  json = async (...all) => JSON.parse(new TextDecoder().decode(await this.bytes(...all)));

  /**
   * Ends it at once. A request under way gets no answer.
   * @returns {void}
   */
  close() {
    this.#isClosed = true;
    this.#worker?.terminate();
  }
}

/** For all but the search. Only actions use it, so it has one request at a time. */
export const clerk = new Engine();
