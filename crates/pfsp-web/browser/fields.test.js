// The form's fields and the page's words.
import assert from "node:assert/strict";
import { after, test } from "node:test";

import { entries, HOURS, open, pick, planned, report, sheet, workbook } from "./desk.js";
import { fill, finish, give, press, settled } from "./driver.js";

const DATED = sheet("dated.csv", "Order,Cut (min),Paint (min),Promise,Customer", "Gate,60,90,2027-01-08,Shop", "Rail,120,45,2027-01-11,Mill");

after(finish);

test("a start can be a date alone or be picked, and a year that cannot be meant is refused", async (context) => {
  const page = await open(context);
  await give(page, DATED);
  await fill(page, { start: "0027-01-08 09:00" });
  assert.match(await page.textContent("#set-start-note"), /year 27 cannot be meant/);
  await page.locator("#calendar-fields input.day").fill("2027-01-07", { force: true });
  await settled(page);
  assert.deepEqual(await entries(page), ["start=2027-01-07 09:00"]);
  await fill(page, { start: "2027-01-08", hours: HOURS });
  await press(page, "#solve");
  assert.match(await report(page).locator("#timetable tbody tr").first().textContent(), /^1\D+2027-01-08 08:00/);
});

test("dates without a start ask for one, and no button drops the date that was typed", async (context) => {
  const page = await open(context);
  await give(page, DATED);
  assert.deepEqual(await page.locator("#questions button").allTextContents(), ["Use this", "Pick a day", "Confirm “Leave out: Promise”"]);
  await pick(page, "#column-4", "Due dates");
  assert.match(await page.textContent("#questions li"), /is a date, and the plan has no start/);
  await press(page, "#step-back");
  await page.getByLabel("Start").first().fill("2027-01-08 09:00");
  assert.equal(await page.isEnabled("#questions button:has-text('Confirm')"), false);
  await press(page, "#questions button:has-text('Use this')");
  assert.match(await page.textContent("#summary"), /due dates from column "Promise".*Shown beside the jobs: column "Customer"/);
});

test("a wrong value has its cause beside it until it is mended, and leaves the button in reach", async (context) => {
  const page = await open(context, { viewport: { width: 1280, height: 500 } });
  await give(page, DATED);
  await fill(page, { start: "2027-01-08 09:00", "down-1": "11:00-13:30", "lag-1": "soon", "max_wait-2": "x", seed: "x", "stations-1": "2" });
  const causes = { "down-1": /two dots/, "lag-1": /not a time such as 45 min/, "max_wait-2": /Write one as 45/, seed: /whole number/ };
  for (const [id, cause] of Object.entries(causes)) assert.match(await page.textContent(`#set-${id}-note`), cause);
  await fill(page, { "down-1": "", "max_wait-2": "", "lag-1": "later", "lag-2": "" });
  await page.click("#solve", { trial: true });
  await fill(page, { "lag-1": "" });
  await page.click("summary");
  await press(page, "#solve");
  assert.deepEqual([await page.evaluate(() => document.activeElement.id), await page.isVisible("#set-seed")], ["set-seed", true]);
});

test("changeovers that do not fit the orders can be left out", async (context) => {
  const page = await open(context);
  await give(page, workbook("plan.xlsx"));
  await pick(page, "#column-11", "Families");
  await press(page, "#questions button:has-text('Leave these changeovers out')");
  assert.equal(await page.textContent("#readiness"), "8 jobs on 4 machines");
});

test("the page has a field for every setting that it names, and its words are true", async (context) => {
  const page = await open(context);
  assert.doesNotMatch(await page.textContent("#start"), /xls\b/);
  await give(page, sheet("two.csv", "Order,Family,Cut", "Gate,red,10", "Rail,red,5", "Post,green,7"));
  assert.equal(await page.textContent("#readiness"), "3 jobs on 1 machine");
  await fill(page, { first: "Gate" });
  await page.selectOption("#other-setting", { label: "Colours" });
  await page.fill("#other-value", "family");
  await press(page, "#other button");
  assert.deepEqual(await entries(page), ["colours=family", "first=Gate"]);
  await give(page, sheet("colours.csv", "Cut,red,green", "red,0,3", "green,4,0"));
  assert.equal((await planned(page)).front[0].order[0], 1);
  const [red, green] = await report(page).locator("#families span").evaluateAll((all) => all.map(({ style }) => style.background.match(/\d+/g).map(Number)));
  assert.ok(red[0] > red[1] && green[1] > green[0], `${red} and ${green}`);
});

test("the form asks for overtaking, the clock, unbroken work and unlike stations", async (context) => {
  const page = await open(context);
  await give(page, DATED);
  await fill(page, { start: "2027-01-08 09:00", hours: HOURS, "stations-1": "2", "speed-1-2": "2", "down-1-1": "09:00..10:00" });
  await page.getByLabel("Can jobs pass each other between machines?").selectOption("yes");
  await pick(page, "#set-timing", "Yes: count the clock");
  await pick(page, "#set-unbroken-2", "yes");
  await pick(page, "#set-objectives", "Few orders late, none very late");
  const { instance, front } = await planned(page);
  assert.deepEqual([instance.overtaking, instance.calendar.timing, instance.unbroken, front[0].late_jobs], [true, "clock", [0, 1], 0]);
  assert.deepEqual([instance.times[0][0], instance.downtime[0].filter((window) => window.length > 2).length], [[60, 30], 1]);
});

test("a field is no longer red once its value is given in another way, or has come to fit", async (context) => {
  const page = await open(context);
  await give(page, DATED);
  await fill(page, { start: "tomorrow", "down-1": "2027-01-08 10:00..11:00" });
  assert.equal(await page.locator("[aria-invalid=true]").count(), 2);
  await page.locator("#questions input:not(.day)").fill("2027-01-08 09:00");
  await press(page, "#questions button:has-text('Use this')");
  assert.deepEqual([await page.locator("[aria-invalid=true]").count(), await entries(page)], [0, ["down=Cut=2027-01-08 10:00..11:00", "start=2027-01-08 09:00"]]);
});
