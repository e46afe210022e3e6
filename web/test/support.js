// A server for the built site, and pages that record whatever goes wrong in them.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdir, readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { after, before } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { PNG } from "pngjs";

const SITE = process.env.SITE;
const SHOTS = join(SITE, "../tmp/web");
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };
const FLAGS = [
  "--enable-unsafe-swiftshader",
  "--use-angle=swiftshader",
  "--enable-unsafe-webgpu",
  // Without these a WebGPU canvas is drawn, but never reaches a screenshot.
  "--enable-features=Vulkan",
  "--use-vulkan=swiftshader",
];
const PATIENCE_MS = 90_000;

let server;
const browsers = new Map();
export let site;

before(async () => {
  // In a folder, as on GitHub Pages.
  server = createServer(async (request, response) => {
    const [, name] = request.url.match(/^\/tumble\/([\w.-]*)$/) ?? [];
    const file = name === "" ? "index.html" : name;
    const body = file && (await readFile(join(SITE, file)).catch(() => null));
    response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(file ?? "")] ?? "application/octet-stream" });
    response.end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  site = `http://127.0.0.1:${server.address().port}/tumble/`;
  await mkdir(SHOTS, { recursive: true });
});

after(async () => {
  for (const browser of browsers.values()) await browser.close();
  server.close();
});

/** One for each pixel ratio, since an emulated ratio does not change the pixels that a canvas is told it has. */
async function browserAt(ratio = 1) {
  if (!browsers.has(ratio)) {
    const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
    browsers.set(ratio, await chromium.launch({ executablePath, args: [...FLAGS, `--force-device-scale-factor=${ratio}`] }));
  }
  return browsers.get(ratio);
}

export const withoutWebGpu = () => delete Navigator.prototype.gpu;

/** A blank page. When the test ends, it must have logged no error and asked for nothing but the site. */
export async function newPage(test, { prepare, expectsErrors, ...settings } = {}) {
  const permissions = ["clipboard-read", "clipboard-write"];
  const browser = await browserAt(settings.deviceScaleFactor);
  const context = await browser.newContext({ viewport: { width: 1280, height: 720 }, permissions, ...settings });
  context.setDefaultTimeout(PATIENCE_MS);
  const page = await context.newPage();
  const errors = [];
  const strangers = [];
  page.log = [];
  page.on("console", (message) => {
    page.log.push(message.text());
    // Chromium reports faults in the use of WebGPU and WebGL as warnings.
    const isFault = message.type() === "warning" && /invalid|error/i.test(message.text());
    if (message.type() === "error" || isFault) errors.push(message.text());
  });
  page.on("pageerror", (error) => errors.push(error.stack));
  page.on("request", (request) => {
    if (!request.url().startsWith(site) || request.method() !== "GET") strangers.push(request.url());
  });
  if (prepare) await page.addInitScript(prepare);
  test.after(async () => {
    await context.close();
    assert.deepEqual(strangers, []);
    if (!expectsErrors) assert.deepEqual(errors, []);
  });
  return page;
}

/** A page that has drawn its first frame. */
export async function open(test, keys, settings) {
  const page = await newPage(test, settings);
  await page.goto(`${site}#${keys}`);
  await page.waitForSelector("#cover progress", { state: "hidden" });
  assert.ok(await page.isHidden("#cover"), await page.textContent("#cover p"));
  return page;
}

export const follow = (page, keys) => page.evaluate((keys) => (location.hash = keys), keys);

/** Waits until the text that `read` gives matches. */
export async function until(read, pattern) {
  const deadline = Date.now() + PATIENCE_MS;
  while (!pattern.test(await read()) && Date.now() < deadline) await sleep(100);
  assert.match(await read(), pattern);
}

export const titleIs = (page, pattern) => until(() => page.title(), pattern);
export const logHas = (page, pattern) => until(() => page.log.join("\n"), pattern);
export const clipboard = (page) => page.evaluate(() => navigator.clipboard.readText());

export const frames = (page, count = 4) =>
  page.evaluate(async (count) => {
    while (count-- > 0) await new Promise(requestAnimationFrame);
  }, count);

/** egui finds what is under the pointer in one frame, and takes the click in a later one. */
export async function click(page, x, y) {
  await page.mouse.move(x, y);
  await frames(page);
  await page.mouse.click(x, y);
  await frames(page);
}

/** Saves a screenshot, to be looked at, and returns its pixels. */
export async function shot(page, name, clip) {
  await frames(page);
  return PNG.sync.read(await page.screenshot({ path: join(SHOTS, `${name}.png`), clip }));
}

export function cropped(picture, { x, y, width, height }) {
  const part = new PNG({ width, height });
  PNG.bitblt(picture, part, x, y, width, height, 0, 0);
  return part;
}

/** The share of pixels that plainly differ. */
export function difference(a, b) {
  assert.deepEqual([a.width, a.height], [b.width, b.height]);
  let count = 0;
  for (let at = 0; at < a.data.length; at += 4) {
    if ([0, 1, 2].some((channel) => Math.abs(a.data[at + channel] - b.data[at + channel]) > 24)) count++;
  }
  return count / (a.width * a.height);
}

export const address = (page) => page.evaluate(() => location.hash);

/** Each of the `files` is a name and its bytes. */
export async function drop(page, files) {
  const encoded = files.map(([name, bytes]) => [name, Buffer.from(bytes).toString("base64")]);
  const dataTransfer = await page.evaluateHandle((files) => {
    const transfer = new DataTransfer();
    for (const [name, text] of files) {
      transfer.items.add(new File([Uint8Array.from(atob(text), (c) => c.charCodeAt(0))], name));
    }
    return transfer;
  }, encoded);
  await page.dispatchEvent("canvas", "drop", { dataTransfer });
}
