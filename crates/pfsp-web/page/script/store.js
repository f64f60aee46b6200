// What the browser keeps: each tab's document, and the settings that were last used with some headings.
// A browser may refuse to, and all then still holds until the page is closed.

/** @typedef {{doc: import("./types.js").Doc, time: number}} Stored */

/** A page whose documents have another form needs another name. */
const DATABASE = "pfsp desks 1";
const TAB = "pfsp tab";
const SETTINGS = "pfsp settings ";
const MOST_DESKS = 8;

/** @type {<Value>(use: () => Value) => Value | undefined} */
function ifAllowed(use) {
  try {
    return use();
  } catch {
    return undefined;
  }
}

/** @type {<Value>(request: IDBRequest<Value>) => Promise<Value>} */
const resultOf = (request) => new Promise((resolve, reject) => Object.assign(request, { onsuccess: () => resolve(request.result), onerror: () => reject(request.error) }));

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/** @type {<Value>(mode: IDBTransactionMode, use: (desks: IDBObjectStore) => Promise<Value>) => Promise<Value>} */
async function withDesks(mode, use) {
  if (!database) {
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () => opening.result.createObjectStore("desks").createIndex("time", "time");
    database = resultOf(opening);
  }
  const transaction = (await database).transaction("desks", mode);
  const ended = new Promise((resolve, reject) => Object.assign(transaction, { oncomplete: resolve, onabort: () => reject(transaction.error) }));
  return (await Promise.all([use(transaction.objectStore("desks")), ended]))[0];
}

/** A tab that was copied from another begins with that one's document, and must not write to it. */
const inherited = ifAllowed(() => sessionStorage.getItem(TAB));
const wasReloaded = performance.getEntriesByType("navigation").some((entry) => "type" in entry && entry.type === "reload");
const tab = (wasReloaded && inherited) || `${Date.now()} ${Math.random()}`;

/**
 * Returns whether the browser has it.
 * @type {(doc: import("./types.js").Doc) => Promise<boolean>}
 */
export async function keep(doc) {
  ifAllowed(() => sessionStorage.setItem(TAB, tab));
  const isEmpty = !doc.plan && Object.values({ ...doc.inputs.files, ...doc.inputs.settings }).every((part) => !part);
  /** @type {(desks: IDBObjectStore) => Promise<boolean>} */
  const write = async (desks) => {
    if (isEmpty) desks.delete(tab);
    else desks.put({ doc, time: Date.now() }, tab);
    for (const old of (await resultOf(desks.index("time").getAllKeys())).slice(0, -MOST_DESKS)) desks.delete(old);
    return true;
  };
  return withDesks("readwrite", write).catch(() => false);
}

/** @type {() => Promise<Stored | undefined>} */
export const ownDesk = async () => (inherited ? withDesks("readonly", (desks) => resultOf(desks.get(inherited))).catch(() => undefined) : undefined);

/**
 * That of any tab.
 * @type {() => Promise<Stored | undefined>}
 */
export const lastDesk = () => withDesks("readonly", async (desks) => (await resultOf(desks.index("time").openCursor(null, "prev")))?.value).catch(() => undefined);

/** @type {() => Promise<void>} */
export async function clearStore() {
  ifAllowed(() => Object.keys(localStorage).forEach((key) => key.startsWith(SETTINGS) && localStorage.removeItem(key)));
  await withDesks("readwrite", (desks) => resultOf(desks.clear())).catch(() => undefined);
}

/** @type {(shape: string[] | null) => import("./types.js").Settings} */
export const recall = (shape) => (shape?.some(Boolean) && ifAllowed(() => JSON.parse(localStorage.getItem(SETTINGS + JSON.stringify(shape)) ?? "{}"))) || {};

/** @type {(shape: string[] | null, settings: import("./types.js").Settings) => void} */
export function remember(shape, settings) {
  const key = SETTINGS + JSON.stringify(shape);
  ifAllowed(() => (shape && Object.keys(settings).length > 0 ? localStorage.setItem(key, JSON.stringify(settings)) : localStorage.removeItem(key)));
}
