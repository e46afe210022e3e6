// What the program asks of the page. src/app/platform/browser.rs is the other half.

const cover = document.querySelector("#cover");
// Safari refuses more than 100 changes of address in 30 seconds.
const ADDRESS_INTERVAL_MS = 350;
const STORAGE_KEY = `tumble ${location.pathname}`;
// The state of a history entry that the program wrote.
const OWN_ENTRY = "tumble";

let hasFailed = false;
let pendingAddress;
// The address that the program last read or wrote. Any other is a link that it has yet to follow.
let knownAddress;

export const canvas = () => document.querySelector("canvas");
export const site = () => location.href.split("#")[0];
export const userAgent = () => navigator.userAgent;
export const log = (text) => console.info(text);
export const chooseFiles = () => document.querySelector("input").click();
export const isPointerLocked = () => Boolean(document.pointerLockElement);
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

// `links` has a line for each scene, starting with the one that is shown. `left` is the last link
// of the scene before, if the user has just changed scene: that stays as an entry in the history.
export function showLinks(links, left) {
  clearTimeout(pendingAddress);
  const [keys] = links.split("\n", 1);
  try {
    sessionStorage.setItem(STORAGE_KEY, links);
  } catch {
    // Storage can be forbidden. The address still holds the scene that is shown.
  }
  if (left) {
    setAddress("replaceState", left);
    setAddress("pushState", keys);
  } else {
    pendingAddress = setTimeout(() => setAddress("replaceState", keys), ADDRESS_INTERVAL_MS);
  }
}

function setAddress(method, keys) {
  if (location.href !== knownAddress) return;
  try {
    history[method](OWN_ENTRY, "", `#${keys}`);
    knownAddress = location.href;
  } catch {
    // Over Safari's limit. The next change brings the address up to date.
  }
}

// Returns the address for the program to follow, and drops any write of the address before it.
export function takeAddress() {
  clearTimeout(pendingAddress);
  knownAddress = location.href;
  return knownAddress;
}

export const isOwnEntry = () => history.state === OWN_ENTRY;

export function keptLinks() {
  try {
    return sessionStorage.getItem(STORAGE_KEY) ?? "";
  } catch {
    return "";
  }
}

// The address lags a little behind the program, so after a reload the kept link is the later one.
export function firstAddress() {
  const isReload = performance.getEntriesByType("navigation")[0]?.type === "reload";
  const [latest] = keptLinks().split("\n", 1);
  const address = takeAddress();
  return isReload && latest ? latest : address;
}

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

// A phone shows neither its keyboard nor its clipboard for a canvas, so the page has a box of its own.
// With `textOfBox` it stands in for the panel's box that was tapped. Otherwise its text is pasted.
export function askForText(textOfBox) {
  const dialog = document.querySelector("dialog");
  if (dialog.open) return;
  const area = dialog.querySelector("textarea");
  area.value = textOfBox ?? "";
  dialog.returnValue = "";
  dialog.onclose = () => {
    const text = dialog.returnValue === "done" ? area.value : undefined;
    canvas().focus();
    dispatchEvent(new CustomEvent("answer", { detail: { text, isForBox: textOfBox !== undefined } }));
  };
  dialog.showModal();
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
