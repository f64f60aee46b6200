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

/** @type {() => Promise<number>} */
async function firstFront() {
  const { page } = await visit();
  const clicked = performance.now();
  await page.click("#example");
  await page.frameLocator("#report").locator("#gantt g").first().waitFor({ state: "attached" });
  const seconds = (performance.now() - clicked) / 1000;
  await settled(page);
  await page.context().close();
  return seconds;
}

const waits = [];
for (let run = 0; run < RUNS; run++) waits.push(await firstFront());
console.log(`the example's front and Gantt chart show ${median(waits)} s after the click, on a page just opened`);
await compare("ta081", "3000");
await compare("ta041", "1000");
await finish();
