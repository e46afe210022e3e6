// Prints what a zipped project prints in Godot: node godot.js PROJECT.zip
import { printedByGodot } from "./browser.js";

console.log((await printedByGodot(process.argv[2])).join("\n"));
