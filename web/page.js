// What the program asks of the page. src/app/platform/browser.rs is the other half.

const cover = document.querySelector("#cover");
// Safari refuses more than 100 changes of address in 30 seconds.
const ADDRESS_INTERVAL_MS = 350;

let hasFailed = false;
let pendingAddress;

export const canvas = () => document.querySelector("canvas");
export const site = () => location.href.split("#")[0];
export const userAgent = () => navigator.userAgent;
export const log = (text) => console.info(text);
export const chooseFiles = () => document.querySelector("input").click();
export const isRunning = () => cover.hidden;

// The first title comes with the first frame, so the cover can go.
export function showTitle(title) {
  document.title = title;
  if (!hasFailed && !isRunning()) {
    cover.hidden = true;
    canvas().focus();
  }
}

// A canvas that has had a WebGPU context can never have another kind.
export function replaceCanvas() {
  canvas().replaceWith(canvas().cloneNode());
  canvas().focus();
}

// wgpu listens through onuncapturederror, which Safari 26 lacks, and panics on an internal error.
export function watchErrors(device, report) {
  device.onuncapturederror = null;
  device.addEventListener("uncapturederror", ({ error }) => report(error.message));
}

export function showLink(keys) {
  forgetLink();
  pendingAddress = setTimeout(() => history.replaceState(null, "", `#${keys}`), ADDRESS_INTERVAL_MS);
}

export const forgetLink = () => clearTimeout(pendingAddress);

export async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // There is no clipboard over plain HTTP, and a frame may be refused it.
    prompt("The browser would not copy this. Copy it from here:", text);
  }
}

export function download(name, bytes) {
  const href = URL.createObjectURL(new Blob([bytes]));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  // Some browsers read it only once the user has chosen where it goes.
  setTimeout(() => URL.revokeObjectURL(href), 600_000);
}

// A phone shows neither its keyboard nor its clipboard for a canvas. Later, so the frame can end.
export function askForText() {
  setTimeout(() => {
    const text = prompt("Paste or type a rotation:");
    if (text) dispatchEvent(new CustomEvent("answer", { detail: text }));
  });
}

// Only the first cause is shown, since the rest follow from it.
export function fail(cause) {
  if (hasFailed) return;
  hasFailed = true;
  cover.hidden = false;
  cover.querySelector("progress").hidden = true;
  cover.querySelector("p").textContent = `${cause}.`;
  const button = cover.querySelector("button");
  button.hidden = false;
  button.onclick = () => location.reload();
  button.focus();
}
