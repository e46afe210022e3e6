//! The browser, with one thread and no files but those handed over. web/page.js is the other half.

use super::Job;
use crate::app::session::Session;
use crate::app::{App, Player, UserEvent};
use crate::export::{Export, File, Target};
use crate::model::{MAX_BYTES, MemoryFiles};
use crate::render::gpu::NoAdapter;
use crate::render::{Canvas, Gpu};
use anyhow::{Result, anyhow, bail};
use std::cell::OnceCell;
use std::path::PathBuf;
use std::sync::Arc;
use wasm_bindgen::prelude::*;
use winit::event_loop::{ActiveEventLoop, EventLoop, EventLoopProxy};
use winit::platform::web::{EventLoopExtWebSys, WindowAttributesExtWebSys};
use winit::window::{Window, WindowAttributes};

pub use wasm_bindgen_futures::spawn_local as spawn;

pub const IS_DESKTOP: bool = false;

const NO_ADAPTER: &str = "this browser offers neither WebGPU nor WebGL 2; turn on its hardware \
    acceleration, or try another browser";

mod page {
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen(raw_module = "./page.js")]
    extern "C" {
        pub fn canvas() -> web_sys::HtmlCanvasElement;
        pub fn site() -> String;
        pub fn copy(text: &str);
        pub fn download(name: &str, bytes: &[u8]);
        pub fn fail(cause: &str);
        pub fn log(text: &str);
        #[wasm_bindgen(js_name = userAgent)]
        pub fn user_agent() -> String;
        #[wasm_bindgen(js_name = showTitle)]
        pub fn show_title(title: &str);
        #[wasm_bindgen(js_name = showLinks)]
        pub fn show_links(links: &str, left: Option<String>);
        #[wasm_bindgen(js_name = chooseFiles)]
        pub fn choose_files();
        #[wasm_bindgen(js_name = askForText)]
        pub fn ask_for_text(text_of_box: Option<String>);
        #[wasm_bindgen(js_name = isPointerLocked)]
        pub fn is_pointer_locked() -> bool;
        #[wasm_bindgen(js_name = replaceCanvas)]
        pub fn replace_canvas();
        #[wasm_bindgen(js_name = watchErrors)]
        pub fn watch_errors(device: &JsValue, report: JsValue);
    }
}

pub use page::{ask_for_text, copy, replace_canvas, show_links};

thread_local! {
    static PROXY: OnceCell<EventLoopProxy<UserEvent>> = const { OnceCell::new() };
}

/// `kept` is what `show_links` was last given in this tab.
#[wasm_bindgen]
pub fn start(address: &str, kept: &str) {
    std::panic::set_hook(Box::new(|panic| page::fail(&format!("Tumble has a fault: {panic}"))));
    log::set_logger(&Console).ok();
    log::set_max_level(log::LevelFilter::Info);
    report_end(&crate::app::run(Player::restored(address, kept)));
}

/// `is_revisit` if Back or Forward has led to an address that the program wrote.
#[wasm_bindgen]
pub fn follow(address: String, is_revisit: bool) {
    send(Box::new(move |app, event_loop| {
        match app.player() {
            Some(player) if is_revisit => player.revisit(&address),
            Some(player) => player.follow(&address),
            None => {}
        }
        let Some(session) = &mut app.session else { return };
        session.address.arrive(&session.player);
        session.wake();
        if session.player.graphics.forces_webgl && app.is_on_webgpu() {
            app.leave_webgpu(event_loop);
        }
    }));
}

#[wasm_bindgen]
pub fn paste(text: &str) {
    let event = egui::Event::Paste(text.replace("\r\n", "\n"));
    with_session(|session| session.egui.egui_input_mut().events.push(event));
}

/// The answer to `ask_for_text` about a box, or nothing if the user cancelled.
#[wasm_bindgen(js_name = fillBox)]
pub fn fill_box(text: Option<String>) {
    with_session(|session| session.fill_box(text));
}

#[wasm_bindgen]
pub fn refuse(cause: String) {
    with_player(move |player| player.report_error(&anyhow!(cause)));
}

/// Draws a frame, in which the program will notice a change in the page.
#[wasm_bindgen]
pub fn wake() {
    with_session(|_| {});
}

/// An idle page draws nothing, and so would not notice that the device was lost.
#[wasm_bindgen]
pub fn check() {
    send(Box::new(|app, event_loop| {
        if let Some(Err(error)) = app.session.as_ref().map(|session| session.canvas.gpu.check()) {
            app.fail(event_loop, error);
        }
    }));
}

/// Files that were dropped or chosen together.
#[wasm_bindgen]
#[derive(Default)]
pub struct FileSet(MemoryFiles);

#[wasm_bindgen]
impl FileSet {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    #[wasm_bindgen(js_name = maxBytes)]
    pub fn max_bytes() -> f64 {
        MAX_BYTES as f64
    }

    pub fn add(&mut self, name: String, bytes: Vec<u8>) {
        self.0.0.push((name.into(), bytes));
    }

    /// `is_chosen` if they come from the file dialog, and were not dropped.
    pub fn open(self, is_chosen: bool) {
        let names: Vec<PathBuf> = self.0.0.iter().map(|(name, _)| name.clone()).collect();
        with_player(move |player| {
            player.files = Arc::new(self.0);
            if is_chosen { player.open_chosen(names) } else { player.open_files(names) }
        });
    }
}

impl App {
    /// The player, even while its adapter is being opened.
    fn player(&mut self) -> Option<&mut Player> {
        self.session.as_mut().map(|session| &mut session.player).or(self.waiting.as_mut())
    }
}

fn with_player(change: impl FnOnce(&mut Player) + 'static) {
    send(Box::new(|app, _| {
        app.player().map(change);
        app.session.iter_mut().for_each(Session::wake);
    }));
}

fn send(event: UserEvent) {
    PROXY.with(|proxy| proxy.get().map(|proxy| proxy.send_event(event)));
}

fn with_session(change: impl FnOnce(&mut Session) + 'static) {
    send(Box::new(|app, _| {
        if let Some(session) = &mut app.session {
            change(session);
            session.wake();
        }
    }));
}

pub fn run(event_loop: EventLoop<UserEvent>, app: App) -> Result<()> {
    PROXY.with(|proxy| proxy.set(event_loop.create_proxy()).ok());
    event_loop.spawn_app(app);
    Ok(())
}

pub fn report_end(outcome: &Result<()>) {
    match outcome {
        Err(error) if error.is::<NoAdapter>() => page::fail(NO_ADAPTER),
        Err(error) => page::fail(&format!("{error:#}")),
        Ok(()) => {}
    }
}

/// The page sizes the canvas, and decides which of its events the browser may act on too.
pub fn window_attributes(_: &ActiveEventLoop) -> WindowAttributes {
    Window::default_attributes().with_canvas(Some(page::canvas())).with_prevent_default(false)
}

pub fn set_up(context: &egui::Context) {
    context.set_os(egui::os::OperatingSystem::from_user_agent(&page::user_agent()));
    // The browser's own zoom changes the pixel ratio.
    context.options_mut(|options| options.zoom_with_keyboard = false);
}

pub fn watch_errors(gpu: &Gpu) {
    if let Some(device) = gpu.device.as_webgpu() {
        let report = Closure::<dyn Fn(String)>::new(gpu.error_handler());
        page::watch_errors(device.as_ref(), report.into_js_value());
    }
}

pub fn is_pointer_locked() -> Option<bool> {
    Some(page::is_pointer_locked())
}

pub fn sleep(_: std::time::Duration) {}

pub fn show_title(_: &Window, title: &str) {
    page::show_title(title);
}

pub fn site() -> Option<String> {
    Some(page::site())
}

/// There is no other thread, so the work is done by a later call. The first returns at once, so that
/// a frame can show the notice that the page is loading.
pub fn in_background<T>(work: impl FnOnce() -> Result<T> + 'static) -> Job<T> {
    let mut work = Some(work);
    let mut has_waited = false;
    Box::new(move || work.take_if(|_| std::mem::replace(&mut has_waited, true)).map(|work| work()))
}

/// What is chosen comes later, as a [`FileSet`].
pub fn choose_files() -> impl FnOnce() -> Result<Option<Vec<PathBuf>>> {
    page::choose_files();
    || Ok(None)
}

/// Downloads at once, since a browser may allow that only during the click. A project is zipped.
pub fn save_export(
    make_export: impl FnOnce() -> Result<Export>,
    target: Option<&'static Target>,
) -> impl FnOnce(&mut Vec<String>) -> Result<Option<String>> {
    let mut own_notes = Vec::new();
    let name = target.map_or("gibs.glb".into(), |target| format!("gibs-{}.zip", target.name));
    let bytes = make_export().and_then(|export| match target {
        Some(target) => zipped(&export.project(target, &mut own_notes)),
        None => Ok(export.pieces(&mut own_notes)),
    });
    let outcome = bytes.map(|bytes| page::download(&name, &bytes));
    move |notes| {
        notes.extend(own_notes);
        outcome.map(|()| Some(name))
    }
}

fn zipped(files: &[File]) -> Result<Vec<u8>> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for file in files {
        zip.start_file(file.name, zip::write::SimpleFileOptions::default())?;
        std::io::Write::write_all(&mut zip, &file.bytes)?;
    }
    Ok(zip.finish()?.into_inner())
}

pub fn save_screenshot(_: &mut Canvas, _: [u32; 2]) -> Result<PathBuf> {
    bail!("use the browser's own screenshot")
}

struct Console;

impl log::Log for Console {
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        metadata.target().starts_with("tumble") || metadata.level() == log::Level::Error
    }

    fn log(&self, record: &log::Record) {
        if self.enabled(record.metadata()) {
            page::log(&format!("{}: {}", record.level().as_str().to_lowercase(), record.args()));
        }
    }

    fn flush(&self) {}
}
