// The input that winit does not pass on, and which keys are the browser's own.

import * as page from "./page.js";
import * as tumble from "./tumble.js";

export function listen() {
  // Captured, so that it comes before winit's listener.
  addEventListener("keydown", shareKey, { capture: true });
  const dialog = document.querySelector("dialog");
  addEventListener("focus", () => page.isRunning() && !dialog.open && page.canvas().focus());
  onCanvas("pointerdown", () => page.canvas().focus());
  onCanvas("contextmenu", (event) => event.preventDefault());
  // A pinch on a trackpad comes as a wheel, and would zoom the page.
  onCanvas("wheel", (event) => event.preventDefault());
  onCanvas("webglcontextlost", () => page.fail("the graphics context was lost"));

  addEventListener("paste", (event) => {
    if (dialog.open) return;
    const text = event.clipboardData.getData("text/plain");
    if (event.clipboardData.files.length > 0 && !text) open(event.clipboardData.files);
    else if (text) tumble.paste(text);
  });
  addEventListener("answer", ({ detail: { text, isForBox } }) => {
    if (isForBox) tumble.fillBox(text);
    else if (text) tumble.paste(text);
  });
  dialog.addEventListener("click", ({ target }) => {
    if (target.name === "close") dialog.close(target.value);
    if (target.name === "clear") Object.assign(dialog.querySelector("textarea"), { value: "" }).focus();
  });
  // The tap that opened it would go on to take the focus from it, or to press one of its buttons.
  onCanvas("touchend", (event) => event.cancelable && dialog.open && event.preventDefault());
  document.addEventListener("pointerlockchange", () => tumble.wake());
  // winit asks for the lock and ignores the answer. iOS has none to give. A refusal is no fault: the user drags.
  const askForLock = Element.prototype.requestPointerLock;
  HTMLCanvasElement.prototype.requestPointerLock = function () {
    askForLock?.call(this)?.catch(() => {});
  };
  document.exitPointerLock ??= () => {};
  addEventListener("dragover", (event) => event.preventDefault());
  addEventListener("drop", (event) => {
    event.preventDefault();
    const text = event.dataTransfer.getData("text/plain");
    if (event.dataTransfer.files.length > 0) open(event.dataTransfer.files, false);
    else if (text) tumble.paste(text);
  });
  document.querySelector("input").addEventListener("change", ({ target }) => {
    open(target.files, true);
    // Or choosing the same file again would be no change.
    target.value = "";
  });
  addEventListener("hashchange", () => tumble.follow(page.takeAddress(), page.isOwnEntry()));
}

// Listens on the window, since the canvas is replaced if WebGPU fails.
function onCanvas(type, listener) {
  addEventListener(type, (event) => event.target === page.canvas() && listener(event), { capture: true, passive: false });
}

function shareKey(event) {
  if (event.target !== page.canvas()) return;
  const isTyped = event.getModifierState("AltGraph") || !(event.ctrlKey || event.metaKey || event.altKey);
  const isBrowsers =
    /^F\d+$/.test(event.key) ||
    (event.key === "Tab" && event.shiftKey) ||
    // Back and forward, which are not the timescale's keys.
    (!isTyped && !event.altKey && /^[[\]]$/.test(event.key));
  if (isBrowsers) event.stopPropagation();
  // Tab would move the focus, and in Firefox letters would start a search. Shift+Insert pastes.
  else if (isTyped && event.key !== "Insert") event.preventDefault();
}

async function open(list, isChosen) {
  const files = [...list];
  if (files.length === 0) return;
  const limit = tumble.FileSet.maxBytes();
  if (files.reduce((bytes, file) => bytes + file.size, 0) > limit) {
    return tumble.refuse(`the files are over the limit of ${limit / 2 ** 20} MiB`);
  }
  const fileSet = new tumble.FileSet();
  for (const file of files) {
    try {
      fileSet.add(file.name, new Uint8Array(await file.arrayBuffer()));
    } catch {
      fileSet.free();
      return tumble.refuse(`cannot read ${file.name}; if it is a folder, drop the files in it`);
    }
  }
  fileSet.open(isChosen);
}
