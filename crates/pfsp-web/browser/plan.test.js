// The plan: whether it is current, planning again, moving jobs by hand, and printing.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { drop, entries, HOURS, open, pick, planned, reload, report, result, sheet, step, workbook } from "./desk.js";
import { benchmark, fill, finish, folder, give, onDisk, pfsp, press, save, settled } from "./driver.js";

const FRIDAY = ["--start", "2027-01-08 09:00", "--hours", HOURS];
const QUICK = { iterations: "30", threads: "1" };
const LONG_NAME = "Frames for the cycling club of the northern valley";
const time = (job, machine) => 10 + ((job * 37 + machine * 53 + job * job * machine) % 60);
const order = (job) => [job === 199 ? LONG_NAME : `WO-${1000 + job}`, ...[1, 2, 3, 4].map((machine) => time(job, machine)), job * 30, 1 + (job % 3), `Customer ${job} and Sons of the Upper Valley Limited`].join(",");
const month = (jobs) => sheet("month.csv", "Order,Cut (min),Weld (min),Paint (min),Pack (min),Due (min),Weight,Customer", ...Array.from({ length: jobs }, (_, job) => order(job)));
const names = (page) => report(page).locator("#order li").allTextContents();
const inFrame = (page, selector, read) => report(page).locator(selector).evaluate(read);

after(finish);

async function move(page, job, place) {
  await page.fill("#job", job);
  await page.fill("#place", String(place));
  await press(page, "#move");
}

async function choose(page, button) {
  await report(page).locator(button).click();
  await settled(page);
}

test("today's sheet is planned after the earlier plan, however it comes, and what is done stays done", async (context) => {
  const page = await open(context);
  const rows = ["Order,Cut (min),Paint (min)", "Gate,60,90", "Rail,120,45", "Post,30,80"];
  await give(page, sheet("week.csv", ...rows));
  await planned(page);
  await press(page, "#again-from");
  await fill(page, { at: "100", "down-2": "100..160" });
  assert.deepEqual(await page.locator("#floor tbody th").allTextContents(), ["Gateafter Cut", "Railon Cut", "Poston Paint"]);
  await press(page, "#floor button[aria-label='Gate is done']");
  for (const [way, bring] of [["#to-start", give], ["#to-plan", drop]]) {
    await press(page, way);
    await bring(page, sheet("today.csv", ...rows, `Door,5,${way.length}`));
    assert.deepEqual([await page.textContent("#files"), await entries(page)], ["today.csv×After week-result.json×", ["at=100", "done=Gate", "down=Paint=100..160"]]);
  }
  await planned(page);
  await press(page, "#again-from");
  assert.deepEqual(await entries(page), []);
  await fill(page, { at: "120" });
  await press(page, "#solve");
  assert.deepEqual((await names(page)).toSorted(), ["Door", "Post", "Rail"]);
});

test("a start that is a date alone stays where it was when the hours change", async (context) => {
  const page = await open(context);
  await give(page, month(3));
  await fill(page, { start: "2027-01-04", hours: HOURS });
  await pick(page, "#set-timing", "Yes: count the clock");
  await press(page, "#solve");
  assert.doesNotMatch(await report(page).locator("#reading").textContent(), /left out/);
  await press(page, "#again-from");
  await fill(page, { at: "2027-01-04 09:00", hours: "Mon-Fri 06:00-22:00" });
  assert.deepEqual([await page.textContent("#questions"), await page.inputValue("#set-start")], ["", "2027-01-04 08:00"]);
});

test("a saved result opens as its plan, and planning again follows the point that was downloaded", async (context) => {
  const page = await open(context);
  await give(page, benchmark("ta021"));
  await fill(page, QUICK);
  await press(page, "#solve");
  await choose(page, "#last");
  const saved = await result(page, "saved.json");
  await choose(page, "#first");
  assert.match(await page.textContent("#handing"), new RegExp(`hold point 1\\..*follows point ${saved.front.length},`));
  await press(page, "#again-from");
  await fill(page, { at: "0" });
  assert.match(await page.textContent("#summary"), new RegExp(`point ${saved.front.length}\\b`));

  const other = await open(context);
  await drop(other, onDisk("saved.json"));
  assert.equal(await report(other).locator("#point").textContent(), `Point ${saved.front.length} of ${saved.front.length}`);
  assert.deepEqual(await result(other), saved);
  assert.equal((await save(other, "#get-workbook", "floor.xlsx")).text.subarray(0, 2).toString(), "PK");
});

test("a plan says what it is for, when it is stale, and which wish it cannot meet", async (context) => {
  const page = await open(context);
  await give(page, workbook("plan.xlsx", ...FRIDAY, "--timing", "working"));
  await fill(page, { max_makespan: "1:00", first: "Cargo", iterations: "500" });
  await page.dblclick("#solve", { delay: 60 });
  await settled(page);
  assert.match(await page.textContent("#headline"), /proved best/);
  assert.deepEqual([await page.textContent("#made-from"), await page.isVisible("#longer"), await page.isVisible("#stale")], ["For plan.xlsx", false, false]);
  await move(page, "city", 1);
  assert.match(await page.textContent("#plan-warnings"), /No point has a makespan of at most 1:00.*does not begin with "Cargo"/);
  assert.doesNotMatch(await page.textContent("#headline"), /proved/);
  await press(page, "#to-check");
  await fill(page, { "stations-1": "2" });
  await press(page, "#to-plan");
  assert.match(await page.textContent("#stale"), /out of date. You have changed the settings/);
  await press(page, "#anew");
  assert.deepEqual([await page.isVisible("#stale"), (await result(page)).instance.stations[0]], [false, 2]);
});

test("moves keep the view, outlast a search and a reload, and leave the front to click", async (context) => {
  const page = await open(context);
  await give(page, month(60));
  await fill(page, QUICK);
  await press(page, "#solve");
  await report(page).locator("#machine").selectOption("Paint");
  await inFrame(page, "#scroller", (part) => (part.scrollLeft = 200));
  const middle = () => inFrame(page, "#scroller", (part) => (part.scrollLeft + part.clientWidth / 2) / part.scrollWidth);
  const before = await middle();
  await report(page).locator("#zoom").fill("2");
  assert.ok(Math.abs((await middle()) - before) < 0.01, "zooming keeps the place");
  await move(page, "1040", 1);
  await move(page, "wo-1007", 2);
  assert.ok(Math.abs((await middle()) - before) < 0.01);
  assert.deepEqual([await report(page).locator("#zoom").inputValue(), await report(page).locator("#machine").inputValue()], ["2", "Paint"]);
  await press(page, "#longer");
  await reload(page);
  assert.deepEqual((await result(page)).front[0].order.slice(0, 2), [41, 8]);
  await report(page).locator("#front .backdrop").first().dispatchEvent("click");
  await settled(page);
  assert.match(await page.textContent("#handing"), /hold point 1\./);
  await press(page, "#switch");
  await press(page, "#undo");
  const [first, second] = await names(page);
  assert.ok(first === "WO-1040" && second !== "WO-1007");
  await press(page, "#switch");
  await report(page).locator("#timetable").click();
  await page.keyboard.press("End");
  await settled(page);
  assert.match(await page.textContent("#handing"), /hold point 1\./);
});

test("with overtaking, a job moves on all machines or on one", async (context) => {
  const page = await open(context);
  await give(page, workbook("plan.xlsx", "--stations", "Weld=2", "--overtaking", "yes"));
  await fill(page, QUICK);
  await press(page, "#solve");
  const firstOn = async (machine) => {
    await report(page).locator("#machine").selectOption(machine);
    return report(page).locator("#timetable tbody td.name").first().textContent();
  };
  await move(page, "Tandem", 1);
  assert.deepEqual([await firstOn("Cut"), await firstOn("Paint")], ["Tandem", "Tandem"]);
  await pick(page, "#on-machine", "Paint");
  await move(page, "City", 1);
  assert.deepEqual([await firstOn("Cut"), await firstOn("Paint")], ["Tandem", "City"]);
});

test("200 orders planned again: what is left comes first, every point lists its changes, and paper has all", async (context) => {
  const page = await open(context, { viewport: { width: 1280, height: 900 } });
  await give(page, month(200));
  await fill(page, { ...QUICK, start: "2027-01-04 08:00", hours: HOURS });
  await press(page, "#solve");
  assert.doesNotMatch(await page.textContent("#assurance"), /\d{3}\.\d% *\) above/);
  await press(page, "#again-from");
  await fill(page, { at: "2027-01-14 10:00", "down-2": "10:00..15:00" });
  await press(page, "#solve");
  const progress = await report(page).locator("#timetable tbody td:nth-child(3)").allTextContents();
  assert.deepEqual([progress[0], progress.at(-1), progress.length], ["under way", "done", 200]);
  assert.ok(await inFrame(page, "#gantt line.now", (line) => line.getBoundingClientRect().x < 400 && document.getElementById("scroller").scrollLeft > 0));
  const buttons = await report(page).locator("#next").boundingBox();
  for (const end of ["#first", "#last"]) {
    await choose(page, end);
    assert.match(await report(page).locator("#changes").textContent(), new RegExp(`other ends.*"${LONG_NAME}"`));
  }
  assert.deepEqual(await report(page).locator("#next").boundingBox(), buttons);
  assert.ok((await report(page).locator("#late-jobs th").allTextContents()).includes("Weight"));
  const late = await report(page).locator("#late-jobs tbody tr").count();

  const isCut = (table) => table.parentElement.scrollWidth > table.parentElement.clientWidth;
  assert.equal(await inFrame(page, "#late-jobs", isCut), false);
  await page.setViewportSize({ width: 390, height: 800 });
  assert.equal(await inFrame(page, "#timetable", isCut), false);
  await report(page).locator("#order").scrollIntoViewIfNeeded();
  const bar = await page.locator("#by-hand").boundingBox();
  assert.ok(bar.y + bar.height <= 801 && bar.y > 400, "the bar is in sight beside the list");

  await page.setViewportSize({ width: 700, height: 900 });
  await page.emulateMedia({ media: "print" });
  await page.locator("#paper #strips svg").first().waitFor();
  assert.deepEqual([await page.isVisible("#by-hand"), await page.locator("#paper #timetable tbody tr").count(), await page.locator("#paper #late-jobs tbody tr").count()], [false, 200, late]);
  const named = await page.locator("#paper #strips g:not(.axis)").evaluateAll((all) => all.filter((job) => job.querySelector("text")).map((job) => job.querySelector("title").textContent));
  assert.equal(new Set(named).size, 200);
  assert.equal(await step(page), "plan");
});

test("a plan that was downloaded is not forgotten: by Undo, by a new sheet, or after the example", async (context) => {
  const page = await open(context);
  await press(page, "#example");
  await give(page, month(6));
  await fill(page, { first: "WO-1002" });
  await planned(page, "monday.json");
  await move(page, "WO-1005", 1);
  await save(page, "#get-workbook", "floor.xlsx");
  await press(page, "#step-back");
  await drop(page, month(7));
  assert.match(await page.textContent("#handed-out"), /downloaded your order of the plan for month\.csv/);
  await press(page, "#follow");
  await fill(page, { at: "1" });
  assert.deepEqual([await page.textContent("#floor tbody th"), await entries(page, "offers")], ["WO-1005on Cut", ["first=WO-1002"]]);
  await drop(page, onDisk("floor.xlsx"));
  assert.match(await page.textContent("#message"), /a timetable that pfsp has made/);

  await press(page, "#to-start");
  await press(page, "#example");
  await drop(page, onDisk("monday.json"));
  await drop(page, month(7));
  assert.equal(await page.textContent("#files"), "month.csv×After monday.json×");
});

test("a saved result's search goes on with its first jobs, and its own jobs give way to a newer result's", async (context) => {
  for (const jobs of [30, 31]) {
    writeFileSync(join(folder, "month.csv"), month(jobs).text);
    pfsp("solve", "month.csv", "--first", "WO-1029", "--iterations", "1", "--output", `${jobs}.json`);
  }
  const page = await open(context);
  await drop(page, onDisk("30.json"));
  await press(page, "#longer");
  assert.ok((await result(page)).front.every(({ order: [first] }) => first === 30));
  await press(page, "#again-from");
  await drop(page, onDisk("31.json"));
  await fill(page, { at: "10" });
  assert.equal(await page.textContent("#readiness"), "31 jobs on 4 machines");
});

/** A shop of many equal plans, whose whole run begins only when the test calls `beginWhole`. If the page `isPatient`, it waits for that without end. */
async function openRace(context, isPatient) {
  const page = await open(context);
  await page.evaluate((hasNoLongTimers) => {
    const [post, schedule] = [Worker.prototype.postMessage, setTimeout];
    Worker.prototype.postMessage = function (message) {
      if (message.request.isWhole) window.beginWhole = () => post.call(this, message);
      else post.call(this, message);
    };
    if (hasNoLongTimers) window.setTimeout = (action, milliseconds) => (milliseconds > 1000 ? 0 : schedule(action, milliseconds));
  }, isPatient);
  const rows = Array.from({ length: 12 }, (_, job) => [`J${job}`, ...[1, 2, 3, 4].map((machine) => time(job, machine)), 9000].join(","));
  const ties = sheet("ties.csv", "Order,Cut (min),Weld (min),Paint (min),Pack (min),Due (min)", ...rows);
  writeFileSync(join(folder, ties.name), ties.text);
  await give(page, ties);
  await fill(page, { iterations: "500", threads: "2" });
  await page.click("#solve");
  return page;
}

const helperHasProved = (page) => page.waitForSelector("#progress[value='1']", { state: "attached" });

test("of equal plans, the page gives the command's, though a helper is first", async (context) => {
  const page = await openRace(context, true);
  await helperHasProved(page);
  await page.evaluate(() => window.beginWhole());
  await settled(page);
  const alone = pfsp("solve", "ties.csv", "--objectives", "makespan,tardiness", "--iterations", "500", "--threads", "1", "--format", "json");
  assert.deepEqual((await result(page)).front, JSON.parse(alone).front);
});

test("a helper's proof ends the search without the whole run, and Stop leaves it a proof", async (context) => {
  for (const isStopped of [false, true]) {
    const page = await openRace(context, isStopped);
    if (isStopped) await helperHasProved(page).then(() => page.click("#stop"));
    await settled(page);
    const { run } = await result(page);
    assert.deepEqual([run.proved, run.stopped_by], [true, "proved"]);
  }
});
