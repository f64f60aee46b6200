// What the tests of the document do to the page, and read from it.
import assert from "node:assert/strict";
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";

import { folder, onDisk, parsed, pfsp, press, save, settled, visit } from "./driver.js";

/** @typedef {import("./driver.js").Page} Page */
/** @typedef {import("./driver.js").Given} Given */

export const HOURS = "Mon-Fri 08:00-12:00,12:30-16:00";
export const MONDAY = /```csv\n([^`]*)```/.exec(readFileSync(new URL("../../../docs/tutorial.md", import.meta.url), "utf8"))?.[1] ?? "";

/** @type {(name: string, ...rows: string[]) => Given} */
export const sheet = (name, ...rows) => ({ name, text: `${rows.join("\n")}\n` });

/** @type {(name: string, ...flags: string[]) => Given} */
export function workbook(name, ...flags) {
  rmSync(join(folder, name), { force: true });
  pfsp("template", name, ...flags);
  return onDisk(name);
}

/**
 * A page that is closed after the test, which fails if the page had any fault.
 * @type {(context: import("node:test").TestContext, ...how: Parameters<typeof visit>) => Promise<Page>}
 */
export async function open(context, ...how) {
  const { page, faults } = await visit(...how);
  context.after(() => page.context().close().then(() => assert.deepEqual(faults, [])));
  await settled(page);
  return page;
}

/** @type {(page: Page, ...files: Given[]) => Promise<unknown>} */
export async function drop(page, ...files) {
  const dataTransfer = await page.evaluateHandle((all) => {
    const transfer = new DataTransfer();
    for (const { name, bytes } of all) transfer.items.add(new File([new Uint8Array(bytes)], name));
    return transfer;
  }, files.map(({ name, text }) => ({ name, bytes: [...Buffer.from(text)] })));
  await page.dispatchEvent("main", "drop", { dataTransfer });
  return settled(page);
}

/** @type {(page: Page, selector: string, label: string) => Promise<unknown>} */
export const pick = (page, selector, label) => page.selectOption(selector, { label }).then(() => settled(page));

/** @type {(page: Page) => Promise<unknown>} */
export const reload = (page) => page.reload().then(() => settled(page));

/** @type {(page: Page, way: "back" | "forward") => Promise<unknown>} */
export async function travel(page, way) {
  await page.evaluate((own) => new Promise((resolve) => {
    addEventListener("popstate", () => resolve(null), { once: true });
    history[own]();
  }), way);
  return settled(page);
}

/** @type {(page: Page, list?: "answers" | "offers") => Promise<string[]>} */
export const entries = (page, list = "answers") => page.$$eval(`#${list} li`, (all) => all.map(({ dataset }) => `${dataset.setting}=${dataset.value}`));

/** @type {(page: Page) => Promise<string | undefined>} */
export const step = (page) => page.$eval("main > section:not([hidden])", ({ id }) => id);

/** @type {(page: Page) => import("playwright-core").FrameLocator} */
export const report = (page) => page.frameLocator("#report");

/** @type {(page: Page, name?: string) => Promise<any>} */
export const result = async (page, name = "result.json") => parsed(await save(page, "#get-result", name));

/** @type {(page: Page, name?: string) => Promise<any>} */
export const planned = (page, name) => press(page, "#solve").then(() => result(page, name));
