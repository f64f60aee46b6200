// The page beside the command: `cargo xtask web-check --bench`. Each figure is the median of alternating runs.
import { benchmark, fill, finish, give, parsed, pfsp, press, save, settled, visit } from "./driver.js";

const RUNS = 5;

/** @type {(values: number[]) => string} */
const median = (values) => values.toSorted((one, other) => one - other)[values.length >> 1].toFixed(2);

/** @type {(name: string, iterations: string) => Promise<void>} */
async function compare(name, iterations) {
  const [sheet, ratios] = [benchmark(name), /** @type {number[]} */ ([])];
  for (let run = 0; run < RUNS; run++) {
    const native = JSON.parse(pfsp("solve", sheet.name, "--iterations", iterations, "--threads", "1", "--format", "json"));
    const { page } = await visit();
    await give(page, sheet);
    await fill(page, { iterations, threads: "1" });
    await press(page, "#solve");
    const own = parsed(await save(page, "#get-result", "result.json"));
    if (JSON.stringify(own.front) !== JSON.stringify(native.front)) throw new Error(`the fronts of ${name} differ`);
    ratios.push(own.run.seconds / native.run.seconds);
    await page.context().close();
  }
  console.log(`${name}, ${iterations} iterations on one thread: ${median(ratios)} times as long as the command`);
}

/**
 * The seconds from the click, as the page gets it, until the growing front shows and until the Gantt chart does.
 * @type {() => Promise<number[]>}
 */
async function waitsForTheExample() {
  const { page } = await visit({}, () => addEventListener("click", () => performance.mark("click"), true));
  const sinceClick = () => page.evaluate(() => performance.measure("wait", "click").duration / 1000);
  await page.click("#example");
  await page.locator("#growing svg").waitFor({ state: "attached" });
  const front = await sinceClick();
  await page.frameLocator("#report").locator("#gantt g").first().waitFor({ state: "attached" });
  const plan = await sinceClick();
  await settled(page);
  await page.context().close();
  return [front, plan];
}

/** @type {number[][]} */
const waits = [];
for (let run = 0; run < RUNS; run++) waits.push(await waitsForTheExample());
const [front, plan] = [0, 1].map((which) => median(waits.map((both) => both[which])));
console.log(`on a page just opened, the example's first front shows ${front} s after the click, and its Gantt chart ${plan} s`);
await compare("ta081", "3000");
await compare("ta041", "1000");
await finish();
