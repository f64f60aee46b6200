// The report as a plan to hand out, in headless Chromium. See report.test.js for PFSP and CHROMIUM.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "pfsp-plan-"));
const fixture = (name) => fileURLToPath(new URL(`../../pfsp-cli/tests/planner/fixtures/${name}`, import.meta.url));
const pfsp = (...words) => execFileSync(process.env.PFSP, words, { cwd: folder, encoding: "utf8", stdio: "pipe" });
const week = ["--start", "2027-01-08 09:00", "--hours", "Mon-Fri 08:00-12:00,12:30-16:00"];
const line = ["line.xlsx", "--objectives", "makespan,weighted-tardiness", "--point", "1", ...week];
const rows = (page, id) => page.$$eval(`#${id} tbody tr`, (all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
let browser;

before(async () => {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"] });
  pfsp("template", "line.xlsx", "--timing", "working");
});

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** The page of a run, which also writes the chosen point's timetable. */
async function open(context, flags, width = 1300) {
  pfsp("solve", ...flags, "--iterations", "40", "--report", "report.html", "--schedule", "times.csv");
  const page = await browser.newPage({ viewport: { width, height: 900 }, timezoneId: "America/New_York" });
  const errors = [];
  page.on("pageerror", (error) => errors.push(error.message));
  context.after(() => page.close().then(() => assert.deepEqual(errors, [])));
  await page.goto(pathToFileURL(join(folder, "report.html")).href);
  return page;
}

test("it opens on the chosen point, shows the gain, and keeps the point in its address", async (context) => {
  const page = await open(context, [fixture("plan.csv"), "--max-makespan", "9:00"]);
  assert.equal(await page.textContent("#makespan"), "9:00");
  assert.equal(await page.textContent("#makespan-gain"), "0:45 (7.7%) less than the 9:45 of the order listed");
  await page.click("#last");
  assert.match(page.url(), /#point=5$/);
  await page.reload();
  assert.equal(await page.textContent("#point"), "Point 5 of 5");
  await page.goto(page.url().replace("=5", "=99"));
  await page.waitForFunction(() => document.getElementById("point").textContent === "Point 3 of 5");
  assert.match(await page.textContent("#terms"), /MakespanThe time until.*KneeThe best compromise/s);
  assert.match(await page.textContent("#reading"), /machines: Cut, Weld, Paint, Assemble/);
  assert.equal(await page.isVisible("#late-section"), false);
});

test("late jobs, shares and the timetable agree with the command's timetable", async (context) => {
  const page = await open(context, line);
  const operations = readFileSync(join(folder, "times.csv"), "utf8").trim().split("\n").slice(1).map((row) => row.split(","));
  const minutes = (text) => text.split(":").reduce((sum, part) => sum * 60 + Number(part), 0);
  const late = operations.filter((cells) => minutes(cells[7]) > 0).map((cells) => [cells[1], cells[9], cells[7]]);
  assert.ok(late.length > 0);
  assert.deepEqual((await rows(page, "late-jobs")).map(([job, end, , by]) => [job, end, by]).toSorted(), late.toSorted());

  const paint = operations.filter((cells) => cells[2] === "Paint");
  const share = (length) => `${((100 * paint.reduce((sum, cells) => sum + length(cells), 0)) / minutes(operations.at(-1)[4])).toFixed(0)}%`;
  const expected = ["Paint", share((cells) => minutes(cells[4]) - minutes(cells[3])), share((cells) => minutes(cells[5]))];
  assert.deepEqual((await rows(page, "shares"))[2].slice(0, 3), expected);
  await page.selectOption("#machine", "Paint");
  assert.deepEqual((await rows(page, "timetable")).map((cells) => cells.slice(0, 5)), paint.map((cells) => [0, 1, 5, 8, 9].map((at) => cells[at])));
  assert.match(await page.textContent("#gantt .axis"), /09:00Fri 8 Jan.*12:30.*08:00Mon 11 Jan/);
});

test("the download is the file that --schedule writes", async (context) => {
  writeFileSync(join(folder, "hours.csv"), "Job,Cut (h),Dry (h),Due (h)\n=A,0.01,0,-1\nB,2.5,30,\nC,0,1.25,7\n");
  for (const flags of [line, [fixture("odd_names.csv")], ["hours.csv", "--start", "2027-03-13 20:00", "--hours", "22:00-06:00"]]) {
    const page = await open(context, flags);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    assert.equal(readFileSync(await download.path(), "utf8"), readFileSync(join(folder, "times.csv"), "utf8"));
  }
});

test("under every rule, the page has the library's timetable", async (context) => {
  const shops = fileURLToPath(new URL("../../pfsp-io/tests/fixtures/rules", import.meta.url));
  const files = readdirSync(shops).filter((name) => name.endsWith(".json"));
  const dated = [...line, "--stations", "Weld=2", "--buffers", "0", "--lag", "Paint=45", "--down", "Paint=11:00..14:00"];
  assert.equal(files.length, 9);
  for (const flags of [...files.map((name) => [join(shops, name)]), dated]) {
    const page = await open(context, flags);
    const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
    assert.equal(readFileSync(await download.path(), "utf8"), readFileSync(join(folder, "times.csv"), "utf8"));
    if (flags !== dated) continue;
    assert.deepEqual(await page.locator("#machines div").allTextContents(), ["Cut", "Weld #1", "Weld #2", "Paint", "Assemble"]);
    for (const kind of ["blocked", "lag", "down"]) assert.ok((await page.locator(`#gantt .${kind}`).count()) > 0, kind);
    const shares = (await rows(page, "shares")).map((cells) => cells.slice(1, 6).map((cell) => parseInt(cell)));
    assert.ok(shares.every((own) => own.every((share) => share >= 0)) && shares[1][2] > 0 && shares[2][3] > 0, String(shares));
  }
});

test("with overtaking and unlike stations too, and each machine has its own sequence", async (context) => {
  const unlike = ["--stations", "Weld=2", "--speed", "Weld/2=2", "--down", "Weld/1=10:00..11:00", "--lag", "Paint=45"];
  const page = await open(context, [...line, ...unlike, "--overtaking", "yes"]);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  const timetable = readFileSync(join(folder, "times.csv"), "utf8");
  assert.equal(readFileSync(await download.path(), "utf8"), timetable);
  const [header, ...operations] = timetable.trim().split("\n").map((row) => row.split(","));
  assert.ok(operations.some((cells) => cells[header.indexOf("sequence")] !== cells[0]));
});

test("a plan that is made again shows its past, its changes, units, notes and families", async (context) => {
  const rowsOf = ["Gate,white,60,1200,300,Shop", "Rail,red,60,600,900,<b>Bakery", "Post,red,120,60,5000,Shop"];
  writeFileSync(join(folder, "week.csv"), ["Job,Family,Laser (min),Paint (min),Due (min),Customer", ...rowsOf].join("\n"));
  pfsp("solve", "week.csv", ...week, "--objectives", "makespan,tardiness", "--first", "Gate,Rail", "--output", "friday.json");
  const page = await open(context, ["week.csv", "--replan", "friday.json", "--at", "2027-01-08 11:00", "--down", "Paint=11:00..12:00"], 375);
  assert.deepEqual(await page.locator("#values dt, #values dd").allTextContents().then((all) => all.slice(0, 2)), ["Makespan (h:mm)", "33:00"]);
  assert.deepEqual(await page.locator("#facts dd").allTextContents(), ["2027-01-14 12:00", "2 of 3"]);
  assert.deepEqual(await page.locator("#machines div").allTextContents(), ["Laser", "Paint"]);
  assert.match(await page.textContent("#changes"), /other ends: "Gate" 1:00 h later/);
  assert.equal((await rows(page, "timetable"))[1].at(-1), "<b>Bakery");
  for (const kind of ["now", "break", "night", "days-off"]) assert.ok((await page.locator(`#gantt line.${kind}`).count()) > 0, kind);

  const lateness = await page.locator("#timetable td.lateness").first().boundingBox();
  assert.ok(lateness.x + lateness.width <= 375, "lateness is in sight on a phone");
  const colours = () => page.$$eval("#gantt path[fill]", (all) => new Set(all.map((path) => path.getAttribute("fill"))).size);
  assert.equal(await colours(), 2);
  await page.selectOption("#colours", "job");
  assert.equal(await colours(), 3);
  const [download] = await Promise.all([page.waitForEvent("download"), page.click("#download")]);
  assert.equal(readFileSync(await download.path(), "utf8"), readFileSync(join(folder, "times.csv"), "utf8"));
});

test("labels tell the jobs apart, and stay within their bars", async (context) => {
  for (const name of ["work_orders.csv", "odd_names.csv"]) {
    const page = await open(context, [fixture(name)]);
    const jobs = await page.$$eval("#gantt g:not(.axis)", (groups) =>
      groups.map((group) => {
        const bars = [...group.querySelector("path").getAttribute("d").matchAll(/M(\S+) (\d+)h([\d.]+)/g)].map((bar) => bar.slice(1).map(Number));
        const fits = (text) => text.getComputedTextLength() <= bars.find(([, y]) => y + 14 === Number(text.getAttribute("y")))[2];
        return [...group.querySelectorAll("text")].map((text) => [text.textContent, fits(text)]);
      }),
    );
    assert.ok(jobs.every((labels) => labels.length > 0 && labels.every(([, fits]) => fits)), JSON.stringify(jobs));
    const labels = jobs.flatMap((own) => [...new Set(own.map(([label]) => label))]);
    assert.equal(new Set(labels).size, labels.length);
  }
});

test("it fits a phone, and paper shows all of it", async (context) => {
  for (const flags of [line, [fixture("odd_names.csv")], ["ta111"]]) {
    const page = await open(context, flags, 375);
    assert.ok((await page.evaluate(() => document.documentElement.scrollWidth)) <= 375);
    assert.ok((await page.locator("#front text").last().boundingBox()).width >= 11, "the upright label's letters are legible");

    await page.setViewportSize({ width: 700, height: 900 });
    await page.emulateMedia({ media: "print" });
    await page.waitForFunction(() => Number(document.getElementById("gantt").getAttribute("width")) < 680);
    const isCut = (part) => part.scrollWidth > part.clientWidth + 1 || part.scrollHeight > part.clientHeight + 1;
    for (const part of await page.locator(".scrolls, #order").all()) assert.equal(await part.evaluate(isCut), false);
    assert.equal(await page.isVisible("#download"), false);
  }
});

test("in clock time, the weekend is narrow and the dates are the command's", async (context) => {
  const page = await open(context, [...line, "--timing", "clock"]);
  const [chart, closed] = await Promise.all(["#gantt", "#gantt .closed"].map((selector) => page.locator(selector).boundingBox()));
  assert.ok(closed.width < chart.width * 0.7, "from Friday's lunch to Monday morning");
  assert.match(await page.textContent("#gantt .axis"), /09:00Fri 8 Jan.*08:00Mon 11 Jan/);
  assert.match(await page.textContent("#terms"), /Clock time/);
  assert.equal(await page.locator("#gantt .down").count(), 0, "closed hours are no downtime");
  const paint = readFileSync(join(folder, "times.csv"), "utf8").split("\n").map((row) => row.split(",")).filter((cells) => cells[2] === "Paint");
  await page.selectOption("#machine", "Paint");
  assert.deepEqual((await rows(page, "timetable")).map((cells) => cells.slice(3, 5)), paint.map((cells) => cells.slice(8, 10)));
});
