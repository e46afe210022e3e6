// The gun, by mouse and by touch, its sound, and the quiz.

import assert from "node:assert/strict";
import { test } from "node:test";
import { address, click, clipboard, difference, frames, logHas, newPage, open, shot, site, titleIs, until, withoutWebGpu } from "./support.js";

const PHONE = { viewport: { width: 375, height: 553 }, hasTouch: true, isMobile: true };
const VIEW = { x: 0, y: 120, width: 900, height: 360 };

/** Runs in the page. It draws with WebGL 2, and keeps in `loudest` the largest sample sent to the device. */
function withEars() {
  delete Navigator.prototype.gpu;
  window.loudest = 0;
  const { start } = AudioBufferSourceNode.prototype;
  AudioBufferSourceNode.prototype.start = function (...when) {
    for (const sample of this.buffer.getChannelData(0)) window.loudest = Math.max(window.loudest, Math.abs(sample));
    start.apply(this, when);
  };
}

const isLocked = (page) => page.evaluate(() => String(Boolean(document.pointerLockElement)));
const isHeard = (page) => page.evaluate(() => String(window.loudest > 0.05));

test("Enter takes the gun and the mouse, a shot is heard, and its link shows the same", async (t) => {
  const page = await open(t, "modes=quaternion&quality=low", { prepare: withEars });
  await page.mouse.move(480, 360);
  await page.keyboard.press("Enter");
  await titleIs(page, /with the machinegun/);
  await until(() => isLocked(page), /true/);
  assert.equal(await isHeard(page), "false");
  await page.keyboard.press("3");
  await frames(page);
  await page.mouse.down();
  await page.mouse.up();
  await until(() => isHeard(page), /true/);
  await page.waitForTimeout(1500);
  // A step pauses on a whole tick, which both titles round alike.
  await page.keyboard.press(".");
  await until(() => address(page), /play=rocket.*actions=t\d+,rocket,.*pause=on|pause=on.*play=rocket.*actions=t\d+,rocket,/);
  const played = await shot(page, "play", VIEW);
  const friend = await open(t, (await address(page)).slice(1), { prepare: withoutWebGpu });
  await titleIs(friend, new RegExp((await page.title()).match(/paused at [\d.]+/)[0]));
  assert.ok(difference(played, await shot(friend, "play-linked", VIEW)) < 0.01);

  // The browser ends the lock at Esc, and a click on the picture takes it again.
  await page.bringToFront();
  await page.evaluate(() => document.exitPointerLock());
  await until(() => isLocked(page), /false/);
  await frames(page);
  await click(page, 480, 300);
  await until(() => isLocked(page), /true/);
});

test("on a phone a button takes the gun, and a tap fires it", async (t) => {
  const page = await open(t, "quality=low", { prepare: withEars, ...PHONE });
  await shot(page, "play-offered");
  await page.touchscreen.tap(110, 492);
  await titleIs(page, /with the machinegun/);
  await page.waitForTimeout(500);
  await page.touchscreen.tap(187, 170);
  await until(() => address(page), /actions=t\d+,bullet,/);
  await until(() => isHeard(page), /true/);
  await shot(page, "play-phone");
  assert.equal(await isLocked(page), "false");
});

test("a finger draws the blade across a figure, and the slice outlives a reload", async (t) => {
  const page = await open(t, "play=blade&modes=quaternion&quality=low&camera=0,12,0,-175,0,0&time=0.5&pause=on", { prepare: withoutWebGpu, ...PHONE });
  const devtools = await page.context().newCDPSession(page);
  const touch = async (type, ...fingers) => {
    await devtools.send("Input.dispatchTouchEvent", { type, touchPoints: fingers.map(([x, y]) => ({ x, y })) });
    await frames(page);
  };
  await titleIs(page, /paused at 0.500 s/);
  await touch("touchStart", [90, 220]);
  for (const step of [1, 2, 3, 4]) await touch("touchMove", [90 + 45 * step, 220 + 20 * step]);
  await shot(page, "blade-line");
  await touch("touchEnd");
  await until(() => address(page), /actions=t60,slice,-175,0,60,/);
  for (const key of "..........") await page.keyboard.press(key);
  await until(() => address(page), /time=0\.583/);
  const middle = { x: 60, y: 170, width: 250, height: 170 };
  const sliced = await shot(page, "blade-sliced", middle);
  await page.reload();
  await titleIs(page, /paused at 0.583 s/);
  await until(async () => String(difference(sliced, await shot(page, "blade-reloaded", middle)) < 0.001), /true/);
});

test("one thumb walks with the stick while the other turns the view", async (t) => {
  const page = await open(t, "play=on&modes=quaternion&quality=low", { prepare: withoutWebGpu, ...PHONE });
  const devtools = await page.context().newCDPSession(page);
  const touch = async (type, ...fingers) => {
    await devtools.send("Input.dispatchTouchEvent", { type, touchPoints: fingers.map(([x, y], id) => ({ x, y, id })) });
    await frames(page);
  };
  await frames(page);
  const pushed = [62, 385];
  await touch("touchStart", [62, 417]);
  await touch("touchMove", pushed);
  await touch("touchStart", pushed, [280, 200]);
  for (const x of [260, 240, 220]) await touch("touchMove", pushed, [x, 200]);
  await shot(page, "play-stick");
  await touch("touchEnd");
  const hasTurnedAndWalked = async () => {
    const [yaw, , , x] = (new URLSearchParams(await address(page)).get("camera") ?? "").split(",").map(Number);
    return String(yaw > 5 && x > -205);
  };
  await until(hasTurnedAndWalked, /true/);
  assert.doesNotMatch(await address(page), /bullet/);
});

test("a round outlives a reload, Back leaves it, and Forward comes back to it", async (t) => {
  const page = await open(t, "quality=low", { prepare: withoutWebGpu });
  await page.keyboard.press("k");
  await titleIs(page, /shoot burst 1 of 10/);
  await page.keyboard.press(" ");
  await titleIs(page, /guess burst 1 of 10/);
  await shot(page, "quiz-question");
  assert.doesNotMatch(`${await page.title()} ${await address(page)}`, /euler|quaternion/i);
  await page.keyboard.press("2");
  await until(() => address(page), /quiz=\d+&guesses=q&/);
  await shot(page, "quiz-replay");
  await page.reload();
  await titleIs(page, /shoot burst 2 of 10/);
  await page.goBack();
  await titleIs(page, /arena, euler \| quaternion/);
  await page.goForward();
  await titleIs(page, /shoot burst 2 of 10/);
});

test("the score's link gives a friend the same ten, with no guesses", async (t) => {
  const page = await open(t, "quiz=4&guesses=eqeqeqqqqe&quality=low", { prepare: withoutWebGpu });
  await titleIs(page, /score 9 of 10/);
  await page.keyboard.press("c");
  await until(() => clipboard(page), /#scene=arena&quiz=4&v=1$/);
  await shot(page, "quiz-score");
  const friend = await open(t, (await clipboard(page)).split("#")[1], { prepare: withoutWebGpu });
  await titleIs(friend, /quiz 4, shoot burst 1 of 10/);
});

test("sound comes even if the first key is Esc, which lets no sound start", async (t) => {
  const page = await newPage(t, { prepare: withEars });
  // Playwright's own calls into a page count as the user's input, so this applies the browsers' rule itself.
  await page.addInitScript(() => {
    const { resume } = AudioContext.prototype;
    AudioContext.prototype.resume = function () {
      this.onstatechange = () => console.info(`the context is ${this.state}`);
      if (window.isAllowed) return resume.call(this);
      console.info("resuming was refused");
      return this.suspend();
    };
    addEventListener("keydown", ({ key }) => (window.isAllowed ||= key !== "Escape"), { capture: true });
  });
  await page.goto(`${site}#play=on&modes=quaternion&quality=low`);
  await titleIs(page, /with the machinegun/);
  await page.keyboard.press("Escape");
  await logHas(page, /resuming was refused/);
  await page.waitForTimeout(500);
  page.log.length = 0;
  await page.keyboard.press(" ");
  await logHas(page, /the context is running/);
  await click(page, 480, 300);
  await page.mouse.down();
  await until(() => isHeard(page), /true/);
});
