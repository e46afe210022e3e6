// The two demo projects, played in a browser. Their pictures are left to be looked at.
import assert from "node:assert/strict";
import { basename, join } from "node:path";
import { test } from "node:test";
import { PNG } from "pngjs";
import { openFolder, openGodot } from "../browser.js";
import { PICTURES, exported, inReference, zipped } from "./support.js";

const openers = {
  threejs: (folder, onMessage) => openFolder(folder, true, onMessage),
  godot: (folder, onMessage) => openGodot(zipped(folder), onMessage),
};
/** Each with the pixel where the nearest enemy's head is. The first click may take only a helmet. */
const figures = [["builtin", 400, 188], ...inReference("characters/Knight.glb").map((knight) => [knight, 400, 275])];

for (const [target, open] of Object.entries(openers)) {
  for (const [figure, ...head] of figures) {
    test(`in the ${target} project a click takes the head off ${basename(figure)}`, async (context) => {
      const errors = [];
      const { page, close } = await open(exported(target, figure), (type, text) => type === "error" && errors.push(text));
      context.after(close);
      if (target === "threejs") await page.getByText("0 pieces").waitFor({ timeout: 90_000 });
      await page.locator("canvas").focus();
      await page.mouse.move(...head);
      // The line of text at the top counts the pieces. Where they fly is left to chance.
      const captionOf = (png) => PNG.sync.read(png).data.subarray(0, 4 * 800 * 35);
      let caption = captionOf(await page.screenshot());
      const shoot = async (name, act) => {
        const before = caption;
        await act();
        for (const deadline = Date.now() + 60_000; caption.equals(before) && Date.now() < deadline; ) {
          await page.waitForTimeout(500);
          caption = captionOf(await page.screenshot({ path: join(PICTURES, `${target}-${basename(figure)}-${name}.png`) }));
        }
        assert.deepEqual(errors, []);
        assert.ok(!caption.equals(before), name);
      };
      const press = (...keys) => async () => {
        for (const key of keys) await page.keyboard.press(key);
      };
      await shoot("whole", press("t"));
      await shoot("headless", () => page.mouse.click(...head, { clickCount: 2 }));
      if (target === "threejs") {
        const thrown = await page.evaluate(async () => (await import("./gibs-demo.js")).gibs.pieces.map(({ node }) => node.name));
        assert.match(thrown.join(), /head/i);
      }
      if (figure !== "builtin") return;
      await shoot("burst", press(" "));
      await shoot("more", press("g", "1", "2", "e", "t"));
    });
  }
}

test("with no network, the three.js page says what to install", async (context) => {
  const { page, close } = await openFolder(exported("threejs"), false, () => {});
  context.after(close);
  await page.getByText("npm install").waitFor();
});

for (const crate of inReference("game/Crate.glb")) {
  test("three.js goes on drawing a model with no skin after a piece is taken off", async (context) => {
    const errors = [];
    const { page, close } = await openFolder(exported("threejs", crate), true, (type, text) => type === "error" && errors.push(text));
    context.after(close);
    await page.getByText("0 pieces").waitFor({ timeout: 90_000 });
    const meshesDrawn = await page.evaluate(async () => {
      const [THREE, { GLTFLoader }, { Gibs }] = await Promise.all(["three", "three/addons/loaders/GLTFLoader.js", "./gibs.js"].map((name) => import(name)));
      const [crate, pieces] = await Promise.all(["character.glb", "gibs.glb"].map((name) => new GLTFLoader().loadAsync(name)));
      const scene = new THREE.Scene().add(crate.scene);
      const camera = new THREE.PerspectiveCamera().translateZ(20);
      const renderer = new THREE.WebGLRenderer();
      const draw = () => (renderer.render(scene, camera), renderer.info.render.calls);
      const whole = draw();
      new Gibs(new THREE.Scene(), []).sever(crate.scene, pieces.scene, { point: new THREE.Box3().setFromObject(crate.scene).max });
      return [whole, draw()];
    });
    assert.ok(meshesDrawn[1] > meshesDrawn[0], "the stump is drawn");
    assert.deepEqual(errors, []);
  });
}
