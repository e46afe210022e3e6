//! An open window: its events, and one frame from input to picture.

mod mouse;

use super::address::Address;
use super::chrome::Chrome;
use super::grab::Grab;
use super::keys::{Effect, Keyboard};
use super::pace::{Pace, Times};
use super::pointer::Pointer;
use super::screen::Screen;
use super::speaker::Speaker;
use super::touch::TouchScrolling;
use super::{Notice, Player, new_context, platform};
use crate::render::{CAN_WAIT, Canvas, Gpu, view_of};
use crate::scenes::{Action, Gesture};
use anyhow::Result;
use egui::ViewportId;
use glam::Vec3;
use std::path::PathBuf;
use web_time::{Duration, Instant};
use winit::event::{DeviceId, KeyEvent, MouseButton, Touch, TouchPhase, WindowEvent};
use winit::keyboard::ModifiersState;
use winit::window::WindowId;

/// The most that one frame spends on stepping. Beyond it, simulated time slows.
const STEP_BUDGET: Duration = Duration::from_millis(20);
/// Where nothing waits for the display, this keeps the loop from spinning.
const SHORTEST_FRAME: Duration = Duration::from_millis(4);
/// How soon to try again when there was no picture to draw on.
const RETRY: Duration = Duration::from_millis(50);
/// On a software adapter, plots and figures in the panel wait this long to move on, and this many frames.
const PANEL_INTERVAL: Duration = Duration::from_millis(80);
const PANEL_FRAMES: f32 = 3.0;
const HIDDEN_POLL: Duration = Duration::from_millis(250);

pub enum Flow {
    Continue,
    Quit,
}

pub struct Session {
    pub player: Player,
    chrome: Chrome,
    keyboard: Keyboard,
    modifiers: ModifiersState,
    pub egui: egui_winit::State,
    pub canvas: Canvas,
    screen: Screen,
    title: String,
    pub address: Address,
    touch: TouchScrolling,
    grab: Grab,
    pointer: Pointer,
    speaker: Speaker,
    /// The box of text that the page is asking the user about.
    asked_for: Option<egui::Id>,
    /// Files dropped since the last frame. Each comes in an event of its own.
    dropped: Vec<PathBuf>,
    is_occluded: bool,
    has_drawn: bool,
    wants_screenshot: bool,
    /// When the last frame began, if things have been moving since.
    last_frame: Option<Instant>,
    next_frame: Option<Instant>,
    panel_due: Instant,
}

impl Session {
    pub fn new(screen: Screen, gpu: Gpu, mut player: Player) -> Self {
        platform::watch_errors(&gpu);
        let pace = Pace::new(gpu.is_software(), player.graphics.quality);
        let chrome = Chrome::new(pace, gpu.describe());
        log::info!("{}", chrome.describe_drawing());
        let scale = screen.window.scale_factor() as f32;
        let max_side = gpu.max_side().min(4096) as usize;
        let mut egui = egui_winit::State::new(
            new_context(),
            ViewportId::ROOT,
            &screen.window,
            Some(scale),
            None,
            Some(max_side),
        );
        platform::set_up(egui.egui_ctx());
        // Its first events came while the adapter was being opened.
        egui.egui_input_mut().focused = screen.window.has_focus();
        let canvas = Canvas::new(gpu, screen.format, chrome.pace.quality());
        // The first picture does not wait for what is only drawn later.
        player.needs_preload = false;
        Self {
            address: Address::new(&player),
            touch: TouchScrolling::default(),
            grab: Grab::default(),
            pointer: Pointer::default(),
            speaker: Speaker::default(),
            asked_for: None,
            player,
            chrome,
            keyboard: Keyboard::default(),
            modifiers: ModifiersState::empty(),
            egui,
            canvas,
            screen,
            title: String::new(),
            dropped: Vec::new(),
            is_occluded: false,
            has_drawn: false,
            wants_screenshot: false,
            last_frame: None,
            next_frame: None,
            panel_due: Instant::now(),
        }
    }

    pub fn window_id(&self) -> WindowId {
        self.screen.window.id()
    }

    /// When to draw again if no event comes first.
    pub fn next_frame(&self) -> Option<Instant> {
        self.next_frame
    }

    pub fn wake(&mut self) {
        self.next_frame = None;
        self.screen.window.request_redraw();
    }

    pub fn handle(&mut self, event: &WindowEvent) -> Result<Flow> {
        let flow = self.respond(event)?;
        // Safari starts a sound only while it handles the user's event.
        if can_activate(event) {
            self.speaker.update(&mut self.player, true);
        }
        Ok(flow)
    }

    fn respond(&mut self, event: &WindowEvent) -> Result<Flow> {
        let is_typing = self.egui.egui_ctx().egui_wants_keyboard_input();
        match event {
            WindowEvent::CloseRequested | WindowEvent::Destroyed => return Ok(Flow::Quit),
            WindowEvent::RedrawRequested => return self.redraw().map(|()| Flow::Continue),
            WindowEvent::KeyboardInput { event, .. } if !event.state.is_pressed() => {
                self.keyboard.release(event.physical_key)
            }
            // Keys found held when focus arrives, such as the Tab of Alt+Tab, are not presses.
            WindowEvent::KeyboardInput { is_synthetic: true, .. } => {}
            // egui is told only of shortcuts, such as Ctrl+V, or Tab would move its focus.
            WindowEvent::KeyboardInput { event, .. } if !is_typing && !self.is_shortcut(event) => {
                return Ok(self.press(event));
            }
            WindowEvent::ModifiersChanged(modifiers) => {
                self.modifiers = modifiers.state();
                self.keyboard.is_shifted = self.modifiers.shift_key();
            }
            WindowEvent::Focused(false) => {
                self.keyboard.release_all();
                self.chrome.stick.release();
                self.free_mouse();
            }
            WindowEvent::MouseInput { state, button, .. } if self.grab == Grab::Held => {
                if *button == MouseButton::Left {
                    self.player.scene.gesture(Gesture::Trigger(state.is_pressed()));
                }
                self.wake();
                return Ok(Flow::Continue);
            }
            WindowEvent::CursorMoved { .. } | WindowEvent::MouseWheel { .. }
                if self.grab == Grab::Held =>
            {
                return Ok(Flow::Continue);
            }
            WindowEvent::MouseInput { state, button: MouseButton::Left, .. }
                if state.is_pressed()
                    && self.player.scene.wants_mouse()
                    && self.chrome.is_pointer_on_picture
                    && self.take_mouse() =>
            {
                return Ok(Flow::Continue);
            }
            WindowEvent::Occluded(is_occluded) => self.is_occluded = *is_occluded,
            WindowEvent::Touch(touch) if self.offer_to_stick(touch) => {
                self.wake();
                return Ok(Flow::Continue);
            }
            // In a browser each finger is a device of its own, and egui would never see a pinch.
            WindowEvent::Touch(touch) if touch.device_id != DeviceId::dummy() => {
                return self.respond(&WindowEvent::Touch(Touch {
                    device_id: DeviceId::dummy(),
                    ..*touch
                }));
            }
            WindowEvent::DroppedFile(path) => self.dropped.push(path.clone()),
            _ => {}
        }
        if self.egui.on_window_event(&self.screen.window, event).repaint {
            self.screen.window.request_redraw();
        }
        // Safari lets a page copy text or open a dialog only while it handles the user's event, so
        // the panel cannot wait for the next frame.
        if !platform::IS_DESKTOP && can_activate(event) {
            self.redraw()?;
        }
        Ok(Flow::Continue)
    }

    /// Returns whether the finger is on the stick.
    fn offer_to_stick(&mut self, touch: &Touch) -> bool {
        let scale = egui_winit::pixels_per_point(self.egui.egui_ctx(), &self.screen.window);
        let at = egui::pos2(touch.location.x as f32, touch.location.y as f32) / scale;
        self.chrome.stick.touch(touch.id, touch.phase, at)
    }

    /// What the movement keys and the stick ask for together.
    fn movement(&self) -> Vec3 {
        self.keyboard.movement() + self.chrome.stick.movement()
    }

    fn is_shortcut(&self, event: &KeyEvent) -> bool {
        // Windows reports AltGr, which types [ and ] on many layouts, as Ctrl with Alt.
        let is_shortcut =
            self.modifiers.super_key() || self.modifiers.control_key() != self.modifiers.alt_key();
        let is_bracket = matches!(event.logical_key.to_text(), Some("[" | "]"));
        is_shortcut && !is_bracket
    }

    fn press(&mut self, event: &KeyEvent) -> Flow {
        match self.keyboard.press(
            &self.player.controls(),
            event.physical_key,
            &event.logical_key,
            event.repeat,
        ) {
            Some(Effect::Quit) if matches!(self.grab, Grab::Held | Grab::Asked) => {
                self.free_mouse()
            }
            Some(Effect::Quit) if self.chrome.close_one(self.egui.egui_ctx(), &mut self.player) => {
            }
            Some(Effect::Quit) if self.player.is_in_quiz() => self.player.act(Action::Quiz),
            Some(Effect::Quit) if platform::IS_DESKTOP => return Flow::Quit,
            Some(Effect::Player(Action::Share)) => self.chrome.wants_to_share = true,
            Some(Effect::Player(action)) => {
                self.player.act(action);
                self.chrome.asked_to_play = action == Action::Play;
                self.follow_wish_for_mouse();
            }
            Some(Effect::Help) => self.chrome.shows_help ^= true,
            Some(Effect::Screenshot) => self.wants_screenshot = true,
            Some(Effect::Quit) | None => {}
        }
        self.screen.window.request_redraw();
        Flow::Continue
    }

    fn redraw(&mut self) -> Result<()> {
        let started = Instant::now();
        let elapsed = self.last_frame.take().map_or(0.0, |last| (started - last).as_secs_f64());
        self.next_frame = None;
        let Some(size) = self.screen.size(&self.canvas.gpu).filter(|_| !self.is_occluded) else {
            // Not every platform sends an event when a window is restored.
            self.next_frame = Some(started + HIDDEN_POLL);
            return Ok(());
        };
        let Some(picture) = self.screen.acquire(&self.canvas.gpu, size)? else {
            self.next_frame = Some(started + RETRY);
            return Ok(());
        };

        self.grab.update(&self.screen.window);
        let had_mouse = std::mem::replace(&mut self.chrome.has_mouse, self.grab == Grab::Held);
        if had_mouse && !self.chrome.has_mouse {
            self.release_trigger();
        }
        self.apply_quality();
        let pipelines = self.canvas.renderer.pipeline_count();
        self.player.open_files(std::mem::take(&mut self.dropped));
        let stepping = Instant::now();
        let simulated = self.player.advance(elapsed, Some(stepping + STEP_BUDGET));
        let is_gliding = self.player.scene.steer(self.movement(), elapsed.min(0.1) as f32);
        let uploading = Instant::now();
        let egui_delay = self.lay_out(size)?;
        self.follow_wish_for_mouse();
        self.speaker.update(&mut self.player, false);
        let drawing = Instant::now();
        self.canvas.draw(&view_of("window", &picture.texture))?;
        self.screen.window.pre_present_notify();
        self.canvas.gpu.queue.present(picture);
        if !std::mem::replace(&mut self.has_drawn, true) {
            self.player.needs_preload = true;
        }
        let times = Times {
            frame: elapsed as f32,
            step: (uploading - stepping).as_secs_f32(),
            upload: (drawing - uploading).as_secs_f32(),
            draw: drawing.elapsed().as_secs_f32(),
        };
        // Building pipelines holds the scene back until it is done, and does not count as slowness.
        let has_built = self.canvas.renderer.pipeline_count() > pipelines;
        self.measure(times, simulated, has_built);
        if std::mem::take(&mut self.wants_screenshot) {
            self.screenshot(size);
        }
        self.show_title();
        let is_moving = self.player.is_playing() || is_gliding || self.movement() != Vec3::ZERO;
        if !platform::IS_DESKTOP {
            self.address.update(&self.player, is_moving);
        }
        self.last_frame = is_moving.then(|| if has_built { Instant::now() } else { started });
        if is_moving {
            // Not by a timer: Windows serves none while the title bar is held.
            platform::sleep(SHORTEST_FRAME.saturating_sub(started.elapsed()));
            self.screen.window.request_redraw();
        } else {
            let delay = if self.player.is_loading() { RETRY } else { egui_delay };
            self.next_frame = self.next_frame.or(started.checked_add(delay.max(SHORTEST_FRAME)));
        }
        Ok(())
    }

    /// Changes to the quality that the user or the pace wants now.
    fn apply_quality(&mut self) {
        self.chrome.pace.chosen_quality = self.player.graphics.quality;
        let quality = self.chrome.pace.quality();
        if quality != self.canvas.renderer.quality() {
            log::info!("{}", self.chrome.describe_drawing());
            self.canvas.set_quality(quality);
            self.player.needs_preload = true;
        }
    }

    /// Tells the pace about a frame in which `simulated` seconds passed, unless it is an outlier.
    fn measure(&mut self, mut times: Times, simulated: f64, is_outlier: bool) {
        // Where nothing waits for the adapter, its time shows only in how far apart frames are.
        if !CAN_WAIT {
            times.draw = times.draw.max(times.frame - times.step - times.upload);
        }
        times.draw = self.canvas.drawing_seconds().unwrap_or(times.draw);
        let Times { frame, step, upload, draw } = times;
        log::debug!("frame {frame:.4} step {step:.4} upload {upload:.4} draw {draw:.4}");
        if frame > 0.0 && !is_outlier {
            let clock = &self.player.clock;
            let wanted = if clock.is_paused { 0.0 } else { frame * clock.timescale() };
            // A replay that loops goes back in time, though the clock runs forwards.
            let achieved =
                if wanted > 0.0 && simulated > 0.0 { simulated as f32 / wanted } else { 1.0 };
            self.chrome.pace.record(times, achieved, &self.canvas.list);
        }
    }

    /// Runs the panel and the scene's drawing, and uploads both. Returns how long egui can wait.
    fn lay_out(&mut self, size: [u32; 2]) -> Result<Duration> {
        let (context, window) = (self.egui.egui_ctx().clone(), &self.screen.window);
        let mut input = self.egui.take_egui_input(window);
        self.touch.filter(&mut input.events, &self.chrome.scrolled_areas);
        // A window over the adapter's limit has fewer pixels to each point.
        let shrink = size[0] as f32 / window.inner_size().width.max(size[0]) as f32;
        let scale = window.scale_factor() as f32 * shrink;
        input.viewports.entry(ViewportId::ROOT).or_default().native_pixels_per_point = Some(scale);
        self.canvas.list.piece_limit = Some(self.chrome.pace.piece_limit);
        self.canvas.list.render_scale =
            self.chrome.pace.render_scale(scale, self.player.is_playing());
        let gui = &mut self.canvas.gui;
        gui.lets_panel_lag =
            self.player.is_playing() && input.events.is_empty() && self.panel_due > Instant::now();
        if !gui.lets_panel_lag {
            let frames =
                Duration::from_secs_f32(PANEL_FRAMES * self.chrome.pace.times.frame.min(0.1));
            self.panel_due = Instant::now() + PANEL_INTERVAL.max(frames);
        }
        let output = context.run_ui(input, |ui| {
            gui.panels = self.chrome.show(ui, &mut self.player, &mut self.canvas.list)
        });
        let delay = output
            .viewport_output
            .get(&ViewportId::ROOT)
            .map_or(Duration::MAX, |viewport| viewport.repaint_delay);
        let mut requests = self.canvas.upload(&context, output)?;
        if !platform::IS_DESKTOP {
            // egui-winit would keep a copy of its own, and paste that as well as the clipboard.
            for command in requests.commands.drain(..) {
                if let egui::OutputCommand::CopyText(text) = command {
                    platform::copy(&text);
                }
            }
            let focused =
                context.memory(egui::Memory::focused).filter(|_| context.text_edit_focused());
            if self.touch.is_by_touch && focused.is_some() && focused != self.asked_for {
                platform::ask_for_text(Some(text_of_focused_box(&requests.events)));
            }
            self.asked_for = focused;
        }
        if self.grab == Grab::Held {
            requests.cursor_icon = egui::CursorIcon::None;
        }
        self.egui.handle_platform_output(window, requests);
        Ok(delay)
    }

    /// Puts what the user gave the page's own box in the one that was tapped, and leaves that box.
    #[cfg(target_family = "wasm")]
    pub fn fill_box(&mut self, text: Option<String>) {
        let key = |key, modifiers| {
            [true, false].map(|pressed| egui::Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers,
            })
        };
        let Some(id) = self.asked_for else { return };
        let context = self.egui.egui_ctx().clone();
        if let Some(text) = text {
            context.memory_mut(|memory| memory.request_focus(id));
            let events = &mut self.egui.egui_input_mut().events;
            events.extend(key(egui::Key::A, egui::Modifiers::COMMAND));
            events.extend(key(egui::Key::Backspace, egui::Modifiers::NONE));
            events.push(egui::Event::Paste(text));
            self.redraw().ok();
        }
        context.memory_mut(|memory| memory.surrender_focus(id));
    }

    fn show_title(&mut self) {
        let title = self.player.title();
        if title != self.title {
            platform::show_title(&self.screen.window, &title);
            self.title = title;
        }
    }

    fn screenshot(&mut self, size: [u32; 2]) {
        match platform::save_screenshot(&mut self.canvas, size) {
            Ok(path) => self.player.notice = Some(Notice::new(format!("Saved {}", path.display()))),
            Err(error) => self.player.report_error(&error),
        }
        self.next_frame = Some(Instant::now());
    }
}

/// What a box held when it was given the focus, by the `events` of that frame. A box for a number
/// does not say, and is typed afresh.
fn text_of_focused_box(events: &[egui::output::OutputEvent]) -> String {
    let text = events.iter().find_map(|event| event.widget_info().current_text_value.clone());
    text.unwrap_or_default()
}

/// Whether `event` can complete a click, a tap or a shortcut.
fn can_activate(event: &WindowEvent) -> bool {
    match event {
        WindowEvent::MouseInput { state, .. } => !state.is_pressed(),
        WindowEvent::Touch(touch) => touch.phase == TouchPhase::Ended,
        WindowEvent::KeyboardInput { event, .. } => event.state.is_pressed(),
        _ => false,
    }
}
