// The first step, and the ways in which a file can come: chosen, dropped or pasted.
import { showFiles } from "./check.js";
import { commit, EMPTY, state } from "./document.js";
import { act, byId, control, counted, download, onClick } from "./dom.js";
import { clerk } from "./engine.js";
import { entriesOf } from "./entries.js";
import { receive } from "./intake.js";
import { solve } from "./search.js";
import { lastDesk } from "./store.js";
import { MOST_MEGABYTES } from "./types.js";

/** @type {() => Promise<void>} */
export async function showStart() {
  const { inputs, plan } = state.doc;
  const count = entriesOf(inputs.settings).length;
  const isEmpty = !plan && count === 0 && !Object.values(inputs.files).some(Boolean);
  showFiles("desk-files");
  byId("desk").hidden = isEmpty;
  const stays = inputs.files.earlier ? "Give today's sheet, to plan again after the earlier plan." : "A new sheet replaces only the orders.";
  byId("desk-text").textContent = `${stays} ${count > 0 ? `You have entered ${counted(count, "setting")}.` : ""}`;
  const last = isEmpty ? await lastDesk() : undefined;
  const { sheet, earlier } = last?.doc.inputs.files ?? {};
  byId("last-desk").hidden = !last;
  if (last) byId("last-desk-text").textContent = `You last worked on ${(sheet ?? earlier)?.name ?? "some settings"}, on ${new Date(last.time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" })}.`;
}

/** @type {(file: File) => Promise<import("./types.js").Upload>} */
async function load(file) {
  if (file.size > MOST_MEGABYTES * 2 ** 20) throw new Error(`${file.name} is too large. A file can have ${MOST_MEGABYTES} MB.`);
  const bytes = await file.arrayBuffer().catch((cause) => Promise.reject(new Error(`${file.name} could not be read. Is it a folder?`, { cause })));
  return { name: file.name, bytes: new Uint8Array(bytes) };
}

/** @type {(files: File[], part?: "changeovers") => void} */
const receiveFiles = (files, part) => act(async () => receive(await Promise.all(files.map(load)), part));

/** @type {(text: string) => void} */
const receiveCells = (text) => act(() => (text.trim() ? receive([{ name: "cells.tsv", bytes: new TextEncoder().encode(text) }]) : byId("paste").focus()));

/**
 * The template, for a week that begins next Monday. It leaves the timing open, so that its due dates move
 * with another start, and pfsp asks once the timing matters.
 * @type {(name: string) => Promise<import("./types.js").Upload>}
 */
async function template(name) {
  const monday = new Date();
  monday.setDate(monday.getDate() + 7 - ((monday.getDay() + 6) % 7));
  const day = [monday.getFullYear(), monday.getMonth() + 1, monday.getDate()].map((part) => String(part).padStart(2, "0")).join("-");
  const settings = { start: [`${day} 08:00`], hours: ["Mon-Fri 08:00-12:00,12:30-16:00"] };
  return { name, bytes: await clerk.bytes({ files: {}, settings }, { ask: "template" }) };
}

/** @type {() => Promise<void>} */
async function planExample() {
  await commit({ ...EMPTY, inputs: { files: { sheet: await template("example.xlsx") }, settings: {} } }, { what: "opening the example", step: "check" });
  await solve();
}

/** @type {(id: string, part?: "changeovers") => void} */
function onFiles(id, part) {
  byId(id).addEventListener("change", () => {
    const files = [...(control(id).files ?? [])];
    // So that the same file, once corrected, can be chosen again.
    control(id).value = "";
    if (files.length > 0) receiveFiles(files, part);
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
    receiveFiles(files);
  });
}

acceptDrops(document);
byId("framing").addEventListener("framed", (event) => acceptDrops(/** @type {CustomEvent<Document>} */ (event).detail));
onFiles("file");
onFiles("changeovers-file", "changeovers");
for (const [id, chooser] of Object.entries({ choose: "file", "other-sheet": "file", "add-earlier": "file", "add-changeovers": "changeovers-file" })) {
  byId(id).addEventListener("click", () => byId(chooser).click());
}
document.addEventListener("paste", ({ clipboardData, target }) => {
  const text = clipboardData?.getData("text/plain") ?? "";
  // Cells that are pasted again are the same ones, corrected.
  if (target === byId("paste") && text.trim().includes("\n")) control("paste").value = "";
  else if (!(target instanceof Element && target.matches("input, textarea")) && (state.step === "start" || /\t.*\n/.test(text))) receiveCells(text);
});
byId("read-pasted").addEventListener("click", () => receiveCells(control("paste").value));
onClick("template", () => template("plan.xlsx").then(download));
byId("example").addEventListener("click", ({ detail }) => detail < 2 && act(planExample));
onClick("afresh", () => commit(EMPTY, { what: "starting afresh" }));
onClick("resume", async () => commit((await lastDesk())?.doc ?? EMPTY, { what: "opening your last work", step: "plan" }));
