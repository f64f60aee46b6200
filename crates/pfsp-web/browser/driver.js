// The page in headless Chromium, opened from disk. PAGE names its file, PFSP the command, and CHROMIUM the browser.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {{name: string, text: string | Buffer}} Given */

const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
export const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"] });
export const folder = mkdtempSync(join(tmpdir(), "pfsp-page-"));

/** @type {(...words: string[]) => string} */
export const pfsp = (...words) => execFileSync(process.env.PFSP ?? "pfsp", words, { cwd: folder, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 30 });

/** @type {() => Promise<void>} */
export async function finish() {
  await browser.close();
  rmSync(folder, { recursive: true });
}

/**
 * `faults` gathers every uncaught error, breach of the page's policy, and request that leaves the page.
 * @type {(options?: import("playwright-core").BrowserContextOptions, prepare?: () => void) => Promise<{page: Page, faults: string[]}>}
 */
export async function visit(options = {}, prepare = () => {}) {
  const context = await browser.newContext({ viewport: { width: 1300, height: 900 }, ...options });
  const [page, address] = [await context.newPage(), pathToFileURL(process.env.PAGE ?? "").href];
  /** @type {string[]} */
  const faults = [];
  context.on("request", (request) => request.url() === address || /^(blob|data):/.test(request.url()) || faults.push(request.url()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.addInitScript(prepare);
  await page.goto(address);
  return { page, faults };
}

/** @type {(page: Page) => Promise<unknown>} */
export const settled = (page) => page.waitForSelector("body:not(.busy)", { timeout: 300_000 });

/** @type {(page: Page, selector: string) => Promise<unknown>} */
export const press = (page, selector) => page.click(selector).then(() => settled(page));

/** @type {(page: Page, ...files: Given[]) => Promise<unknown>} */
export async function give(page, ...files) {
  await page.setInputFiles("#file", files.map(({ name, text }) => ({ name, mimeType: "", buffer: Buffer.from(text) })));
  return settled(page);
}

/** @type {(name: string) => Given} */
export const onDisk = (name) => ({ name, text: readFileSync(join(folder, name)) });

/** @type {(page: Page, fields: Record<string, string>) => Promise<void>} */
export async function fill(page, fields) {
  await page.locator("details").evaluate((details) => details.setAttribute("open", ""));
  for (const [setting, value] of Object.entries(fields)) {
    await page.fill(`#set-${setting}`, value);
    await page.locator(`#set-${setting}`).blur();
    await settled(page);
  }
}

/**
 * Saves what a button downloads under this name.
 * @type {(page: Page, selector: string, name: string) => Promise<Given>}
 */
export async function save(page, selector, name) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, selector)]);
  await download.saveAs(join(folder, name));
  return onDisk(name);
}

/** @type {(file: Given) => any} */
export const parsed = ({ text }) => JSON.parse(text.toString());

/**
 * One of Taillard's instances, as a sheet.
 * @type {(name: string) => Given}
 */
export function benchmark(name) {
  /** @type {number[][]} */
  const times = JSON.parse(pfsp("solve", name, "--iterations", "1", "--format", "json")).instance.times;
  const rows = [["Job", ...times[0].map((_, machine) => `M${machine + 1}`)], ...times.map((row, job) => [`J${job + 1}`, ...row])];
  writeFileSync(join(folder, `${name}.csv`), rows.map((row) => row.join(",")).join("\n"));
  return onDisk(`${name}.csv`);
}
