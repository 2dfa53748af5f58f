import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { launch, report, scratch } from "./support.js";

const browser = await launch();
after(() => browser.close());
const papers = report("corpus/siek-taha", "corpus/abadi", "corpus/harper-fluid");
const awkward = report("tests/reports", "--systems", "static,gradual,dyn");

// Every test also checks that the page is offline and has no errors.
async function open(context, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, offline: true, ...options });
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("request", (request) => request.url().startsWith(url.split("#")[0]) || troubles.push(request.url()));
  context.after(() => page.close().then(() => assert.deepEqual(troubles, [])));
  await page.goto(url);
  return page;
}

const shown = async (page) => Number(await page.getAttribute("#grid", "aria-rowcount")) - 1;
const names = (page) => page.locator("#grid .name").allTextContents();
const heading = (page, text) => page.locator("#details h2").getByText(text, { exact: true }).waitFor();

test("the filters agree with results.json", async (context) => {
  const page = await open(context, papers.url);
  const count = (holds) => papers.programs.filter(holds).length;
  const disagree = (program, systems) => {
    const cells = systems.map((system) => program.results[system]).filter((cell) => cell.verdict !== "unsupported");
    return new Set(cells.map((it) => (it.verdict === "accepted" ? `${it.value}\n${it.output}` : it.verdict))).size > 1;
  };
  assert.equal(await shown(page), papers.programs.length);

  await page.fill("#search", "SUCC-unann");
  assert.deepEqual(await names(page), ["succ-unannotated"]);
  await page.fill("#search", "no such words anywhere");
  assert.equal(await shown(page), 0);
  await page.fill("#search", "");

  await page.check("#differences");
  assert.equal(await shown(page), count((program) => disagree(program, papers.systems)));
  await page.click("#no-systems");
  for (const name of ["gradual", "dyn"]) await page.getByLabel(name, { exact: true }).check();
  assert.deepEqual(await page.locator("#grid thead th").allTextContents(), ["program", "gradual", "dyn"]);
  assert.equal(await shown(page), count((program) => disagree(program, ["gradual", "dyn"])));
  await page.uncheck("#differences");

  await page.selectOption("#verdict", "rejected");
  assert.equal(await shown(page), count(({ results }) => [results.gradual, results.dyn].some((it) => it.verdict === "rejected")));
});

test("a click shows the fault, the derivation and the steps, at an address of its own", async (context) => {
  const page = await open(context, papers.url);
  await page.fill("#search", "succ-unannotated");
  await page.locator("#grid tbody td").nth(papers.systems.indexOf("gradual")).click();
  await heading(page, "succ-unannotated under gradual");

  for (const view of [page, await open(context, page.url())]) {
    assert.equal(await view.textContent("#result"), "failed (cast)");
    assert.equal(await view.textContent(".source mark"), "x");
    assert.match(await view.textContent(".derivation"), /GAPP2.*GLAM.*Dyn ~ Int/);
    assert.deepEqual(await view.locator(".steps .rule").allTextContents(), ["EAPP", "ECSTE"]);
    assert.equal(await view.locator(".steps mark").last().textContent(), "⟨Int⟩⟨Dyn⟩#t");
  }
  await page.click(".neighbours a");
  await heading(page, "succ-unannotated under static");
  assert.match(await page.textContent(".culprit"), /✗ .* \(fails\)/);
  await page.goBack();
  await heading(page, "succ-unannotated under gradual");
});

test("the keyboard alone is enough", async (context) => {
  const page = await open(context, papers.url);
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  const focus = () => page.evaluate(() => document.activeElement.id);
  await press("/");
  assert.equal(await focus(), "search");
  for (let tabs = 0; tabs < 20 && (await focus()) !== "grid"; tabs++) await press("Tab");
  await press("ArrowDown", "ArrowRight", "Enter");
  await heading(page, `${papers.programs[1].name} under ${papers.systems[1]}`);
  await press("Control+End");
  await heading(page, `${papers.programs.at(-1).name} under ${papers.systems.at(-1)}`);
  await press("Enter");
  assert.equal(await focus(), "details");
  await press("Escape");
  assert.ok(await page.isHidden("#details"));
  assert.equal(await focus(), "grid");
});

test("light and dark follow the system, and the button", async (context) => {
  const paper = (page) => page.evaluate(() => getComputedStyle(document.querySelector("svg rect")).fill);
  const light = await open(context, papers.url, { colorScheme: "light" });
  const dark = await open(context, papers.url, { colorScheme: "dark" });
  assert.equal(await paper(light), "rgb(255, 255, 255)");
  assert.notEqual(await paper(dark), await paper(light));
  await dark.click("#theme");
  assert.equal(await paper(dark), await paper(light));
});

test("users' text stays text, and every link opens its cell", async (context) => {
  const page = await open(context, awkward.url);
  for (const [row, { name }] of awkward.programs.entries()) {
    await page.click(`#cell-${row}-1`);
    await heading(page, `${name} under gradual`);
  }
  await page.click("#close");
  for (const link of await page.locator("#patterns a").all()) {
    await link.click();
    await heading(page, `${await link.textContent()} under static`);
  }
  await page.goto(`${awkward.url}#program=awkward/markup&system=gradual`);
  await heading(page, "awkward/markup under gradual");
  assert.match(await page.textContent("#details > p"), /^<\/script><img/);
  assert.match(await page.textContent(".source mark"), /^\(ann .*\)$/);
  assert.equal(await page.locator("img, i").count(), 0);
});

test("each figure is well-formed SVG", async (context) => {
  for (const name of ["totals", "folders", "agreement", "acceptance", "acceptance-common", "baseline"]) {
    const page = await open(context, awkward.url.replace("index.html", `${name}.svg`));
    assert.deepEqual([await page.locator("parsererror").count(), await page.locator("svg").count()], [0, 1]);
  }
});

test("of 2,000 programs only those in view are drawn, under headings that stay", async (context) => {
  for (let number = 0; number < 2000; number++) {
    const folder = join(scratch, "many", `f${number % 4}`);
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, `${number}.wb`), `(succ ${number})`);
  }
  const many = report(join(scratch, "many"), "--systems", "all", "--no-explanations");
  const page = await open(context, many.url);
  await page.evaluate(() => document.getElementById("scroller").scrollTo(1e6, 1e6));
  await page.waitForSelector(`#cell-1999-${many.systems.length - 1}`);
  assert.ok((await names(page)).length < 60);
  const [frame, corner] = await Promise.all(["#scroller", "#grid thead th"].map((it) => page.locator(it).first().boundingBox()));
  assert.ok(Math.abs(corner.x - frame.x) <= 2 && Math.abs(corner.y - frame.y) <= 2);
  assert.equal((await page.locator("#grid tbody tr").last().boundingBox()).height, 42);

  await page.selectOption("#folder", "f2");
  assert.equal(await shown(page), 500);
  assert.ok((await names(page)).every((name) => name.startsWith("f2/")));
});
