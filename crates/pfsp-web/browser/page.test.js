// A planner's use of the page. See driver.js for what it needs.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { benchmark, fill, finish, folder, give, onDisk, parsed, pfsp, press, save, settled, visit } from "./driver.js";

const tutorial = readFileSync(new URL("../../../docs/tutorial.md", import.meta.url), "utf8");
const SHEET = "Order,Cut,Qty,Paint,Promise\nGate,10,2,40,90\nRail,30,1,15,50\nPost,5,4,20,60\n";
const PLAIN = { name: "plain.csv", text: "Order,Cut,Weld,Paint\nGate,10,25,40\nRail,30,5,15\nPost,5,30,20\nDoor,20,20,5\n" };
const report = (page) => page.frameLocator("#report");
const result = async (page, name = "result.json") => parsed(await save(page, "#get-result", name));
const command = (...words) => JSON.parse(pfsp("solve", ...words, "--format", "json"));
const values = ({ front }) => front.map((point) => Object.values(point).filter(Number.isFinite));

after(finish);

async function open(context, ...how) {
  const { page, faults } = await visit(...how);
  context.after(() => page.context().close().then(() => assert.deepEqual(faults, [])));
  return page;
}

async function drop(page, { name, text }) {
  const dataTransfer = await page.evaluateHandle(([own, bytes]) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([new Uint8Array(bytes)], own));
    return transfer;
  }, [name, [...Buffer.from(text)]]);
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await settled(page);
}

test("the tutorial's two days give the command's plans, from the template to the downloads", async (context) => {
  const page = await open(context);
  await drop(page, await save(page, "#template", "plan.xlsx"));
  await fill(page, { start: "2027-01-08T09:00", "hours-3": "Mon-Fri 08:00-15:00", iterations: "5000" });
  await save(page, "#save-settings", "line.json");
  await press(page, "#solve");
  assert.equal(await page.textContent("#headline"), "4 plans, proved best");
  assert.equal(await report(page).locator("#makespan").textContent(), "10:45");
  assert.deepEqual(values(await result(page, "friday.json")), values(command("plan.xlsx", "--settings", "line.json")));
  assert.equal((await save(page, "#get-workbook", "floor.xlsx")).text.subarray(0, 2).toString(), "PK");
  assert.match((await save(page, "#get-report", "friday.html")).text.toString(), /Cycling club/);

  await press(page, "#again-from");
  await page.fill("#questions input", "2027-01-08T11:00");
  await press(page, "#questions button");
  await fill(page, { "down-2": "11:00..13:30" });
  await save(page, "#save-settings", "line.json");
  await press(page, "#solve");
  const noon = ["--replan", "friday.json", "--at", "2027-01-08 11:00", "--settings", "line.json"];
  assert.deepEqual(values(await result(page, "noon.json")), values(command("plan.xlsx", ...noon)));
  assert.match(await report(page).locator("#changes").textContent(), /now late/);

  const monday = await open(context);
  writeFileSync(join(folder, "monday.csv"), /```csv\n([^`]*)```/.exec(tutorial)[1]);
  await drop(monday, onDisk("noon.json"));
  await give(monday, onDisk("monday.csv"));
  await fill(monday, { at: "2027-01-11T08:00", iterations: "5000" });
  await press(monday, "#solve");
  assert.deepEqual(values(await result(monday)), values(command("monday.csv", "--replan", "noon.json", "--at", "2027-01-11 08:00", "--prove")));
  assert.match(await report(monday).locator("#order").textContent(), /BMX/);
});

test("a button settles a doubt, a role can be changed, and the next such sheet remembers both", async (context) => {
  const page = await open(context);
  await give(page, { name: "week.csv", text: SHEET });
  assert.match(await page.textContent("#questions li"), /"Qty".*may not be a machine/);
  assert.doesNotMatch(await page.textContent("#check"), /--\w/);
  await press(page, "#solve");
  assert.ok(await page.isVisible("#check"));
  await press(page, "#questions button:has-text('each piece')");
  await page.selectOption("#column-5", { label: "Due dates" });
  await settled(page);
  await page.selectOption("#row-4", { label: "Leave out" });
  await settled(page);
  assert.equal(await page.textContent("#readiness"), "2 jobs on 2 machines");
  assert.equal(await page.inputValue("#set-objectives"), "makespan,tardiness");
  await press(page, "#solve");
  assert.equal((await result(page)).front[0].makespan, 115);

  await page.reload();
  await give(page, { name: "next.csv", text: SHEET.replace("Gate", "Door") });
  assert.equal(await page.textContent("#readiness"), "3 jobs on 2 machines");
  assert.equal(await page.getAttribute("#column-5", "title"), "Due dates");
  await press(page, "#forget");
  assert.match(await page.textContent("#questions"), /"Qty"/);
});

test("a seed and iterations on one worker give the command's front", async (context) => {
  for (const [name, iterations, ...rules] of [["ta041", "400"], ["ta011", "200"], ["ta081", "150"], ["ta031", "100", "buffers", "0"], ["ta032", "100", "stations", "2"]]) {
    const [page, sheet] = [await open(context), benchmark(name)];
    await give(page, sheet);
    await fill(page, { iterations, threads: "1", seed: "7", ...(rules[0] && { [`${rules[0]}-0`]: rules[1] }) });
    await save(page, "#save-settings", "run.json");
    await press(page, "#solve");
    assert.deepEqual((await result(page)).front, command(sheet.name, "--settings", "run.json").front, name);
  }
});

test("the front grows on the screen, Stop keeps it, and the search can go on", async (context) => {
  const page = await open(context);
  await give(page, benchmark("ta051"));
  await fill(page, { time_limit: "3600", threads: "2" });
  await page.click("#solve");
  await page.locator("#growing .point").nth(4).waitFor();
  const shown = Number(await page.textContent("#ends dd:nth-of-type(2)"));
  await press(page, "#stop");
  const stopped = await result(page);
  assert.deepEqual([stopped.run.stopped_by, stopped.run.threads], ["cancelled", 2]);
  assert.ok(stopped.front[0].makespan <= shown);
  await page.click("#longer");
  await press(page, "#stop");
  const { front } = await result(page);
  assert.ok(stopped.front.every((old) => front.some((it) => it.makespan <= old.makespan && it.flowtime <= old.flowtime)));
});

test("by keyboard: the example, another point, and a job moved by hand with its cost", async (context) => {
  const page = await open(context);
  await page.press("#example", "Enter");
  await settled(page);
  assert.equal(await page.evaluate(() => document.activeElement.id), "headline");
  await report(page).locator("#front").press("Home");
  const best = await result(page);
  assert.equal(best.run.chosen, 1);
  await page.fill("#place", "8");
  await page.press("#place", "Enter");
  await settled(page);
  const [moved, [first, ...rest]] = [await result(page), best.front[0].order];
  assert.deepEqual(moved.front.map(({ order }) => order), [[...rest, first]]);
  const minutes = moved.front[0].makespan - best.front[0].makespan;
  assert.match(await page.textContent("#cost"), new RegExp(`${Math.floor(minutes / 60)}:${String(minutes % 60).padStart(2, "0")} h more than point 1`));
  assert.equal(await report(page).locator("#front .backdrop").count(), best.front.length);
  await press(page, "#undo");
  assert.equal(await report(page).locator("#point").textContent(), `Point 1 of ${best.front.length}`);
});

test("hostile names in pasted cells stay text", async (context) => {
  const page = await open(context);
  const names = ["<img src=x onerror=alert(1)>", "</script><b id=bad>", "__proto__", "=1+1 & 'q'"];
  await page.fill("#paste", ["Job\t<i id=bad>Cut\tPaint\tCustomer", ...names.map((name, at) => `${name}\t${at + 3}\t${9 - at}\t<svg id=bad>`)].join("\n"));
  await press(page, "#read-pasted");
  assert.deepEqual(await page.locator("#table tbody td:nth-of-type(1)").allTextContents(), ["Job", ...names]);
  await fill(page, { "stations-1": "2" });
  await press(page, "#solve");
  assert.deepEqual((await report(page).locator("#order li").allTextContents()).toSorted(), names.toSorted());
  for (const frame of page.frames()) assert.equal(await frame.locator("#bad, img").count(), 0);
});

test("a bad file, a large file and a bad value get a message, and lose nothing", async (context) => {
  const page = await open(context);
  await give(page, PLAIN);
  await fill(page, { "stations-2": "2" });
  await give(page, { name: "broken.xlsx", text: Buffer.from("PK\u0003\u0004 not a workbook") });
  assert.match(await page.textContent("#message"), /broken\.xlsx/);
  writeFileSync(join(folder, "huge.csv"), Buffer.alloc(65 * 2 ** 20));
  await page.setInputFiles("#file", join(folder, "huge.csv"));
  await settled(page);
  assert.match(await page.textContent("#message"), /huge\.csv is too large/);
  await fill(page, { hours: "whenever" });
  assert.match(await page.textContent("#message"), /Working hours/);
  await press(page, "#solve");
  assert.equal(await page.inputValue("#set-hours"), "whenever");
  await fill(page, { hours: "" });
  await press(page, "#solve");
  assert.deepEqual((await result(page)).instance.stations, [1, 2, 1]);
});

test("workers that fail lose nothing", async (context) => {
  const page = await open(context, {}, () => {
    const post = Worker.prototype.postMessage;
    window.busyWith = {};
    Worker.prototype.postMessage = function (message) {
      window.busyWith[message.request.ask] = this;
      // These are no inputs, so the worker throws.
      post.call(this, window.spoilsNext ? { inputs: "none" } : message);
      window.spoilsNext = false;
    };
  });
  await give(page, benchmark("ta051"));
  await fill(page, { time_limit: "3600", threads: "1" });
  await page.click("#solve");
  await page.locator("#growing .point").nth(2).waitFor();
  await page.evaluate(() => window.busyWith.turn.dispatchEvent(new ErrorEvent("error")));
  await settled(page);
  assert.match(await page.textContent("#message"), /could not finish/);
  const before = await result(page);
  await page.evaluate(() => (window.spoilsNext = true));
  await press(page, "#get-report");
  assert.match(await page.textContent("#message"), /could not finish/);
  assert.deepEqual((await result(page)).front, before.front);
});

test("its policy forbids every connection, in the report's frame too", async (context) => {
  const { page } = await visit();
  context.after(() => page.context().close());
  await press(page, "#example");
  for (const frame of page.frames()) {
    const refused = await frame.evaluate(() => new Promise((resolve) => {
      document.addEventListener("securitypolicyviolation", (event) => resolve(event.effectiveDirective));
      fetch("data:,").then(() => resolve("allowed"), () => {});
    }));
    assert.equal(refused, "connect-src");
  }
});
