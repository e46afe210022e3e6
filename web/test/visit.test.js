// The second thing that a visitor does: paste after copying, Back, reload, and turn the phone.

import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { address, click, clipboard, difference, drop, follow, frames, logHas, open, shot, titleIs, until, withoutWebGpu } from "./support.js";

const ROOT = join(import.meta.dirname, "../..");
const MODELS = join(ROOT, "../shared/reference");
const NEEDS_MODELS = { skip: !existsSync(MODELS) && "needs the models in ../shared/reference" };
const PHONE = { viewport: { width: 375, height: 553 }, hasTouch: true, isMobile: true };

// In a page of 1280×720.
const FIRST_BOX = [1200, 230];
const LESSON_LINK = [560, 524];
const FIRST_COPY = [30, 432];
const NOTICE = { x: 300, y: 305, width: 400, height: 60 };
const TURN_ROUND = [1040, 621];
const PIECES = [1145, 549];
const OPEN_LEVEL = [1045, 630];
const THE_ROOM = [1142, 630];
const TAKE_IT_HOME = [1050, 444];
// With "Take it home" open.
const PIECES_BELOW_EXPORTS = [1145, 607];
const EXPORT_GLB = [1015, 503];
const EXPORT_THREEJS = [1132, 503];
// On the phone.
const UNFOLD = [36, 535];

const keyOf = async (page, name) => new URLSearchParams((await address(page)).slice(1)).get(name) ?? "";

/** Drags one finger through the `points`. */
async function swipe(page, points) {
  const devtools = await page.context().newCDPSession(page);
  for (const [index, [x, y]] of points.entries()) {
    await devtools.send("Input.dispatchTouchEvent", { type: index ? "touchMove" : "touchStart", touchPoints: [{ x, y }] });
    await frames(page, 2);
  }
  await devtools.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  await page.waitForTimeout(600);
}

test("a line that is cut and pasted is there once", async (t) => {
  const page = await open(t, "scene=convert&from=godot&expected=rotate_y(1)");
  await click(page, ...FIRST_BOX);
  for (const key of ["Control+a", "Control+x"]) await page.keyboard.press(key);
  await until(() => clipboard(page), /^rotate_y/);
  await page.keyboard.press("Control+v");
  await page.keyboard.type(";");
  await until(() => keyOf(page, "expected"), /;$/);
  assert.equal(await keyOf(page, "expected"), "rotate_y(1);");
});

test("a copy says so, and the notice goes by itself", async (t) => {
  const page = await open(t, "scene=convert");
  const before = await shot(page, "view", NOTICE);
  await click(page, ...FIRST_COPY);
  const change = async () => String(difference(before, await shot(page, "view", NOTICE)) > 0.005);
  await until(change, /true/);
  await until(change, /false/);
});

test("Back from a lesson, with or without a reload there, finds both boxes", async (t) => {
  const page = await open(t, "scene=convert&from=unity&expected=10%2035%2070&got=-10%2035%2070");
  for (const reloads of [false, true]) {
    await click(page, ...LESSON_LINK);
    await titleIs(page, /aim, angles, show, Unity/);
    await until(() => address(page), /scene=aim/);
    if (reloads) {
      await page.reload();
      await titleIs(page, /aim, angles, show, Unity/);
    }
    await page.goBack();
    await titleIs(page, /convert, angle-sign/);
  }
  await page.goForward();
  await titleIs(page, /aim/);
  await page.reload();
  await titleIs(page, /aim/);
  for (const _ of [1, 2]) await page.keyboard.press("PageDown");
  await titleIs(page, /convert, angle-sign/);
});

test("a link is followed even if the page was about to write its own address", async (t) => {
  const page = await open(t, "scene=convert");
  await page.evaluate(async () => {
    location.hash = "scene=spin&pause=on";
    while (!document.title.includes("spin")) await new Promise(requestAnimationFrame);
    // After a long frame, the next link and the timer that writes the address are both waiting.
    setTimeout(() => (location.hash = "scene=gimbal&pause=on"));
    for (const end = performance.now() + 500; performance.now() < end; );
  });
  await titleIs(page, /gimbal/);
  await until(() => address(page), /scene=gimbal.*v=1/);
});

test("Back keeps the character, and a reload keeps blood off and says that the character is gone", async (t) => {
  const page = await open(t, "blood=off&pause=on");
  await drop(page, [["cones.gltf", readFileSync(join(ROOT, "assets/tree.gltf"))], ["notes.txt", "words"]]);
  await logHas(page, /no model here uses notes.txt/);
  await until(() => address(page), /model=own/);
  const character = await shot(page, "view", { x: 0, y: 110, width: 988, height: 400 });
  await page.keyboard.press("PageDown");
  await until(() => address(page), /scene=spin/);
  await page.goBack();
  await titleIs(page, /arena/);
  assert.equal(difference(character, await shot(page, "view", { x: 0, y: 110, width: 988, height: 400 })), 0);

  await follow(page, "scene=gimbal");
  await titleIs(page, /gimbal/);
  await frames(page);
  await page.reload();
  await logHas(page, /The model that was open in the arena .* could not be kept/);
  await titleIs(page, /gimbal/);
  await follow(page, "seed=9");
  await until(() => address(page), /seed=9&blood=off/);
});

test("a number of pieces that is typed without Enter, and a turn, reach every download", NEEDS_MODELS, async (t) => {
  const page = await open(t, "pause=on&quality=low", { prepare: withoutWebGpu });
  await drop(page, [["Crate.glb", readFileSync(join(MODELS, "game/Crate.glb"))]]);
  await until(() => keyOf(page, "model"), /own/);
  const type = async (place, text) => {
    await click(page, ...place);
    await page.keyboard.type(text);
    await frames(page);
  };
  const downloaded = async (place) => {
    const [download] = await Promise.all([page.waitForEvent("download"), click(page, ...place)]);
    return readFileSync(await download.path());
  };
  const piecesIn = (glb) => JSON.parse(glb.subarray(20, 20 + glb.readUInt32LE(12))).nodes.filter((node) => node.extras?.joint).length;

  await click(page, ...TURN_ROUND);
  await until(() => keyOf(page, "turn-round"), /on/);
  await type(PIECES, "12");
  await click(page, ...TAKE_IT_HOME);
  await until(() => keyOf(page, "pieces"), /12/);
  await type(PIECES_BELOW_EXPORTS, "40");
  assert.equal(piecesIn(await downloaded(EXPORT_GLB)), 40);
  await until(() => address(page), /pieces=40&turn-round=on/);
  await shot(page, "typed-pieces");

  // The zip's files are stored as they are, with gibs.glb first. Unturned, the crate's yaw is 0.
  const zip = await downloaded(EXPORT_THREEJS);
  assert.equal(piecesIn(zip.subarray(zip.indexOf("glTF"))), 40);
  assert.match(zip.toString("latin1"), /model\.rotation\.y = -?3\.14159;/);
});

test("a link to a model shows its time, shots and cut when the model is opened, even after a reload", NEEDS_MODELS, async (t) => {
  const fox = [["Fox.glb", readFileSync(join(MODELS, "characters/Fox.glb"))]];
  const view = { x: 0, y: 110, width: 988, height: 400 };
  const sender = await open(t, "director=off&pause=on&quality=low", { prepare: withoutWebGpu });
  await drop(sender, fox);
  await until(() => keyOf(sender, "model"), /own/);
  await click(sender, ...TURN_ROUND);
  await until(() => keyOf(sender, "turn-round"), /on/);
  for (const key of [".", " ", ..."........"]) await sender.keyboard.press(key);
  await until(() => address(sender), /burst.*time=0\.075&/);
  const seen = await shot(sender, "own-model-sent", view);

  const recipient = await open(t, (await address(sender)).slice(1), { prepare: withoutWebGpu });
  await logHas(recipient, /Open it, and the scene will be as it was/);
  await recipient.keyboard.press("r");
  await until(() => keyOf(recipient, "time"), /^0$/);
  await recipient.reload();
  await titleIs(recipient, /paused at 0.000 s/);
  await drop(recipient, fox);
  await until(async () => String((await address(recipient)) === (await address(sender))), /true/);
  await titleIs(recipient, /paused at 0.075 s/);
  assert.ok(difference(seen, await shot(recipient, "own-model-received", view)) < 0.001);
});

test("a model and its clips that are dropped together play together", NEEDS_MODELS, async (t) => {
  const page = await open(t, "scene=tree");
  const names = ["clips/skeleton_only.glb", "characters/RiggedFigure.glb"];
  await drop(page, names.map((name) => [name.split("/")[1], readFileSync(join(MODELS, name))]));
  await logHas(page, /19 of the 19 joints/);
  await titleIs(page, /tree, RiggedFigure.glb/);
});

test("on a phone a tapped box takes several lines, and can be cleared", async (t) => {
  const page = await open(t, "scene=convert&from=godot&expected=1%202%203", PHONE);
  await page.touchscreen.tap(...UNFOLD);
  await frames(page);
  for (const [had, text] of [["1 2 3", "rotate_y(1)\nrotate_x(2)"], ["rotate_y(1)\nrotate_x(2)", ""]]) {
    await page.touchscreen.tap(200, 502);
    await page.waitForSelector("textarea");
    assert.equal(await page.inputValue("textarea"), had);
    await shot(page, "phone-box");
    await page.tap("text=Clear");
    await page.keyboard.insertText(text);
    await page.tap("text=Done");
    await until(async () => String((await keyOf(page, "expected")) === text), /true/);
  }
});

test("a finger on a slider scrolls the panel up and down, and moves the slider only sideways", async (t) => {
  const page = await open(t, "scene=gimbal&pause=on", PHONE);
  await page.touchscreen.tap(...UNFOLD);
  const unfolded = await shot(page, "phone-panel");
  await swipe(page, [0, 1, 2, 3].map((step) => [30, 385 - 15 * step]));
  assert.ok(difference(unfolded, await shot(page, "phone-scrolled")) > 0.03);
  assert.equal(await keyOf(page, "timescale"), "");
  await swipe(page, [0, 1, 2, 3].map((step) => [30 + 8 * step, 340]));
  await until(() => keyOf(page, "timescale"), /^0\./);

  await page.setViewportSize({ width: 667, height: 331 });
  await follow(page, "lesson=limit&time=1&pause=on");
  const sideways = await shot(page, "phone-sideways");
  await page.touchscreen.tap(36, 313);
  assert.ok(difference(sideways, await shot(page, "phone-sideways-folded")) > 0.1);
});

test("a level opens from the dialog, a link waits for it, and the room comes back", async (t) => {
  const view = { x: 0, y: 110, width: 988, height: 400 };
  const openYard = async (page) => {
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), click(page, ...OPEN_LEVEL)]);
    await chooser.setFiles(join(ROOT, "tests/data/yard.gltf"));
  };
  const sender = await open(t, "director=off&modes=quaternion&quality=low&pause=on", { prepare: withoutWebGpu });
  const room = await shot(sender, "room", view);
  await openYard(sender);
  await until(() => keyOf(sender, "level-scale"), /^1$/);
  for (const key of "...") await sender.keyboard.press(key);
  await until(() => address(sender), /time=0\.025&/);
  const yard = await shot(sender, "level-sent", view);
  assert.ok(difference(room, yard) > 0.2);

  const recipient = await open(t, (await address(sender)).slice(1), { prepare: withoutWebGpu });
  await logHas(recipient, /Open it, and the scene will be as it was/);
  await openYard(recipient);
  await until(async () => String(difference(yard, await shot(recipient, "level-received", view)) < 0.001), /true/);
  await titleIs(recipient, /paused at 0.025 s/);

  await click(sender, ...THE_ROOM);
  await until(() => keyOf(sender, "level-scale"), /^$/);
});
