//! The window, with our own winit event loop, and the player that runs scenes in it or offscreen.

mod address;
mod chrome;
mod grab;
mod keys;
mod link;
mod notice;
mod offscreen;
mod pace;
mod platform;
mod player;
mod pointer;
mod screen;
mod session;
mod speaker;
mod start;
mod theme;
mod touch;

pub use notice::Notice;
pub use offscreen::Offscreen;
pub use player::Player;
pub use start::{Common, Graphics, Start};
pub use theme::new_context;

use anyhow::{Context, Result, anyhow};
use screen::Screen;
use session::{Flow, Session};
use winit::application::ApplicationHandler;
use winit::event::{DeviceEvent, DeviceId, StartCause, WindowEvent};
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::WindowId;

/// Something to do in the event loop, sent from outside it.
type UserEvent = Box<dyn FnOnce(&mut App, &ActiveEventLoop)>;

struct App {
    /// The player, until its window opens.
    waiting: Option<Player>,
    session: Option<Session>,
    has_resumed: bool,
    avoids_webgpu: bool,
    outcome: Result<()>,
    proxy: EventLoopProxy<UserEvent>,
}

pub fn run(player: Player) -> Result<()> {
    let event_loop = EventLoop::with_user_event().build().map_err(|cause| {
        log::info!("{cause}");
        anyhow!(
            "no display was found to open a window on; run this on a desktop (check DISPLAY or \
             WAYLAND_DISPLAY), or draw to a file with `tumble render --split --out tumble.gif`"
        )
    })?;
    let proxy = event_loop.create_proxy();
    let app = App {
        avoids_webgpu: player.graphics.forces_webgl,
        waiting: Some(player),
        session: None,
        has_resumed: false,
        outcome: Ok(()),
        proxy,
    };
    platform::run(event_loop, app)
}

impl App {
    /// Opens a window and its adapter for the player that is waiting.
    fn open(&mut self, event_loop: &ActiveEventLoop) {
        let window = event_loop.create_window(platform::window_attributes(event_loop));
        let window = match window.context("cannot open a window") {
            Ok(window) => window,
            Err(error) => return self.stop(event_loop, Err(error)),
        };
        let opening = Screen::open(window, event_loop.owned_display_handle(), self.avoids_webgpu);
        let proxy = self.proxy.clone();
        platform::spawn(async move {
            let opened = opening.await;
            let event: UserEvent = Box::new(|app, event_loop| match opened {
                Ok((screen, gpu)) => {
                    if let Some(player) = app.waiting.take() {
                        app.session.insert(Session::new(screen, gpu, player)).wake();
                    }
                }
                Err(error) => app.fail(event_loop, error),
            });
            proxy.send_event(event).ok();
        });
    }

    /// Whether this is a browser, and WebGPU draws or is being opened.
    fn is_on_webgpu(&self) -> bool {
        match &self.session {
            Some(session) => {
                session.canvas.gpu.adapter.get_info().backend == wgpu::Backend::BrowserWebGpu
            }
            None => !platform::IS_DESKTOP && !self.avoids_webgpu,
        }
    }

    /// Goes on with WebGL 2, and with all that the user has set.
    fn leave_webgpu(&mut self, event_loop: &ActiveEventLoop) {
        self.avoids_webgpu = true;
        if let Some(session) = self.session.take() {
            self.waiting = Some(session.player);
        }
        platform::replace_canvas();
        self.open(event_loop);
    }

    fn fail(&mut self, event_loop: &ActiveEventLoop, error: anyhow::Error) {
        if self.is_on_webgpu() {
            log::warn!("WebGPU failed, so WebGL 2 takes over: {error:#}");
            self.leave_webgpu(event_loop);
        } else {
            self.stop(event_loop, Err(error));
        }
    }

    fn stop(&mut self, event_loop: &ActiveEventLoop, outcome: Result<()>) {
        platform::report_end(&outcome);
        self.outcome = outcome;
        self.waiting = None;
        // The surface and the clipboard must go before the display connection does.
        self.session = None;
        event_loop.exit();
    }
}

impl ApplicationHandler<UserEvent> for App {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if !std::mem::replace(&mut self.has_resumed, true) {
            self.open(event_loop);
        }
    }

    fn user_event(&mut self, event_loop: &ActiveEventLoop, event: UserEvent) {
        event(self, event_loop);
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, window: WindowId, event: WindowEvent) {
        // A window that was given up for another still reports its own end.
        let session = self.session.as_mut().filter(|session| session.window_id() == window);
        match session.map(|session| session.handle(&event)) {
            Some(Ok(Flow::Quit)) => self.stop(event_loop, Ok(())),
            Some(Err(error)) => self.fail(event_loop, error),
            None if event == WindowEvent::CloseRequested => self.stop(event_loop, Ok(())),
            Some(Ok(Flow::Continue)) | None => {}
        }
    }

    fn device_event(&mut self, _: &ActiveEventLoop, _: DeviceId, event: DeviceEvent) {
        if let (DeviceEvent::MouseMotion { delta: (x, y) }, Some(session)) =
            (event, &mut self.session)
        {
            session.move_mouse(egui::vec2(x as f32, y as f32));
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
