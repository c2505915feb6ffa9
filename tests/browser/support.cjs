// Draws pages with the program, and opens them in the Chromium that is on the PATH.
const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const { mkdtempSync, rmSync } = require("node:fs");
const { tmpdir } = require("node:os");
const { join } = require("node:path");
const { chromium } = require("playwright-core");

const folder = mkdtempSync(join(tmpdir(), "tilewright-pages-"));
let browser;

exports.path = (name) => join(folder, name);

exports.tilewright = (...words) =>
  execFileSync(process.env.TILEWRIGHT ?? "build/tilewright", words.flat(), {
    encoding: "utf8",
    stdio: "pipe",
  });

// Each page is watched for errors and for requests, which `page.done()` asserts there were none of.
exports.open = async (file, options = {}) => {
  browser ??= await chromium.launch({
    executablePath: execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim(),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--disable-background-networking",
      "--disable-component-update",
    ],
  });
  const page = await browser.newPage({ viewport: { width: 1400, height: 1300 }, ...options });
  const problems = [];
  page.on("console", (message) => problems.push(message.text()));
  page.on("pageerror", (error) => problems.push(error.stack));
  page.on(
    "request",
    (request) => request.url() === `file://${file}` || problems.push(request.url()),
  );
  page.settled = async () => {
    await page.evaluate(() => new Promise(requestAnimationFrame));
    assert.deepEqual(problems, []);
    await page.waitForSelector('#tw-stage[aria-busy="false"]');
  };
  page.done = async () => {
    await page.settled();
    await page.close();
  };
  await page.goto(`file://${file}`);
  await page.settled();
  return page;
};

exports.close = async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
};
