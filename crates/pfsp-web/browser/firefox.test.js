// The tutorial's days in Firefox, which FIREFOX names. Playwright drives only a Firefox of its own, so this uses Puppeteer.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";

import { launch } from "puppeteer-core";

import { HOURS, MONDAY, workbook } from "./desk.js";
import { finish, folder, onDisk, parsed, pfsp } from "./driver.js";

const downloads = join(folder, "downloads");
const values = ({ front }) => front.map((point) => [point.makespan, point.weighted_tardiness]);
const command = (...words) => values(JSON.parse(pfsp("solve", ...words, "--format", "json")));

after(finish);

test("the tutorial's days give the command's plans in Firefox, with every download", async (context) => {
  mkdirSync(downloads);
  const executablePath = execFileSync("which", [process.env.FIREFOX ?? "firefox-esr"], { encoding: "utf8" }).trim();
  const extraPrefsFirefox = { "browser.download.folderList": 2, "browser.download.dir": downloads, "browser.download.alwaysOpenPanel": false };
  const firefox = await launch({ browser: "firefox", executablePath, extraPrefsFirefox, defaultViewport: { width: 1280, height: 900 } });
  context.after(() => firefox.close());
  const [page, faults] = [await firefox.newPage(), []];
  page.on("pageerror", (error) => faults.push(error.message));

  const settled = () => page.waitForSelector("body:not(.busy)", { timeout: 120_000 });
  const press = (id) => page.$eval(`#${id}`, (button) => button.click()).then(settled);
  async function give(...names) {
    await page.$eval("#file", (field) => {
      window.hasFiles = new Promise((resolve) => field.addEventListener("change", () => resolve(true), { once: true }));
    });
    await (await page.$("#file")).uploadFile(...names.map((name) => join(folder, name)));
    await page.evaluate(() => window.hasFiles);
    await settled();
  }
  async function type(fields) {
    await page.$eval("details", (details) => details.setAttribute("open", ""));
    for (const [id, text] of Object.entries(fields)) {
      await page.$eval(`#set-${id}`, (field) => [field.focus(), field.select()]);
      await page.keyboard.type(text);
      await page.keyboard.press("Enter");
      await settled();
    }
  }
  async function download(name, start) {
    await start();
    for (let tries = 0; tries < 200 && !existsSync(join(folder, name)); tries++) {
      const [file, ...others] = readdirSync(downloads);
      if (file && others.length === 0 && !file.endsWith(".part") && statSync(join(downloads, file)).size > 0) renameSync(join(downloads, file), join(folder, name));
      await sleep(100);
    }
    return onDisk(name);
  }
  const result = async (name) => values(parsed(await download(name, () => press("get-result"))));

  await page.goto(pathToFileURL(process.env.PAGE).href);
  await settled();
  assert.equal((await download("template.xlsx", () => press("template"))).text.subarray(0, 2).toString(), "PK");
  workbook("plan.xlsx", "--start", "2027-01-08 09:00", "--hours", HOURS, "--hours", "Paint=Mon-Fri 08:00-15:00");
  await give("plan.xlsx");
  await type({ iterations: "500" });
  await press("solve");
  assert.deepEqual(await result("friday.json"), command("plan.xlsx", "--prove"));
  assert.equal((await download("floor.xlsx", () => press("get-workbook"))).text.subarray(0, 2).toString(), "PK");
  assert.match((await download("friday.html", () => press("get-report"))).text.toString(), /Cycling club/);
  const timetable = await download("times.csv", () => page.$eval("#report", (frame) => frame.contentDocument.getElementById("download").click()));
  assert.match(timetable.text.toString(), /^position,job,machine/);

  await press("again-from");
  await type({ at: "2027-01-08 11:00", "down-2": "11:00..13:30" });
  await press("solve");
  assert.deepEqual(await result("noon.json"), command("plan.xlsx", "--replan", "friday.json", "--at", "2027-01-08 11:00", "--down", "Weld=11:00..13:30", "--prove"));

  await page.reload();
  await settled();
  assert.equal(await page.$eval("#made-from", (part) => part.textContent), "For plan.xlsx, after plan-result.json");
  writeFileSync(join(folder, "monday.csv"), MONDAY);
  await give("noon.json", "monday.csv");
  await type({ at: "2027-01-11 08:00", iterations: "500" });
  await press("solve");
  const monday = ["monday.csv", "--replan", "noon.json", "--at", "2027-01-11 08:00"];
  assert.deepEqual(await result("monday.json"), command(...monday, "--prove"));

  await page.evaluate(() => history.back());
  await page.waitForSelector("#check:not([hidden])");
  await page.select("#set-overtaking", "yes");
  await settled();
  await press("solve");
  assert.deepEqual((await result("rush.json")).at(-1), command(...monday, "--overtaking", "yes", "--iterations", "500").at(-1));
  assert.deepEqual(faults, []);
});
