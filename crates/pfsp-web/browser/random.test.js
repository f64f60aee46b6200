// Random actions. After each, the page must read its files and settings as the command does, and must have lost nothing else.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";

import { drop, entries, HOURS, open, pick, planned, reload, sheet, step, travel, workbook } from "./desk.js";
import { fill, finish, folder, give, pfsp, press, settled } from "./driver.js";

const SEEDS = (process.env.SEEDS ?? "1,2").split(",").map(Number);
const ACTIONS = 40;
const SWITCHES = ["empty_as_zero", "prove"];
const TODAY = ["at", "done", "passed", "remaining", "first", "down", "ready"];

const HEADER = "Order,Family,Cut (min),Lot,Paint (min),Due (min)";
const ROWS = ["Gate,white,40,2,70,200", "Rail,red,90,1,35,150", "Post,white,25,3,60,400", "Door,red,50,1,45,300"];
const SHEETS = [
  sheet("week.csv", HEADER, ...ROWS),
  sheet("week.csv", HEADER, ...ROWS, "Sill,red,15,2,20,500"),
  sheet("gaps.csv", HEADER, ...ROWS.with(1, "Rail,red,,1,35,150")),
  sheet("moved.csv", "Order,Lot,Cut (min),Paint (min),Family", "Gate,2,40,70,white", "Rail,1,90,35,red", "Post,3,25,60,white"),
  workbook("one.xlsx", "--start", "2027-01-08 09:00", "--hours", HOURS, "--closed", "2027-01-11", "--stations", "Cut=2"),
  workbook("two.xlsx", "--start", "2027-01-08 10:00", "--hours", "Mon-Sat 06:00-14:00", "--lag", "Paint=30", "--down", "Cut=11:00..11:30"),
];
const OTHERS = [
  ["changeovers", sheet("colours.csv", "Paint (min),white,red", "white,0,15", "red,40,0")],
  ["settings", { name: "rules.json", text: '{"stations": "Paint=2", "buffers": 1}' }, "stations", "buffers"],
  ["settings", { name: "week.json", text: `{"start": "2027-01-08 08:00", "hours": "${HOURS}"}` }, "start", "hours"],
  ["none", { name: "empty.csv", text: "" }],
  ["none", { name: "notes.txt", text: "Dear all,\nthe line is new.\n" }],
];
const FIELDS = [
  ["start", "2027-01-08 08:30", "2027-01-08", ""],
  ["hours", HOURS, "Mon-Fri 06:00-22:00", ""],
  ["closed", "2027-01-12", ""],
  ["stations-0", "2", ""],
  ["stations-1", "3", ""],
  ["lag-0", "10 min", ""],
  ["lag-2", "20 min", ""],
  ["buffers-2", "0", "2", ""],
  ["down-1", "2027-01-08 13:00..14:00", "60..90", ""],
  ["at", "2027-01-08 11:00", "100"],
];

after(finish);

function randomOf(seed) {
  let state = seed;
  return (all) => all[((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) >>> 8) % all.length];
}

/** The files as the browser keeps them, and the settings as the page lists them. */
async function documentOf(page) {
  const { files, hasPlan } = await page.evaluate(() => new Promise((resolve) => {
    indexedDB.open("pfsp desks 1").onsuccess = ({ target }) => {
      target.result.transaction("desks").objectStore("desks").get(sessionStorage.getItem("pfsp tab")).onsuccess = ({ target: { result: { doc } } }) => {
        const own = Object.entries(doc.inputs.files).filter(([, file]) => file).map(([part, { name, bytes }]) => [part, { name, text: btoa(String.fromCharCode(...bytes)) }]);
        resolve({ files: Object.fromEntries(own), hasPlan: Boolean(doc.plan) });
      };
    };
  }));
  return { files, hasPlan, entries: await entries(page), offers: await entries(page, "offers") };
}

/** The command's shop, or null if it stops. */
function commandsShop({ files, entries: own }, objectives) {
  const flags = own.map((entry) => entry.replace(/^\w+/, (key) => `--${key.replaceAll("_", "-")}`)).map((flag, at) => (SWITCHES.includes(own[at].split("=")[0]) ? flag.split("=")[0] : flag));
  for (const [part, { name, text }] of Object.entries(files)) {
    mkdirSync(join(folder, part), { recursive: true });
    writeFileSync(join(folder, part, name), Buffer.from(text, "base64"));
    flags.push(...{ sheet: [], changeovers: ["--setups"], earlier: ["--replan"] }[part], join(part, name));
  }
  try {
    return JSON.parse(pfsp("solve", ...flags, ...(objectives ? ["--objectives", objectives] : []), "--format", "json")).instance;
  } catch (error) {
    assert.match(error.stderr, /^error: /m);
    return null;
  }
}

/** Each returns what it may change: parts of the document, and settings. */
function actionsOn(page, any, isAsking) {
  const onCheck = () => press(page, "#to-check");
  const bring = async (file) => {
    await press(page, any(["#to-start", "#to-check"]));
    await any([drop, give])(page, file);
  };
  const pressAny = async (selector) => {
    const buttons = await page.locator(selector).all();
    if (buttons.length > 0) await any(buttons).click().then(() => settled(page));
  };
  const typeAny = async () => {
    const [id, ...values] = any(FIELDS);
    const field = page.locator(`#set-${id}`);
    await onCheck();
    if ((await field.isVisible()) && (await field.isEnabled())) await fill(page, { [id]: any(values) });
    return [id.split("-")[0], "unset"];
  };
  const answer = async () => {
    await onCheck();
    const asked = page.locator("#questions li:first-child input:not(.day)");
    if ((await asked.count()) === 1) await asked.fill((await asked.getAttribute("placeholder")) ? "2027-01-08 11:00" : "100");
    await pressAny("#questions li:first-child button:enabled:not(.pick, :has-text('Choose the'))");
    return ["changeovers", "earlier", "answer"];
  };
  if (isAsking && any([true, true, false])) return [answer];
  return [
    answer,
    typeAny,
    typeAny,
    typeAny,
    () => bring(any(SHEETS)).then(() => ["sheet", "unset"]),
    () => bring(any(SHEETS)).then(() => ["sheet", "unset"]),
    async () => {
      const [part, file] = any(OTHERS);
      await bring(file);
      return [part];
    },
    async () => {
      await onCheck();
      const lot = page.locator("#table select[aria-label$=' Lot']");
      if ((await lot.count()) > 0) await pick(page, "#table select[aria-label$=' Lot']", any(["Quantities", "Note", "Leave out"]));
      return ["role"];
    },
    () => onCheck().then(() => pick(page, "#set-overtaking", any(["No: one order, as on a conveyor", "Yes: as in a workshop"]))).then(() => ["overtaking"]),
    async () => {
      await onCheck();
      if (await page.locator("#check.blocked").count()) return [];
      await press(page, "#solve");
      await press(page, "#again-from");
      await fill(page, { at: (await page.inputValue("#set-start")) ? "2027-01-08 11:00" : "100" });
      return ["earlier", "plan", "start", ...TODAY];
    },
    () => reload(page).then(() => []),
    async () => {
      await press(page, "#to-start");
      await onCheck();
      await travel(page, "back");
      assert.equal(await step(page), "start");
      await travel(page, "forward");
      return [];
    },
  ];
}

function assertNothingLost(before, now, named, where) {
  for (const part of ["sheet", "changeovers", "earlier"].filter((own) => !named.includes(own))) assert.deepEqual(now.files[part], before.files[part], where);
  assert.ok(now.hasPlan || !before.hasPlan, where);
  const gone = before.entries.filter((entry) => !now.entries.includes(entry) && !now.offers.includes(entry) && !named.includes(entry.split("=")[0]));
  // An answer replaces or takes back one value.
  assert.ok(gone.length <= Number(named.includes("answer")), `${where}: ${gone} lost`);
  assert.deepEqual(before.offers.filter((offer) => !now.offers.includes(offer) && !now.entries.includes(offer)), [], where);
}

for (const seed of SEEDS) {
  test(`${ACTIONS} random actions of seed ${seed} lose nothing, can be undone, and leave the command's reading`, async (context) => {
    const [page, any] = [await open(context), randomOf(seed)];
    await give(page, SHEETS[0]);
    await fill(page, { iterations: "1", threads: "1" });
    let [compared, isAsking] = [0, false];
    for (let count = 1; count <= ACTIONS; count++) {
      const before = await documentOf(page);
      const named = await any(actionsOn(page, any, isAsking))();
      const now = await documentOf(page);
      const where = `action ${count}, on ${named}: from ${before.entries} to ${now.entries}, with ${Object.values(now.files).map(({ name }) => name)}`;
      assertNothingLost(before, now, named, where);
      if (JSON.stringify(before) !== JSON.stringify(now) && !named.includes("plan")) {
        await press(page, "#step-back");
        assert.deepEqual(await documentOf(page), before, where);
        await press(page, "#step-on");
      }

      await press(page, "#to-check");
      for (const field of await page.locator("[aria-invalid=true]:visible:enabled").all()) await fill(page, { [(await field.getAttribute("id")).slice(4)]: "" });
      isAsking = (await page.locator("#check.asking").count()) > 0;
      const expected = commandsShop(await documentOf(page), isAsking ? "" : await page.inputValue("#set-objectives"));
      assert.deepEqual(isAsking ? null : (await planned(page)).instance, expected, where);
      compared += Number(!isAsking);
    }
    assert.ok(compared >= ACTIONS / 4, `only ${compared} readings gave a shop`);
  });
}
