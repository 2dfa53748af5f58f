// Makes reports with the built binary, and opens them in the Chromium that is on the PATH, or in $CHROMIUM.

import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = fileURLToPath(new URL("../..", import.meta.url));
const binary = process.env.WORKBENCH ?? join(root, "target/debug/workbench");

export const scratch = mkdtempSync(join(tmpdir(), "workbench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

export function report(...args) {
  const out = mkdtempSync(join(scratch, "report-"));
  execFileSync(binary, ["report", ...args, "--out", out], { cwd: root });
  return { url: pathToFileURL(join(out, "index.html")).href, ...JSON.parse(readFileSync(join(out, "results.json"))) };
}

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"]).toString().trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
