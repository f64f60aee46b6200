// The report in headless Chromium. PFSP names the binary, and CHROMIUM the browser if it is not on the path.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const folder = mkdtempSync(join(tmpdir(), "pfsp-report-"));
let browser;

before(async () => {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"] });
});

after(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** Solves, opens the report, runs `check`, and then expects no error, dialog or request. */
async function withReport(instance, check, extra = []) {
  const path = join(folder, "report.html");
  const flags = ["--iterations", "40", "--threads", "2", "--format", "json", "--report", path, ...extra];
  const result = JSON.parse(execFileSync(process.env.PFSP, ["solve", instance, ...flags], { encoding: "utf8", stdio: "pipe" }));
  const page = await browser.newPage({ viewport: { width: 1300, height: 1000 } });
  const problems = [];
  page.on("console", (message) => ["error", "warning"].includes(message.type()) && problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("dialog", (dialog) => problems.push(dialog.message()) && dialog.dismiss());
  page.on("request", (request) => request.isNavigationRequest() || problems.push(request.url()));
  await page.goto(pathToFileURL(path).href);
  await check(page, result, path);
  assert.deepEqual(problems, []);
  await page.close();
}

async function assertShows(page, point) {
  assert.equal(await page.textContent("#makespan"), String(point.makespan));
  assert.deepEqual(await page.locator("#order li").allTextContents(), point.order.map(String));
  const lastJob = await page.locator("#gantt title").last().textContent();
  assert.match(lastJob, new RegExp(`^${point.order.at(-1)}: \\d+ to ${point.makespan}$`));
}

for (const instance of ["ta041", "ta111"]) {
  test(`a click and the keyboard change the Gantt chart of ${instance}`, () =>
    withReport(instance, async (page, { front }, path) => {
      assert.ok(front.length > 2 && statSync(path).size < 5e6);
      await page.keyboard.press("End");
      await assertShows(page, front.at(-1));
      const drawn = await page.innerHTML("#gantt");

      const box = await page.locator(".point", { hasText: `makespan ${front[0].makespan},` }).boundingBox();
      await page.mouse.click(box.x + box.width / 2, box.y + box.height / 2);
      await assertShows(page, front[0]);
      assert.notEqual(await page.innerHTML("#gantt"), drawn);

      await page.keyboard.press("ArrowRight");
      await assertShows(page, front[1]);
    }));
}

test("names stay text, and durations read as durations", () => {
  const names = ["</script><script>alert(1)</script>", "<img src=x onerror=alert(2)>", "<!--"];
  const plan = join(folder, "plan.csv");
  writeFileSync(plan, `Job,<b>Saw\n${names[0]},0:10\n${names[1]},0:20\n${names[2]},1:05\n`);
  return withReport(plan, async (page) => {
    assert.deepEqual(await page.locator("#order li").allTextContents(), names);
    assert.equal(await page.textContent("#machines"), "<b>Saw");
    assert.equal(await page.locator("#gantt title").last().textContent(), "<!--: 0:30 to 1:35");
  });
});

test("a line shows its objectives, set-ups and late jobs as the library works them out", () => {
  const line = join(folder, "line.json");
  const shop = { times: [[4, 3], [2, 5], [6, 1], [3, 3]], families: [0, 1, 0, 1], release_dates: [0, 3, 0, 9], machine_ready: [1, 12] };
  const setups = { setup_times: [[[0, 7], [2, 0]], [[0, 1], [8, 1]]], initial_setups: [[1, 2], [3, 0]], due_dates: [-2, 18, null, 24] };
  writeFileSync(line, JSON.stringify({ ...shop, ...setups }));
  const check = async (page, { front }) => {
    assert.equal(await page.textContent("#last"), "Best tardiness");
    await page.keyboard.press("Home");
    for (const point of front) {
      const titles = await page.locator("#gantt title").allTextContents();
      const lateness = titles.flatMap((title) => /(\d+) late/.exec(title)?.[1] ?? []).map(Number);
      assert.match(titles.at(-1), new RegExp(` to ${point.makespan}( |$)`));
      assert.equal(lateness.reduce((sum, own) => sum + own), point.tardiness);
      assert.equal(await page.textContent("#tardiness"), String(point.tardiness));
      assert.equal(await page.locator("#gantt .late").count(), lateness.length);
      assert.ok((await page.locator("#gantt .setup").count()) > 1);
      await page.keyboard.press("ArrowRight");
    }
  };
  return withReport(line, check, ["--objectives", "flowtime,tardiness"]);
});
