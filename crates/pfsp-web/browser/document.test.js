// The document: what stays when files come and go, where each value comes from, and undoing.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import { drop, entries, HOURS, open, pick, planned, reload, sheet, step, travel, workbook } from "./desk.js";
import { fill, finish, give, onDisk, parsed, press, save, settled } from "./driver.js";

const HEADER = "Order,Cut (min),Paint (min)";
const WEEK = sheet("week.csv", HEADER, "Gate,60,90", "Rail,120,45", "Post,30,80");
const MENDED = sheet("week.csv", HEADER, "Gate,60,90", "Rail,120,45", "Post,35,80");
const LOTS = sheet("lots.csv", "Order,Cut (min),Lot,Paint (min)", "Gate,12,10,9", "Rail,20,2,45", "Post,30,3,8");
const FRIDAY = { start: "2027-01-08 09:00", hours: HOURS };
const text = (page, id) => page.textContent(`#${id}`);
const field = (page, id) => Promise.all([page.inputValue(`#set-${id}`), text(page, `set-${id}-note`)]);

after(finish);

test("decisions about a row or a cell are only offered to the next sheet, and not saved", async (context) => {
  const page = await open(context);
  await give(page, sheet("week.csv", HEADER, "Gate,60,90", "Rail,,", "Post,30,", "Door,5,5"));
  await press(page, "#questions button:has-text('heading or a note')");
  await press(page, "#questions button:has-text('does not visit')");
  await pick(page, "#row-2", "Leave out");
  assert.equal(await text(page, "readiness"), "2 jobs on 2 machines");
  assert.doesNotMatch((await save(page, "#save-settings", "saved.json")).text.toString(), /Rail|row 2/);
  await reload(page);
  await drop(page, sheet("week.csv", HEADER, "Gate,60,90", "Rail,20,20", "Post,30,", "Door,5,5"));
  assert.match(await text(page, "questions"), /line 4.*"Paint/);
  await press(page, "#offers li[data-setting=skip] button");
  assert.equal(await text(page, "readiness"), "4 jobs on 2 machines");
});

test("a workbook's new value beats what was entered before it came, and a mended sheet keeps all", async (context) => {
  const page = await open(context);
  await give(page, workbook("plan.xlsx", "--start", FRIDAY.start, "--hours", HOURS));
  assert.deepEqual(await field(page, "start"), [FRIDAY.start, "from plan.xlsx"]);
  await fill(page, { start: "2027-01-08 10:00", "down-2": "11:00..12:00" });
  await drop(page, workbook("plan.xlsx", "--start", FRIDAY.start, "--hours", HOURS, "--buffers", "Paint=2"));
  assert.deepEqual(await entries(page), ["down=Weld=11:00..12:00", "start=2027-01-08 10:00"]);
  await reload(page);
  await drop(page, workbook("next.xlsx", "--start", "2027-01-15 09:00", "--hours", HOURS));
  assert.deepEqual(await field(page, "start"), ["2027-01-15 09:00", "from next.xlsx"]);
  assert.deepEqual([await entries(page), await entries(page, "offers")], [[], ["start=2027-01-08 10:00", "down=Weld=11:00..12:00"]]);
});

test("on Wednesday, Tuesday's result has the last word over Monday's hours", async (context) => {
  const [monday, tuesday] = [await open(context), await open(context)];
  await give(monday, WEEK);
  await fill(monday, { start: "2027-01-04 08:00", hours: "Mon-Fri 08:00-10:00" });
  await planned(monday, "monday.json");
  await give(tuesday, WEEK, onDisk("monday.json"));
  assert.deepEqual(await field(tuesday, "hours"), ["Mon-Fri 08:00-10:00", "from the earlier plan"]);
  await fill(tuesday, { at: "2027-01-05 08:00", hours: "Mon-Fri 06:00-22:00" });
  await planned(tuesday, "tuesday.json");
  for (const page of [monday, tuesday]) {
    await reload(page);
    await drop(page, onDisk("tuesday.json"), WEEK);
    assert.deepEqual([await page.inputValue("#set-hours"), await page.inputValue("#set-at")], ["Mon-Fri 06:00-22:00", ""]);
  }
});

test("each file replaces only its own part, and a wrong one nothing", async (context) => {
  const page = await open(context);
  const painted = (time) => sheet("week.csv", "Order,Family,Cut (min),Paint (min)", "Gate,white,60,90", `Rail,red,${time},45`);
  await give(page, painted(120));
  await fill(page, FRIDAY);
  await planned(page, "first.json");
  await press(page, "#to-check");
  await fill(page, { "down-1": "2027-01-08 11:00..13:30" });
  await drop(page, sheet("colours.csv", "Paint (min),white,red", "white,0,15", "red,40,0"));
  await drop(page, painted("n/a"));
  await fill(page, { closed: "2027-01-11" });
  await drop(page, painted(100));
  await drop(page, onDisk("first.json"));
  const zip = Buffer.from(`PK\u0005\u0006${"\0".repeat(18)}`);
  const wrong = [
    [{ name: "empty.csv", text: "" }, /empty/],
    [{ name: "letter.txt", text: "Dear all,\nthe line is new.\n" }, /found no times/],
    [{ name: "rules.json", text: '{"station": "Cut=2"}' }, /no such setting; the nearest is "stations"/],
    [{ name: "export.xls", text: "<html><table><tr><td>3</td></tr></table></html>" }, /web page/],
    [{ name: "~$plan.xlsx", text: "\u0004John    " }, /lock file.*plan\.xlsx is open/],
    [{ name: "letter.docx", text: Buffer.concat([Buffer.from("PK\u0003\u0004"), zip]) }, /not a sound xlsx/],
  ];
  for (const [file, cause] of wrong) {
    await drop(page, file);
    assert.match(await text(page, "message"), cause);
  }
  await press(page, "#forget");
  assert.deepEqual(await page.locator("#files bdi").allTextContents(), ["week.csv", "Changeovers: colours.csv", "After first.json"]);
  assert.deepEqual(await entries(page), ["down=Cut=2027-01-08 11:00..13:30"]);
});

test("roles follow their headings: into the next day, and through a file of settings", async (context) => {
  const page = await open(context);
  await give(page, LOTS);
  await pick(page, "#column-3", "Quantities");
  const { times } = (await planned(page)).instance;
  await press(page, "#again-from");
  await fill(page, { at: "0" });
  const saved = await save(page, "#save-settings", "roles.json");
  await drop(page, { ...LOTS, text: `${LOTS.text}Door,5,1,5\n` });
  assert.deepEqual((await planned(page)).instance.times.slice(0, 3), times);

  const other = await open(context);
  await give(other, sheet("moved.csv", "Order,Lot,Cut (min),Paint (min)", "Gate,10,12,9", "Rail,2,20,45", "Post,3,30,8"), saved);
  assert.deepEqual((await planned(other)).instance.times, times);
});

test("cells that are pasted again replace the first", async (context) => {
  const page = await open(context, { permissions: ["clipboard-read", "clipboard-write"] });
  for (const { text: cells } of [WEEK, MENDED]) {
    await press(page, "#to-start");
    await page.evaluate((own) => navigator.clipboard.writeText(own), cells.replaceAll(",", "\t"));
    await page.press("#paste", "Control+V");
    await press(page, "#read-pasted");
  }
  assert.equal(await text(page, "readiness"), "3 jobs on 2 machines");
  assert.match(await text(page, "table"), /Post35/);
});

test("a workbook's values can be moved and emptied, and one for all machines spares them", async (context) => {
  const page = await open(context);
  const flags = ["--closed", "2027-01-11", "--down", "Cut=11:00..12:00", "--stations", "Weld=3", "--hours", "Paint=Mon-Fri 08:00-15:00", "--lag", "Paint=30"];
  await give(page, workbook("plan.xlsx", "--start", FRIDAY.start, "--hours", HOURS, "--timing", "working", ...flags));
  await fill(page, { closed: "2027-01-12", "down-1": "13:00..14:00", "stations-0": "2", "hours-3": "", "lag-3": "", iterations: "1" });
  const shown = await Promise.all(["closed", "down-1", "stations-2", "hours-3", "lag-3"].map((id) => page.inputValue(`#set-${id}`)));
  assert.deepEqual(shown, ["2027-01-12", "13:00..14:00", "3", "", ""]);
  const { instance } = await planned(page);
  assert.deepEqual([instance.stations, instance.calendar.closed, instance.calendar.hours, instance.lags], [[2, 3, 2, 2], ["2027-01-12"], [HOURS], undefined]);
  assert.deepEqual(instance.downtime.map((windows) => windows.length), [1, 0, 0, 0]);
});

test("the earlier plan's rules are shown, and can be called off", async (context) => {
  const [first, page] = [await open(context), await open(context)];
  await give(first, WEEK);
  await fill(first, { ...FRIDAY, "stations-1": "2", "speed-1-2": "2", "down-2": "2027-01-08 13:00..14:00" });
  await planned(first, "first.json");
  await give(page, WEEK, onDisk("first.json"));
  await fill(page, { at: "2027-01-08 09:10" });
  assert.deepEqual([await field(page, "speed-1-2"), await field(page, "down-2")], [["2", "from the earlier plan"], ["2027-01-08 13:00..2027-01-08 14:00", "from the earlier plan"]]);
  await fill(page, { "down-2": "" });
  assert.equal(await page.inputValue("#set-down-2"), "");
  assert.equal((await planned(page)).instance.downtime, undefined);
});

test("each tab keeps its own document, a new one is offered the last, and all can be cleared", async (context) => {
  const one = await open(context);
  await give(one, WEEK);
  await fill(one, { "stations-1": "2" });
  const other = await one.context().newPage();
  await other.goto(one.url().split("#")[0]);
  await settled(other);
  assert.match(await text(other, "last-desk"), /You last worked on week\.csv/);
  await give(other, MENDED);
  assert.deepEqual([await entries(other), await entries(other, "offers")], [[], ["stations=Cut=2"]]);
  await fill(other, { "stations-1": "3" });
  await Promise.all([one, other].map(reload));
  assert.deepEqual([await entries(one), await entries(other), await step(one)], [["stations=Cut=2"], ["stations=Cut=3"], "check"]);

  one.once("dialog", (dialog) => dialog.accept());
  await press(one, "#clear");
  await reload(one);
  assert.deepEqual([await step(one), await one.isVisible("#desk"), await one.isVisible("#last-desk")], ["start", false, false]);
  await give(one, WEEK);
  assert.deepEqual(await entries(one, "offers"), []);
});

test("a file of settings replaces what was typed or refused, and what does not fit a sheet is set aside", async (context) => {
  const page = await open(context);
  await give(page, WEEK);
  await fill(page, { start: "2027-01-04 08:00", hours: "whenever", "stations-2": "2" });
  await drop(page, { name: "line.json", text: JSON.stringify({ ...FRIDAY, objectives: "makespan,tardiness" }) });
  assert.deepEqual([await field(page, "start"), await field(page, "hours")], [[FRIDAY.start, "from line.json"], [HOURS, "from line.json"]]);
  await drop(page, sheet("routing.csv", "Order,Machine,Minutes", "Gate,Saw,5", "Gate,Oven,7", "Rail,Saw,9", "Rail,Oven,3"));
  assert.deepEqual(await entries(page, "offers"), ["start=2027-01-04 08:00", "objectives=makespan,tardiness", "stations=Paint=2"]);
  assert.equal(await text(page, "readiness"), "2 jobs on 2 machines");
});

test("any action can be undone and redone, and Back and Forward follow the steps", async (context) => {
  const page = await open(context);
  await give(page, WEEK);
  await fill(page, { "stations-1": "2" });
  const { front } = await planned(page);
  await travel(page, "back");
  assert.equal(await step(page), "check");
  await travel(page, "back");
  await press(page, "#afresh");
  assert.equal(await page.isEnabled("#to-plan"), false);
  await press(page, "#step-back");
  await travel(page, "forward");
  await travel(page, "forward");
  await reload(page);
  assert.deepEqual(parsed(await save(page, "#get-result", "result.json")).front, front);
  await drop(page, LOTS);
  await press(page, "#step-back");
  assert.deepEqual([await step(page), await page.isVisible("#stale")], ["plan", false]);
  await press(page, "#step-on");
  assert.equal(await text(page, "files"), "lots.csv×");
});

test("a job that was left out is offered by its name, and a workbook's rule can be emptied on the second day", async (context) => {
  const page = await open(context);
  await give(page, WEEK);
  await pick(page, "#row-3", "Leave out");
  await drop(page, sheet("next.csv", HEADER, "New,5,5", "Gate,60,90", "Rail,120,45"));
  await press(page, "#offers button");
  assert.match(await text(page, "summary"), /Jobs: New, GateMachines/);

  await drop(page, workbook("plan.xlsx", "--stations", "Weld=2"));
  await planned(page);
  await press(page, "#again-from");
  await fill(page, { at: "0:10", "stations-2": "" });
  assert.deepEqual([await page.inputValue("#set-stations-2"), (await planned(page)).instance.stations?.[1] ?? 1], ["1", 1]);
});
