//! Writes the JavaScript that loads a WebAssembly module: `tumble-bindgen MODULE FOLDER`.

use anyhow::{Result, bail};
use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<()> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else { bail!("usage: tumble-bindgen MODULE FOLDER") };
    Bindgen::new().input_path(module).web(true)?.remove_name_section(true).generate(folder)
}
