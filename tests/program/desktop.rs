//! A virtual desktop, and programs running on it.

use crate::support::*;
use image::RgbImage;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// Stops its process when a test ends, however it ends.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        // SIGTERM lets a display server remove its socket.
        if matches!(self.0.try_wait(), Ok(None)) {
            Command::new("kill").arg(self.0.id().to_string()).status().ok();
        }
        self.0.wait().ok();
    }
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(60);
    loop {
        if let Some(found) = attempt() {
            return found;
        }
        assert!(Instant::now() < deadline, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(50));
    }
}

/// The program, logging each frame to a file in a folder of its own.
pub struct Program {
    pub process: Running,
    pub folder: tempfile::TempDir,
}

impl Program {
    pub fn start(command: &mut Command) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let log = std::fs::File::create(folder.path().join("log")).unwrap();
        let process = command
            .current_dir(&folder)
            .env("RUST_LOG", "tumble=debug")
            .stderr(log)
            .spawn()
            .unwrap();
        let mut program = Self { process: Running(process), folder };
        program.wait_for_frames();
        program
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(self.folder.path().join("log")).unwrap()
    }

    pub fn frames(&self) -> usize {
        self.log().matches("debug: frame").count()
    }

    pub fn wait_for_frames(&mut self) {
        let before = self.frames();
        wait_for("frames", || {
            assert!(self.process.0.try_wait().unwrap().is_none(), "it ended: {}", self.log());
            (self.frames() > before + 3).then_some(())
        });
    }

    pub fn wait_until_idle(&self) {
        wait_for("a second with no frame", || {
            let before = self.frames();
            std::thread::sleep(Duration::from_secs(1));
            (self.frames() == before).then_some(())
        });
    }
}

/// An X server, with the window that has the focus.
pub struct Display {
    name: String,
    window: String,
    /// Holds the server's frame buffer.
    folder: tempfile::TempDir,
    _server: Running,
}

impl Display {
    pub fn new(size: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let server = Command::new("Xvfb")
            .args(format!("-displayfd 1 -noreset -screen 0 {size}x24 -fbdir").split(' '))
            .arg(folder.path())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = Running(server.expect("Xvfb is installed"));
        let number = BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next();
        let name = format!(":{}", number.unwrap().unwrap());
        Self { name, window: String::new(), folder, _server: server }
    }

    pub fn host<'a>(&self, command: &'a mut Command) -> &'a mut Command {
        command.env("DISPLAY", &self.name).env_remove("WAYLAND_DISPLAY")
    }

    pub fn focus_window(&mut self) {
        self.window = self.xdotool("search --sync --name ^Tumble");
        self.xdotool("windowfocus --sync WINDOW");
    }

    pub fn xdotool(&self, words: &str) -> String {
        let words = words.replace("WINDOW", &self.window);
        succeeds(self.host(Command::new("xdotool").args(words.split(' ')))).0.trim().into()
    }

    /// Sends input, and waits for the title to show its effect.
    #[track_caller]
    pub fn expect(&self, words: &str, title: &str) -> String {
        self.xdotool(words);
        wait_for(title, || {
            Some(self.xdotool("getwindowname WINDOW")).filter(|actual| actual.contains(title))
        })
    }

    /// What is on the screen. The file is in XWD format, which ends with the pixels.
    pub fn screen(&self) -> RgbImage {
        let bytes = std::fs::read(self.folder.path().join("Xvfb_screen0")).unwrap();
        let [width, height] =
            [16, 20].map(|at| u32::from_be_bytes(bytes[at..at + 4].try_into().unwrap()));
        let pixels = bytes[bytes.len() - (4 * width * height) as usize..].chunks(4);
        RgbImage::from_vec(width, height, pixels.flat_map(|p| [p[2], p[1], p[0]]).collect())
            .unwrap()
    }
}

/// `tumble` on a display of its own.
pub struct Desktop {
    pub program: Program,
    display: Display,
    screenshots: usize,
}

impl std::ops::Deref for Desktop {
    type Target = Display;

    fn deref(&self) -> &Display {
        &self.display
    }
}

impl Desktop {
    pub fn open(command: &mut Command) -> Self {
        Self::open_on(Display::new("1600x900"), command)
    }

    pub fn open_on(mut display: Display, command: &mut Command) -> Self {
        let program = Program::start(display.host(command));
        display.focus_window();
        Self { program, display, screenshots: 0 }
    }

    pub fn screenshot(&mut self) -> RgbImage {
        self.xdotool("key F12");
        self.screenshots += 1;
        let path = self.program.folder.path().join(format!("tumble-{}.png", self.screenshots));
        wait_for("a screenshot", || image::open(&path).ok()).into_rgb8()
    }

    pub fn quit(mut self) {
        self.xdotool("key Escape");
        assert!(
            wait_for("the exit", || self.program.process.0.try_wait().unwrap()).success(),
            "{}",
            self.program.log()
        );
    }
}
