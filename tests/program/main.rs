//! Tests of the `tumble` program, run as a user runs it.

mod clips;
mod commands;
mod deforming;
#[cfg(target_os = "linux")]
mod desktop;
mod export;
mod files;
mod levels;
mod materials;
mod models;
#[cfg(unix)]
mod overwriting;
mod pictures;
#[cfg(target_os = "linux")]
mod playing;
mod reference_models;
mod review;
mod sound;
mod support;
#[cfg(target_os = "linux")]
mod window;
