//! The desktop, with its threads, files and dialogs.

use super::Job;
use crate::app::{App, UserEvent};
use crate::export::{Export, Target, save};
use crate::output::{encode_png, write_whole};
use crate::render::{Canvas, Gpu};
use crate::text::printable;
use anyhow::{Context, Result, anyhow, ensure};
use std::path::PathBuf;
use std::time::{Duration, Instant};
use winit::dpi::LogicalSize;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::{Window, WindowAttributes};

pub use pollster::block_on as spawn;
pub use std::thread::sleep;

/// Whether the program owns its thread and its window, and so may block, quit and take any key.
pub const IS_DESKTOP: bool = true;

/// Nobody cancels a dialog sooner than this. If it ends sooner, it never opened.
const SHORTEST_DIALOG: Duration = Duration::from_millis(400);

pub fn run(event_loop: EventLoop<UserEvent>, mut app: App) -> Result<()> {
    event_loop
        .run_app(&mut app)
        .map_err(|cause| anyhow!("the connection to the display was lost: {cause}"))?;
    app.outcome
}

/// `run` returns the outcome.
pub fn report_end(_: &Result<()>) {}

pub fn window_attributes(event_loop: &ActiveEventLoop) -> WindowAttributes {
    let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
    let monitor = monitor.map(|monitor| monitor.size().to_logical(monitor.scale_factor()));
    Window::default_attributes().with_title("Tumble").with_inner_size(first_size(monitor))
}

/// 1280×720, or as much of that as fits the monitor beside a title bar and a task bar.
fn first_size(monitor: Option<LogicalSize<f64>>) -> LogicalSize<f64> {
    const BARS: f64 = 80.0;
    match monitor.filter(|monitor| monitor.width > 0.0 && monitor.height > 2.0 * BARS) {
        Some(monitor) => {
            LogicalSize::new(monitor.width.min(1280.0), (monitor.height - BARS).min(720.0))
        }
        None => LogicalSize::new(1280.0, 720.0),
    }
}

pub fn set_up(_: &egui::Context) {}

/// wgpu's own handler gets every error here.
pub fn watch_errors(_: &Gpu) {}

/// Only a browser keeps this to itself.
pub fn is_pointer_locked() -> Option<bool> {
    None
}

pub fn replace_canvas() {}

/// egui-winit has the clipboard here.
pub fn copy(_: &str) {}

/// For touch screens, where a page has no keyboard and no Ctrl+V.
pub fn ask_for_text(_: Option<String>) {}

pub fn show_title(window: &Window, title: &str) {
    window.set_title(title);
}

/// The address that a link's keys follow.
pub fn site() -> Option<String> {
    None
}

pub fn show_links(_: &str, _: Option<String>) {}

pub fn in_background<T: Send + 'static>(
    work: impl FnOnce() -> Result<T> + Send + 'static,
) -> Job<T> {
    let mut thread = Some(std::thread::spawn(work));
    Box::new(move || {
        let finished = thread.take_if(|thread| thread.is_finished())?;
        Some(finished.join().unwrap_or_else(|_| Err(anyhow!("loading failed"))))
    })
}

/// Opens the dialog, and returns a function that waits for it. macOS needs the first on this thread.
pub fn choose_files() -> impl FnOnce() -> Result<Option<Vec<PathBuf>>> + Send {
    let opened = Instant::now();
    let dialog = rfd::AsyncFileDialog::new()
        .set_title("Open a glTF model, and any clips for it")
        .add_filter("glTF", &["glb", "gltf", "vrm", "GLB", "GLTF", "VRM"]);
    let chosen = dialog.add_filter("All files", &["*"]).pick_files();
    move || {
        let files = pollster::block_on(chosen);
        ensure!(
            files.is_some() || opened.elapsed() > SHORTEST_DIALOG,
            "no file dialog opened; install xdg-desktop-portal or zenity, or type the file's path"
        );
        Ok(files.map(|files| files.iter().map(|file| file.path().into()).collect()))
    }
}

/// Opens the dialog, and returns a function that waits for it and saves. That gives the path, unless
/// the user cancelled, and adds its notes to a list.
pub fn save_export(
    make_export: impl FnOnce() -> Result<Export> + Send,
    target: Option<&'static Target>,
) -> impl FnOnce(&mut Vec<String>) -> Result<Option<String>> + Send {
    let opened = Instant::now();
    let dialog = rfd::AsyncFileDialog::new();
    let chosen = match target {
        Some(target) => dialog
            .set_title("Name a new folder for the project")
            .set_file_name(format!("gibs-{}", target.name)),
        None => dialog
            .set_title("Save the pieces")
            .set_file_name("gibs.glb")
            .add_filter("glTF", &["glb"]),
    }
    .save_file();
    move |notes| {
        let Some(chosen) = pollster::block_on(chosen) else {
            ensure!(
                opened.elapsed() > SHORTEST_DIALOG,
                "no file dialog opened; install xdg-desktop-portal or zenity, or use tumble export"
            );
            return Ok(None);
        };
        let export = make_export()?;
        match target {
            Some(target) => {
                save::folder(chosen.path(), &export.project(target, notes), false, notes)?
            }
            // The dialog has asked before replacing a file.
            None => save::file(chosen.path(), &export.pieces(notes), true)?,
        }
        Ok(Some(printable(&chosen.path().to_string_lossy())))
    }
}

/// Saves to the first free name in the current folder.
pub fn save_screenshot(canvas: &mut Canvas, size: [u32; 2]) -> Result<PathBuf> {
    let path = (1..10_000)
        .map(|number| PathBuf::from(format!("tumble-{number}.png")))
        .find(|path| !path.exists())
        .context("this folder has too many screenshots")?;
    write_whole(&path, |out| encode_png(&canvas.picture(size)?, out))?;
    Ok(std::path::absolute(path)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_first_size_fits_the_monitor() {
        // The second is 1920×1080 at 150%.
        let sizes: [(u32, u32); 4] =
            [(1920.0, 1080.0), (1280.0, 720.0), (1366.0, 768.0), (0.0, 0.0)]
                .map(|monitor| first_size(Some(monitor.into())).into());
        assert_eq!(sizes, [(1280, 720), (1280, 640), (1280, 688), (1280, 720)]);
    }
}
