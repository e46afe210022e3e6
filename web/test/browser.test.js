// The built site in Chromium. ./scripts/web --test runs this, and leaves screenshots in target/tmp/web.

import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import {
  address, click, clipboard, cropped, difference, drop, follow, frames, logHas, newPage, open, shot, site, titleIs, until, withoutWebGpu,
} from "./support.js";

const ROOT = join(import.meta.dirname, "../..");
const MODELS = join(ROOT, "../shared/reference");
const NEEDS_MODELS = { skip: !existsSync(MODELS) && "needs the models in ../shared/reference" };
const BACKENDS = { webgpu: undefined, gl: withoutWebGpu };

// In a page of 1280×720. The view leaves out the panel, the caption, the panes' names and the legend.
const VIEW = { x: 0, y: 110, width: 988, height: 280 };
const PICTURE = { x: 0, y: 0, width: 988, height: 690 };
const COPY_LINK = [40, 707];
const OPEN = [1027, 260];
const SECOND_BOX = [1130, 355];
const PHYSICS = [1050, 420];
const NO_GRAVITY = [1001, 516];
const TAKE_IT_HOME = [1050, 444];
const EXPORT_GLB = [1015, 503];
const EXPORT_C = [1237, 503];
const FIRST_COPY = [30, 432];
// In one of 390×780.
const UNFOLD = [36, 760];
const PASTE = [275, 760];

/** A backdrop alone is dim, and has few colours. */
function assertDrawn({ data }, name) {
  const bright = new Set();
  for (let at = 0; at < data.length; at += 4) {
    if (Math.max(data[at], data[at + 1], data[at + 2]) > 150) bright.add(data.readUInt32LE(at));
  }
  assert.ok(bright.size > 100, `${name} has ${bright.size} bright colours`);
}

for (const quality of ["low", "high"]) {
  test(`every scene draws at ${quality} quality, and alike on WebGPU and WebGL 2`, async (t) => {
    const pictures = new Map();
    for (const [backend, prepare] of Object.entries(BACKENDS)) {
      const page = await open(t, `pause=on&quality=${quality}`, { prepare });
      await logHas(page, new RegExp(`${quality} quality on .*, ${backend}`, "i"));
      for (const scene of ["arena", "spin", "gimbal", "interpolate", "flight", "aim", "tree", "convert"]) {
        await follow(page, `scene=${scene}&time=2&pause=on`);
        await titleIs(page, new RegExp(`^Tumble: ${scene}.*paused at 2.000 s`));
        const picture = cropped(await shot(page, `${scene}-${quality}-${backend}`), VIEW);
        assertDrawn(picture, scene);
        for (const [other, earlier] of pictures) {
          assert.equal(difference(picture, earlier) < 0.01, other === scene, `${scene} on ${backend}, and ${other}`);
        }
        pictures.set(scene, picture);
      }
    }
  });
}

test("a crowd draws alike on WebGPU and WebGL 2", async (t) => {
  const pictures = [];
  for (const [backend, prepare] of Object.entries(BACKENDS)) {
    const page = await open(t, "count=3000&modes=quaternion&figure=none&director=off&time=0.5&pause=on", { prepare });
    await titleIs(page, /paused at 0.500 s/);
    pictures.push(await shot(page, `crowd-${backend}`, PICTURE));
  }
  assertDrawn(pictures[0], "the crowd");
  assert.ok(difference(...pictures) < 0.01);
});

test("Tab and T work with no click first, and the address follows", async (t) => {
  const page = await open(t, "director=off");
  await titleIs(page, /arena, euler \| quaternion, 1×/);
  for (const [key, title] of [["Tab", /arena, quaternion, 1×/], ["Tab", /arena, euler, 1×/], ["t", /euler, 0.5×/]]) {
    await page.keyboard.press(key);
    await titleIs(page, title);
  }
  await until(() => address(page), /^#scene=arena&modes=euler&seed=1&director=off&actions=start,modes,quaternion,euler,t\d+,quaternion,t\d+,euler&time=[\d.]+&timescale=0.5&v=1$/);
});

test("the browser keeps its own shortcuts", async (t) => {
  const page = await open(t, "scene=spin&pause=on");
  await page.evaluate(() => addEventListener("keydown", (event) => (window.latest = event), { capture: true }));
  const isTaken = async (key) => {
    await page.keyboard.press(key);
    return page.evaluate(() => window.latest.defaultPrevented);
  };
  const before = await shot(page, "shortcuts-before");
  for (const key of ["Control+t", "Control+p", "Meta+[", "Control+=", "Alt+v", "F12", "Shift+Tab"]) {
    assert.equal(await isTaken(key), false, key);
  }
  await page.focus("canvas");
  assert.equal(await isTaken("Escape"), true);
  assert.equal(difference(before, await shot(page, "shortcuts-after")), 0);
  assert.equal(await isTaken("Tab"), true);
  await titleIs(page, /spin, quaternion, 1×/);
});

test("taking it home downloads the pieces, or a zip with the panel's physics", async (t) => {
  const page = await open(t, "scene=arena&time=1&pause=on");
  await titleIs(page, /paused at 1.000 s/);
  const press = async (place) => {
    await page.mouse.move(...place);
    for (const action of ["down", "up"]) {
      await frames(page);
      await page.mouse[action]();
    }
    // A section takes a moment to open or close.
    await page.waitForTimeout(500);
    await frames(page);
  };
  const downloaded = async (place) => {
    const [download] = await Promise.all([page.waitForEvent("download"), press(place)]);
    return [download.suggestedFilename(), await download.path()];
  };
  for (const place of [PHYSICS, NO_GRAVITY, PHYSICS, TAKE_IT_HOME]) await press(place);
  await shot(page, "take-it-home");
  const [model, modelPath] = await downloaded(EXPORT_GLB);
  assert.deepEqual([model, readFileSync(modelPath).toString("latin1", 0, 4)], ["gibs.glb", "glTF"]);
  const [archive, archivePath] = await downloaded(EXPORT_C);
  assert.equal(archive, "gibs-c.zip");
  // Its files are stored as they are.
  assert.match(readFileSync(archivePath, "latin1"), /#define GIB_WORLD\(trace, user\) \{ trace, user, 1, 0\.0f,/);
});

test("a copied link restores the same picture in a new page", async (t) => {
  const page = await open(t, "seed=7&modes=rigid,euler&time=1.9&director=off&pause=on");
  await titleIs(page, /euler \| rigid, 1×, paused at 1.900 s/);
  await page.keyboard.press(".");
  await titleIs(page, /paused at 1.908 s/);
  const original = await shot(page, "link-original", PICTURE);
  await click(page, ...COPY_LINK);
  await until(() => clipboard(page), /#/);
  await shot(page, "link-copied");
  const keys = "scene=arena&modes=rigid,euler&seed=7&director=off&time=1.908333&pause=on&v=1";
  assert.equal(await clipboard(page), `${site}#${keys}`);
  await until(() => address(page), new RegExp(`^#${keys}$`));

  const next = await open(t, keys);
  await titleIs(next, /paused at 1.908 s/);
  assert.ok(difference(original, await shot(next, "link-restored", PICTURE)) < 0.001);
  await follow(next, keys.replace("seed=7", "seed=8"));
  assert.ok(difference(original, await shot(next, "link-other-seed", PICTURE)) > 0.01);
});

test("a bad value gets a notice and the default, and text stays text", async (t) => {
  const markup = "<img src=x onerror=document.title='run'>";
  const page = await open(t, new URLSearchParams({ scene: "convert", to: markup, got: markup }).toString());
  await logHas(page, /The link's to, “<img src=x .* was left at its default/);
  await shot(page, "bad-link");
  await titleIs(page, /^Tumble: convert/);
  assert.equal(await page.locator("img").count(), 1);
  await click(page, ...COPY_LINK);
  await until(() => clipboard(page), /#/);
  const keys = new URLSearchParams(new URL(await clipboard(page)).hash.slice(1));
  assert.deepEqual([keys.get("to"), keys.get("got")], ["unity", markup]);
});

test("pasting, typing and copying work in the converter", async (t) => {
  const page = await open(t, "scene=gimbal");
  await page.evaluate(() => navigator.clipboard.writeText("Quaternion.Euler(10, 35, 70)"));
  await page.keyboard.press("Control+v");
  await until(() => address(page), /scene=convert&from=unity&.*expected=Quaternion.Euler%2810,%2035,%2070%29/);

  await click(page, ...SECOND_BOX);
  await page.keyboard.type("-10 35 70");
  await until(() => address(page), /got=-10%2035%2070&/);
  await shot(page, "diagnosis");
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Control+c");
  await until(() => clipboard(page), /^-10 35 70$/);
  await click(page, ...FIRST_COPY);
  await until(() => clipboard(page), /Quaternion/);
});

for (const [backend, prepare] of Object.entries(BACKENDS)) {
  test(`a character opens from the dialog, and another from a drop, on ${backend}`, NEEDS_MODELS, async (t) => {
    const page = await open(t, "scene=tree&pause=on", { prepare });
    const [chooser] = await Promise.all([page.waitForEvent("filechooser"), click(page, ...OPEN)]);
    await chooser.setFiles(join(MODELS, "characters/Knight.glb"));
    await titleIs(page, /tree, Knight.glb/);
    await shot(page, `knight-${backend}`);
    assertDrawn(await shot(page, "view", VIEW), "the knight");

    await follow(page, "time=1&pause=on");
    await titleIs(page, /arena.*paused at 1.000 s/);
    await drop(page, [["Fox.glb", readFileSync(join(MODELS, "characters/Fox.glb"))]]);
    await titleIs(page, /arena.*paused at 0.000 s/);
    await page.keyboard.press("p");
    await until(() => page.title(), /1×$/);
    await page.keyboard.press("p");
    await shot(page, `fox-${backend}`);
    await page.keyboard.press("PageUp");
    await page.keyboard.press("PageUp");
    await titleIs(page, /tree, Fox.glb/);
  });
}

test("a .gltf opens with its other files, and without them says what is missing", NEEDS_MODELS, async (t) => {
  const page = await open(t, "scene=tree&pause=on");
  const folder = join(MODELS, "gltf/Box With Spaces");
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ name, parentPath }) => [name, readFileSync(join(parentPath, name))]);
  await drop(page, files.filter(([name]) => name.endsWith(".gltf")));
  await logHas(page, /Box With Spaces.bin: it is not among the files given/);
  await drop(page, files);
  await titleIs(page, /tree, Box With Spaces.gltf/);
  await shot(page, "box");
});

test("a file that is no model is refused, and the next one opens", async (t) => {
  const page = await open(t, "scene=tree&pause=on");
  await drop(page, [["notes.txt", "not a model"]]);
  await logHas(page, /cannot load notes.txt/);
  await drop(page, [["cones.gltf", readFileSync(join(ROOT, "assets/tree.gltf"))]]);
  await titleIs(page, /tree, cones.gltf/);
});

test("the canvas follows the size of the page and the pixel ratio", async (t) => {
  // An emulated ratio does not show in this measure. Without it, winit measures as it does in Safari.
  const prepare = () => delete ResizeObserverEntry.prototype.devicePixelContentBoxSize;
  const page = await open(t, "scene=gimbal&pause=on", { prepare });
  const size = () => page.evaluate(() => (({ width, height }) => `${width}x${height}`)(document.querySelector("canvas")));
  await until(size, /^1280x720$/);
  await page.setViewportSize({ width: 700, height: 500 });
  await until(size, /^700x500$/);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send("Emulation.setDeviceMetricsOverride", { width: 800, height: 400, deviceScaleFactor: 1.5, mobile: false });
  await until(size, /^1200x600$/);
});

test("on a phone the picture is sharp, a finger orbits, two zoom, and the panel unfolds", async (t) => {
  const phone = { viewport: { width: 390, height: 780 }, deviceScaleFactor: 2, hasTouch: true, isMobile: true };
  const page = await open(t, "time=2&pause=on&director=off", phone);
  await titleIs(page, /paused at 2.000 s/);
  assert.equal(await page.evaluate(() => document.querySelector("canvas").width), 780);
  const devtools = await page.context().newCDPSession(page);
  const swipe = async (fingersAt) => {
    for (const [type, step] of [["touchStart", 0], ...[1, 2, 3, 4].map((step) => ["touchMove", step]), ["touchEnd"]]) {
      const fingers = type === "touchEnd" ? [] : fingersAt(step);
      await devtools.send("Input.dispatchTouchEvent", { type, touchPoints: fingers.map(([x, y], id) => ({ x, y, id })) });
      await frames(page, 2);
    }
  };
  const first = await shot(page, "phone");
  await swipe((step) => [[100 + 25 * step, 300]]);
  const orbited = await shot(page, "phone-orbited");
  assert.ok(difference(first, orbited) > 0.1);

  // Out across the screen and in down it. Only a zoom would be undone by that.
  await swipe((step) => [[160 - 5 * step, 240], [220 + 5 * step, 240]]);
  assert.ok(difference(orbited, await shot(page, "phone-pinched")) > 0.1);
  await swipe((step) => [[190, 190 + 5 * step], [190, 290 - 5 * step]]);
  assert.ok(difference(orbited, await shot(page, "phone-pinched-back")) < 0.02);

  await page.touchscreen.tap(...UNFOLD);
  assert.ok(difference(orbited, await shot(page, "phone-unfolded")) > 0.3);
  await page.touchscreen.tap(...UNFOLD);
  for (const scene of ["interpolate", "flight", "aim", "convert"]) {
    await follow(page, `scene=${scene}&time=2&pause=on&from=unity&expected=10%2035%2070&got=-10%2035%2070`);
    await titleIs(page, new RegExp(scene));
    await shot(page, `phone-${scene}`);
  }
  await page.touchscreen.tap(...PASTE);
  await page.fill("textarea", "1 2 3");
  await page.tap("text=Done");
  await until(() => address(page), /expected=1%202%203&/);
});

test("a bar shows the loading, and a failed download says so", async (t) => {
  const page = await newPage(t, { expectsErrors: true });
  let held;
  await page.route("**/*.wasm", (route) => (held = route));
  await page.goto(site, { waitUntil: "commit" });
  await until(() => String(Boolean(held)), /true/);
  assert.ok(await page.isVisible("progress"));
  await shot(page, "loading");
  await held.fulfill({ status: 404 });
  await until(() => page.textContent("[role=alert]"), /could not be loaded.*404/);

  await page.unroute("**/*.wasm");
  await page.click("#cover button");
  await titleIs(page, /arena/);
  assert.equal(await page.evaluate(() => document.querySelector("progress").position), 1);
});

test("with no adapter it says so", async (t) => {
  const prepare = () => {
    navigator.gpu.requestAdapter = async () => null;
    HTMLCanvasElement.prototype.getContext = () => null;
  };
  const page = await newPage(t, { prepare });
  await page.goto(site);
  await until(() => page.textContent("[role=alert]"), /neither WebGPU nor WebGL 2/);
  await shot(page, "no-adapter");
});

test("a lost WebGL context says so, even while idle", async (t) => {
  const page = await open(t, "scene=convert", { prepare: withoutWebGpu });
  await page.evaluate(() => document.querySelector("canvas").getContext("webgl2").getExtension("WEBGL_lose_context").loseContext());
  await until(() => page.textContent("[role=alert]"), /the graphics (context|device) was lost/);
  assert.ok(await page.isVisible("#cover button"));
  await shot(page, "lost");
});

test("when the WebGPU device is lost, WebGL 2 goes on with what the user set", async (t) => {
  const page = await open(t, "scene=spin&time=1&pause=on");
  await page.keyboard.press("m");
  await titleIs(page, /quaternion \| rigid, 1×, paused at 1.000 s/);
  const before = await shot(page, "view", VIEW);
  await page.evaluate(() => document.querySelector("canvas").getContext("webgpu").getConfiguration().device.destroy());
  await logHas(page, /WebGL 2 takes over: the graphics device was lost[^]*, gl/i);
  assert.ok(difference(before, await shot(page, "after-fallback", VIEW)) < 0.01);
  await page.keyboard.press("Tab");
  await titleIs(page, /spin, quaternion, 1×/);
});

// Each of these runs in the page before it loads. Like Safari 26, none lets onuncapturederror work.
const WEBGPU_FAULTS = {
  "a device that does not open": () => (GPUAdapter.prototype.requestDevice = () => Promise.reject(new Error("no"))),
  "a pipeline that fails": () => {
    delete GPUDevice.prototype.onuncapturederror;
    // Only the error scope is left to tell.
    GPUDevice.prototype.addEventListener = () => {};
    const create = GPUDevice.prototype.createRenderPipeline;
    GPUDevice.prototype.createRenderPipeline = function (descriptor) {
      if (descriptor.label === "Sky") descriptor.vertex.constants = { unknown: 1 };
      return create.call(this, descriptor);
    };
  },
  "an error outside any scope": () => {
    delete GPUDevice.prototype.onuncapturederror;
    GPURenderPassEncoder.prototype.setIndexBuffer = () => {};
  },
};
for (const [fault, prepare] of Object.entries(WEBGPU_FAULTS)) {
  test(`WebGL 2 takes over after ${fault}`, async (t) => {
    const page = await open(t, "scene=gimbal&time=2&pause=on", { prepare, expectsErrors: true });
    await logHas(page, /WebGL 2 takes over[^]*, gl/i);
    await titleIs(page, /gimbal.*paused at 2.000 s/);
    assertDrawn(await shot(page, "view", VIEW), fault);
  });
}

test("a link forces WebGL 2, when the page loads or later", async (t) => {
  const forced = await open(t, "scene=convert&webgl=on");
  await logHas(forced, /quality on .*, gl/i);
  const page = await open(t, "scene=convert");
  await logHas(page, /quality on .*, webgpu/i);
  await follow(page, "scene=convert&webgl=on");
  await logHas(page, /quality on .*, gl/i);
});

test("no pipeline has an override or a gap in its layout, all is labelled, and no buffer is mapped", NEEDS_MODELS, async (t) => {
  const prepare = () => {
    window.faults = [];
    window.pipelines = [];
    const watch = (type, name, findFault) => {
      const call = type.prototype[name];
      type.prototype[name] = function (descriptor, ...rest) {
        const fault = descriptor?.label ? findFault?.(descriptor) : "no label";
        if (fault) window.faults.push(`${name} ${descriptor?.label}: ${fault}`);
        return call.call(this, descriptor, ...rest);
      };
    };
    for (const name of ["Texture", "Sampler", "BindGroup", "BindGroupLayout", "ShaderModule", "CommandEncoder"]) {
      watch(GPUDevice, `create${name}`);
    }
    watch(GPUCommandEncoder, "beginRenderPass");
    watch(GPUDevice, "createBuffer", ({ usage }) => usage & GPUBufferUsage.MAP_WRITE && "mapped");
    watch(GPUDevice, "createPipelineLayout", ({ bindGroupLayouts }) => bindGroupLayouts.some((group) => !group) && "a gap");
    watch(GPUDevice, "createRenderPipeline", ({ label, vertex, fragment }) => {
      window.pipelines.push(label);
      return Object.keys({ ...vertex.constants, ...fragment?.constants }).length > 0 && "an override";
    });
  };
  const page = await open(t, "time=2&pause=on&quality=high", { prepare });
  await titleIs(page, /paused at 2.000 s/);
  await follow(page, "scene=tree&pause=on");
  await titleIs(page, /tree/);
  await drop(page, [["masks.glb", readFileSync(join(MODELS, "characters/AlphaBlendModeTest.glb"))]]);
  await titleIs(page, /masks.glb/);
  await shot(page, "masks");
  assert.match(String(await page.evaluate(() => window.pipelines)), /Shadow\(.*cutoff: Some/);
  assert.deepEqual(await page.evaluate(() => window.faults), []);
});

test("copying and the file dialog happen while the user's event is being handled", async (t) => {
  const prepare = () => {
    window.during = [];
    navigator.clipboard.writeText = async () => window.during.push(`copy in ${window.event?.type}`);
    HTMLInputElement.prototype.click = () => window.during.push(`open in ${window.event?.type}`);
  };
  const page = await open(t, "scene=tree&pause=on", { prepare, hasTouch: true });
  await click(page, ...OPEN);
  await click(page, ...COPY_LINK);
  await follow(page, "scene=convert&got=1");
  await titleIs(page, /convert/);
  await click(page, ...SECOND_BOX);
  await page.keyboard.press("Control+a");
  await page.keyboard.press("Control+c");
  // Last, since a touch makes the rows taller.
  await page.touchscreen.tap(...COPY_LINK);
  const during = () => page.evaluate(() => String(window.during));
  await until(during, /^open in pointerup,copy in pointerup,copy in keydown,copy in pointerup$/);
});

test("with no SIMD it says so", async (t) => {
  const page = await newPage(t, { prepare: () => (WebAssembly.validate = () => false) });
  await page.goto(site);
  await until(() => page.textContent("[role=alert]"), /has no SIMD; update the browser/);
});

test("all that the page loads has a hash in its name, and a link has a preview", async (t) => {
  const page = await open(t, "scene=convert");
  const loaded = await page.evaluate(() => performance.getEntriesByType("resource").map(({ name }) => name));
  assert.ok(loaded.length >= 6);
  loaded.forEach((name) => assert.match(name, /-[0-9a-f]{10}\.\w+$/));
  const image = await page.getAttribute("meta[property='og:image']", "content");
  assert.ok((await fetch(new URL(image.replace(process.env.SITE_URL ?? ".", "."), site))).ok);
});
