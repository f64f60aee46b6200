// Settings that the browser keeps for the next sheet with the same headings. A browser may refuse to.

/** @type {(shape: string[]) => string} */
const keyOf = (shape) => `pfsp settings ${JSON.stringify(shape)}`;

/** @type {(shape: string[] | null) => import("./types.js").Settings} */
export function recall(shape) {
  try {
    return shape?.some(Boolean) ? JSON.parse(localStorage.getItem(keyOf(shape)) ?? "{}") : {};
  } catch {
    return {};
  }
}

/** @type {(shape: string[] | null, settings: import("./types.js").Settings) => void} */
export function remember(shape, settings) {
  try {
    if (shape && Object.keys(settings).length > 0) localStorage.setItem(keyOf(shape), JSON.stringify(settings));
    else if (shape) localStorage.removeItem(keyOf(shape));
  } catch {
    // They still hold until the page is closed.
  }
}
