// Drives the built site in Chromium. With MEASURE set, it also prints the figures of docs/measurements.md.

import assert from "node:assert/strict";
import { execSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { after, test } from "node:test";
import { deflateRawSync, gzipSync } from "node:zlib";

import { context } from "esbuild";
import { chromium } from "playwright-core";

const server = await context({});
const { port } = await server.serve({ servedir: "site", host: "127.0.0.1", port: 0 });
const address = `http://127.0.0.1:${port}/`;
const executablePath = process.env.CHROMIUM ?? execSync("command -v chromium").toString().trim();
const browser = await chromium.launch({ executablePath });
after(() => Promise.all([browser.close(), server.dispose()]));

const linkTo = (state: object) => `#1.${deflateRawSync(JSON.stringify(state)).toString("base64url")}`;

async function open(fragment = "", width = 1400) {
  const page = await browser.newPage({ viewport: { width, height: 844 } });
  page.setDefaultTimeout(30_000);
  const faults: string[] = [];
  const isOwn = (url: string) => /^(blob|data):/.test(url) || url.startsWith(address);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", () => faults.push("a dialog"));
  page.on("request", (request) => isOwn(request.url()) || faults.push(request.url()));
  await page.goto(address + fragment);
  const result = page.frameLocator("#result");
  const shows = (text: string) => result.getByText(text).first().waitFor({ state: "attached" });
  const close = () => page.close().then(() => assert.deepEqual(faults, []));
  return { page, result, shows, close };
}

test("the result and the diagnostics follow what is typed, and a link brings them back", async () => {
  const { page, result, shows, close } = await open();
  await result.locator("#next").click();
  assert.match(await result.locator("#action").innerText(), /uncover 0, goto 3/);
  assert.equal(await result.locator("td.next").innerText(), "3");
  await page.getByLabel("grammar").fill("S -> '𝛼' S | null");
  await page.getByLabel("input").fill("𝛼 𝛼");
  await shows("is read as the empty string");
  assert.equal(await page.locator("#grammar .cm-lintRange-warning").innerText(), "null");
  await result.getByRole("link", { name: "FIRST and FOLLOW" }).click();
  await shows("Accepted.");
  await page.getByLabel("input").pressSequentially(" x");
  await page.locator("#input .cm-lintRange-error").waitFor();
  await page.locator("#link").click();
  await page.getByText(/Copied|See the address/).waitFor();
  const again = await open(new URL(page.url()).hash);
  await again.page.getByText("`x` is not a terminal").waitFor();
  assert.equal(await again.page.getByLabel("grammar").innerText(), "S -> '𝛼' S | null");
  await Promise.all([close(), again.close()]);
});

test("every example shows its page, and the Rust of the last compiles", async () => {
  const { page, shows, close } = await open();
  const signs = ["SLR(1) trace", "LL(1) trace", "2 parse trees", "LALR(1)? no", "become 10", "Thompson's NFA", "comes later", "NEWLINE", "semicolon"];
  assert.equal(await page.locator("#examples option").count(), signs.length + 1);
  for (const [at, sign] of signs.entries()) {
    await page.locator("#examples").selectOption({ index: at + 1 });
    await shows(sign);
    assert.equal(await page.locator("#messages .error").count(), 0, sign);
  }
  for (const name of ["y_tab.rs", "lex_yy.rs"]) {
    const [download] = await Promise.all([page.waitForEvent("download"), page.locator(`[id="${name}"]`).click()]);
    writeFileSync(`out/${download.suggestedFilename()}`, readFileSync(await download.path()));
  }
  execSync("rustc --edition=2024 --emit=metadata -Dwarnings y_tab.rs", { cwd: "out" });
  await close();
});

test("text from a link stays text, and a damaged link says so", async () => {
  const markup = "</script><img/src=x/onerror=alert(1)>";
  for (const state of [
    { grammar: `S -> '${markup}' | null`, input: markup, view: "trace", method: markup },
    { grammar: `S -> '${markup}' T`, view: "explain", scanner: 5 },
    { scanner: `%%\n"${markup}" ;`, input: markup, view: "scan" },
  ]) {
    const { page, result, shows, close } = await open(linkTo(state));
    await shows(markup);
    assert.equal((await result.locator("img").count()) + (await page.locator("img[src=x]").count()), 0);
    await close();
  }
  for (const fragment of ["#1.AAAA", "#other", linkTo({ grammar: " ".repeat(3_000_000) })]) {
    const { page, close } = await open(fragment);
    await page.getByText("the link is damaged").waitFor();
    await close();
  }
});

test("slow work can be stopped, and the next is done", async () => {
  const keywords = Array.from({ length: 1500 }, (_, at) => `k${at} S`).join(" | ");
  const { page, shows, close } = await open(linkTo({ grammar: `S -> x | ${keywords}`, view: "explain" }));
  await page.locator("#stop").click();
  await page.getByText("Stopped.").waitFor();
  await page.getByLabel("grammar").fill("S -> quick");
  await shows("quick");
  await close();
});

test("on a phone, the stepper's controls and the navigation are on the screen", async () => {
  const { page, result, close } = await open("", 390);
  for (const selector of ["#first", "#last", "#slider", "#counter", "nav a"]) {
    const box = await result.locator(selector).first().boundingBox();
    assert.ok(box && box.x >= 0 && box.x + box.width <= 390, selector);
  }
  for (const frame of page.frames()) assert.ok(await frame.evaluate(() => document.documentElement.scrollWidth <= 390));
  await close();
});

test("the site is about 1.5 MB compressed", { skip: !process.env.MEASURE }, () => {
  const size = readdirSync("site").reduce((sum, name) => sum + gzipSync(readFileSync(`site/${name}`)).length, 0);
  console.log(`${size} bytes`);
  assert.ok(size < 1_600_000, `${size}`);
});

test("from a key to the result", { skip: !process.env.MEASURE }, async () => {
  const { page, shows, close } = await open();
  await shows("Accepted.");
  for (const view of ["trace", "explain"]) {
    await page.locator(`#${view}`).click();
    await page.getByLabel("grammar").click();
    const times: number[] = [];
    for (let round = 0; round < 41; round++) {
      await page.waitForTimeout(200);
      const taken = page.evaluate(async () => {
        const next = (type: string) => new Promise<Event>((done) => addEventListener(type, done, { once: true }));
        const key = await next("keydown");
        await next("message");
        return performance.now() - key.timeStamp;
      });
      await page.waitForTimeout(20);
      await page.keyboard.press(round % 2 ? "Backspace" : "Space");
      times.push(await taken);
    }
    times.sort((a, b) => a - b);
    console.log(`${view}: median ${times[20].toFixed(0)} ms, worst ${times[40].toFixed(0)} ms`);
  }
  await close();
});
