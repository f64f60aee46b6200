// The first step: files, pasted cells, the template and the example.
import { adopt, openSheet } from "./check.js";
import { act, byId, control, download, onClick } from "./dom.js";
import { clerk } from "./engine.js";
import { currentPlan, frame, planFile } from "./plan.js";
import { solve } from "./search.js";
import { state } from "./state.js";
import { MOST_MEGABYTES } from "./types.js";

/**
 * A result that waits for today's sheet.
 * @type {import("./types.js").Upload | undefined}
 */
let awaiting;

/** @type {(result: import("./types.js").Upload | undefined) => void} */
function holdResult(result) {
  awaiting = result;
  byId("awaiting").hidden = !result;
  byId("awaiting-text").textContent = `To plan again after ${result?.name}, now give today's sheet.`;
}

/** @type {(sheet: import("./types.js").Upload) => Promise<void>} */
async function begin(sheet) {
  // A sheet that is dropped on a second day's check is that day's sheet, corrected.
  const { files, settings } = state.inputs;
  if (!awaiting && files.earlier && !byId("check").hidden) await openSheet({ ...files, sheet }, { ...settings, role: undefined });
  else await openSheet({ sheet, earlier: awaiting });
  holdResult(undefined);
}

/** @type {(file: File) => Promise<import("./types.js").Upload>} */
async function load(file) {
  if (file.size > MOST_MEGABYTES * 2 ** 20) throw new Error(`${file.name} is too large. A file can have ${MOST_MEGABYTES} MB.`);
  const bytes = await file.arrayBuffer().catch((cause) => Promise.reject(new Error(`${file.name} could not be read. Is it a folder?`, { cause })));
  return { name: file.name, bytes: new Uint8Array(bytes) };
}

/** @type {(file: import("./types.js").Upload) => Promise<{kind: string, settings: import("./types.js").Settings}>} */
const sort = (file) => clerk.json({ files: { sheet: file }, settings: state.inputs.settings }, { ask: "sort" });

/**
 * A sheet, a result and settings can come together, or one after another.
 * @type {(files: File[]) => Promise<void>}
 */
async function receive(files) {
  /** @type {Record<string, import("./types.js").Upload | undefined>} */
  const given = {};
  for (const file of files) {
    const upload = await load(file);
    const { kind } = await sort(upload);
    if (given[kind]) throw new Error(`Give one ${kind === "settings" ? "file of settings" : kind} at a time. Changeovers can be added in the next step.`);
    given[kind] = upload;
  }
  if (given.result && !given.sheet && byId("start").hidden) await openSheet({ ...state.inputs.files, earlier: given.result }, state.checked?.shop?.again ?? state.inputs.settings);
  else if (given.result) holdResult(given.result);
  if (given.sheet) await begin(given.sheet);
  if (given.settings && !state.checked) throw new Error(`${given.settings.name} holds settings. Give the sheet first, or both together.`);
  if (given.settings) await adopt({ ...state.inputs, settings: (await sort(given.settings)).settings });
}

/** @type {(text: string) => void} */
const receiveCells = (text) => act(() => (text.trim() ? begin({ name: "cells.tsv", bytes: new TextEncoder().encode(text) }) : byId("paste").focus()));

/**
 * The template, for a week that begins next Monday. In working time, its due dates move with another start.
 * @type {(name: string) => Promise<import("./types.js").Upload>}
 */
async function template(name) {
  const monday = new Date();
  monday.setDate(monday.getDate() + 7 - ((monday.getDay() + 6) % 7));
  const day = [monday.getFullYear(), monday.getMonth() + 1, monday.getDate()].map((it) => String(it).padStart(2, "0")).join("-");
  const settings = { timing: ["working"], start: [`${day} 08:00`], hours: ["Mon-Fri 08:00-12:00,12:30-16:00"] };
  return { name, bytes: await clerk.bytes({ files: {}, settings }, { ask: "template" }) };
}

/** @type {(id: string, use: (files: File[]) => Promise<void>) => void} */
function onFiles(id, use) {
  byId(id).addEventListener("change", () => {
    const files = [...(control(id).files ?? [])];
    // So that the same file, once corrected, can be chosen again.
    control(id).value = "";
    if (files.length > 0) act(() => use(files));
  });
}

/** @type {(target: Document | null) => void} */
function acceptDrops(target) {
  target?.addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.add("dragging");
  });
  target?.addEventListener("dragleave", () => document.body.classList.remove("dragging"));
  target?.addEventListener("drop", (event) => {
    const files = [...(event.dataTransfer?.files ?? [])];
    document.body.classList.remove("dragging");
    if (files.length === 0) return;
    event.preventDefault();
    act(() => receive(files));
  });
}

acceptDrops(document);
frame.addEventListener("load", () => acceptDrops(frame.contentDocument));
onFiles("file", receive);
onFiles("changeovers-file", async ([file]) => adopt({ ...state.inputs, files: { ...state.inputs.files, changeovers: await load(file) } }));
for (const [id, chooser] of Object.entries({ choose: "file", "add-earlier": "file", "add-changeovers": "changeovers-file" })) {
  byId(id).addEventListener("click", () => byId(chooser).click());
}
document.addEventListener("paste", ({ clipboardData, target }) => {
  if (!byId("start").hidden && target !== byId("paste")) receiveCells(clipboardData?.getData("text/plain") ?? "");
});
byId("read-pasted").addEventListener("click", () => receiveCells(control("paste").value));
onClick("template", () => template("plan.xlsx").then(download));
onClick("example", async () => {
  await openSheet({ sheet: await template("example.xlsx") }, {}, false);
  await solve();
});
onClick("reuse", () => awaiting && begin(awaiting));
onClick("drop-earlier", () => holdResult(undefined));
onClick("again-from", async () => openSheet({ ...currentPlan().inputs.files, earlier: await planFile("result") }, currentPlan().shop.again));
