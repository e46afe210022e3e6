//! The window, with our own winit event loop, and the player that runs scenes in it or offscreen.

mod chrome;
mod keys;
mod offscreen;
mod pace;
mod player;
mod screen;
mod session;
mod theme;

pub use offscreen::Offscreen;
pub use player::{Notice, Player};
pub use theme::new_context;

use crate::render::Quality;
use crate::scenes::Options;
use anyhow::{Result, anyhow};
use session::{Flow, Session};
use winit::application::ApplicationHandler;
use winit::event::{StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::WindowId;

struct App {
    /// Until the window opens.
    waiting: Option<Player>,
    quality: Option<Quality>,
    session: Option<Session>,
    outcome: Result<()>,
}

pub fn run(options: Options, quality: Option<Quality>) -> Result<()> {
    let event_loop = EventLoop::new().map_err(|cause| {
        log::info!("{cause}");
        anyhow!(
            "no display was found to open a window on; run this on a desktop (check DISPLAY or \
             WAYLAND_DISPLAY), or draw to a file with `tumble render --split --out tumble.gif`"
        )
    })?;
    let mut app =
        App { waiting: Some(Player::new(options)), quality, session: None, outcome: Ok(()) };
    event_loop
        .run_app(&mut app)
        .map_err(|cause| anyhow!("the connection to the display was lost: {cause}"))?;
    app.outcome
}

impl App {
    fn stop(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        self.outcome = outcome;
        // The surface and the clipboard must go before the display connection does.
        self.session = None;
        event_loop.exit();
    }
}

impl ApplicationHandler for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        match self.waiting.take().map(|player| Session::open(event_loop, player, self.quality)) {
            Some(Ok(session)) => self.session = Some(session),
            Some(Err(error)) => self.stop(event_loop, Err(error)),
            None => {}
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        match self.session.as_mut().map(|session| session.handle(&event)) {
            Some(Ok(Flow::Quit)) => self.stop(event_loop, Ok(())),
            Some(Err(error)) => self.stop(event_loop, Err(error)),
            Some(Ok(Flow::Continue)) | None => {}
        }
    }

    fn new_events(&mut self, _: &ActiveEventLoop, cause: StartCause) {
        if let (StartCause::ResumeTimeReached { .. }, Some(session)) = (cause, &mut self.session) {
            session.wake();
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let next_frame = self.session.as_ref().and_then(Session::next_frame);
        event_loop.set_control_flow(next_frame.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        self.session = None;
    }
}
