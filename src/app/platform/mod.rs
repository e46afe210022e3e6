//! All that differs between the desktop and the browser. The two files have the same items.

#[cfg_attr(target_family = "wasm", path = "browser.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "desktop.rs")]
mod this;

pub use this::*;

/// Work that is under way. Each call gives its result, if that has come.
pub type Job<T> = Box<dyn FnMut() -> Option<anyhow::Result<T>>>;
