// Prints how long a report's page takes to load, filter, scroll and open a cell: `node measure.js out/index.html`.

import { pathToFileURL } from "node:url";
import { launch } from "./support.js";

const browser = await launch();
const page = await browser.newPage({ viewport: { width: 1600, height: 1000 } });
await page.goto(pathToFileURL(process.argv[2]).href);
const milliseconds = await page.evaluate(async () => {
  const byId = (id) => document.getElementById(id);
  const median = async (action) => {
    const times = [];
    for (let turn = 1; turn <= 11; turn++) {
      const start = performance.now();
      await action(turn);
      document.body.getBoundingClientRect();
      times.push(performance.now() - start);
      await new Promise(requestAnimationFrame);
    }
    return Math.round(times.sort((a, b) => a - b)[5]);
  };
  const opened = () => new Promise((done) => new MutationObserver(done).observe(byId("details"), { childList: true }));
  return {
    load: Math.round(performance.getEntriesByType("navigation")[0].domContentLoadedEventEnd),
    filter: await median(() => byId("differences").click()),
    scroll: await median((turn) => {
      byId("scroller").scrollTop = turn * 1000;
      byId("scroller").dispatchEvent(new Event("scroll"));
    }),
    open: await median((turn) => Promise.all([opened(), byId("grid").rows[turn + 1].cells[4].firstChild.click()])),
  };
});
console.log(milliseconds);
await browser.close();
