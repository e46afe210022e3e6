//! The real window, under Xvfb and driven by xdotool, and under headless weston.

use crate::support::*;
use image::RgbImage;
use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

/// Stops its process when a test ends, however it ends.
struct Running(Child);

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
fn wait_for<T>(what: &str, mut attempt: impl FnMut() -> Option<T>) -> T {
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
struct Program {
    process: Running,
    folder: tempfile::TempDir,
}

impl Program {
    fn start(command: &mut Command) -> Self {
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

    fn log(&self) -> String {
        std::fs::read_to_string(self.folder.path().join("log")).unwrap()
    }

    fn frames(&self) -> usize {
        self.log().matches("debug: frame").count()
    }

    fn wait_for_frames(&mut self) {
        let before = self.frames();
        wait_for("frames", || {
            assert!(self.process.0.try_wait().unwrap().is_none(), "it ended: {}", self.log());
            (self.frames() > before + 3).then_some(())
        });
    }

    fn wait_until_idle(&self) {
        wait_for("a second with no frame", || {
            let before = self.frames();
            std::thread::sleep(Duration::from_secs(1));
            (self.frames() == before).then_some(())
        });
    }
}

struct Desktop {
    program: Program,
    window: String,
    display: String,
    screenshots: usize,
    _server: Running,
}

impl Desktop {
    fn open(command: &mut Command) -> Self {
        let server = Command::new("Xvfb")
            .args("-displayfd 1 -noreset -screen 0 1280x720x24".split(' '))
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut server = Running(server.expect("Xvfb is installed"));
        let display = format!(
            ":{}",
            BufReader::new(server.0.stdout.as_mut().unwrap()).lines().next().unwrap().unwrap()
        );
        let program =
            Program::start(command.env("DISPLAY", &display).env_remove("WAYLAND_DISPLAY"));
        let mut desktop =
            Self { program, window: String::new(), display, screenshots: 0, _server: server };
        desktop.window = desktop.xdotool("search --name ^Tumble");
        desktop.xdotool("windowfocus --sync WINDOW");
        desktop
    }

    fn xdotool(&self, words: &str) -> String {
        let words = words.replace("WINDOW", &self.window);
        succeeds(Command::new("xdotool").args(words.split(' ')).env("DISPLAY", &self.display))
            .0
            .trim()
            .into()
    }

    /// Sends input, and waits for the title to show its effect.
    #[track_caller]
    fn expect(&self, words: &str, title: &str) -> String {
        self.xdotool(words);
        wait_for(title, || {
            Some(self.xdotool("getwindowname WINDOW")).filter(|actual| actual.contains(title))
        })
    }

    fn screenshot(&mut self) -> RgbImage {
        self.xdotool("key F12");
        self.screenshots += 1;
        let path = self.program.folder.path().join(format!("tumble-{}.png", self.screenshots));
        wait_for("a screenshot", || image::open(&path).ok()).into_rgb8()
    }

    fn quit(mut self) {
        self.xdotool("key Escape");
        assert!(
            wait_for("the exit", || self.program.process.0.try_wait().unwrap()).success(),
            "{}",
            self.program.log()
        );
    }
}

/// How many pixels are near the colour of Euler mode's labels.
fn orange(picture: &RgbImage) -> usize {
    let title = picture.enumerate_pixels().filter(|&(x, y, _)| x < 900 && (36..70).contains(&y));
    title
        .filter(|(.., pixel)| {
            pixel.0.iter().zip([0xff, 0xa5, 0x3c]).all(|(a, b)| a.abs_diff(b) < 24)
        })
        .count()
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn keys_have_their_effect() {
    let mut desktop = Desktop::open(&mut tumble(""));
    desktop.expect("key t", "arena, euler | quaternion, 0.5×");
    assert!(orange(&desktop.screenshot()) > 50);
    desktop.expect("key v", "arena, quaternion, 0.5×");
    assert_eq!(orange(&desktop.screenshot()), 0);
    desktop.expect("key Tab", "arena, rigid,");
    desktop.expect("key Tab bracketleft", "arena, euler, 0.25×");
    desktop.expect("key p r period period period comma", "paused at 0.017 s");
    desktop.program.wait_until_idle();
    desktop.expect("key Next", "spin,");
    desktop.expect("key p b", "-0.25×");
    desktop.program.wait_for_frames();
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn any_resizing_is_survived() {
    let mut desktop = Desktop::open(&mut tumble(""));
    // The last is over lavapipe's limit of 16384.
    for size in ["1 1", "40 700", "17000 60"] {
        desktop.xdotool(&format!("windowsize WINDOW {size}"));
        desktop.program.wait_for_frames();
    }
    (0..40).for_each(|i| {
        drop(desktop.xdotool(&format!("windowsize WINDOW {} {}", 300 + 23 * i, 700 - 13 * i)))
    });
    desktop.xdotool("windowsize --sync WINDOW 800 500");
    desktop.program.wait_for_frames();
    assert_eq!(desktop.screenshot().dimensions(), (800, 500));
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn held_keys_neither_flicker_nor_stick() {
    let desktop = Desktop::open(&mut tumble("--mode euler"));
    let paused = desktop.expect("keydown p", "paused");
    // Repeats would switch the pause off and on, and time would move.
    assert_eq!(desktop.expect("sleep 1.5 keyup p", "paused"), paused);

    let root = desktop.xdotool("search --maxdepth 0 --name .*");
    desktop.xdotool(&format!("keydown w sleep 0.3 windowfocus --sync {root} keyup w"));
    desktop.program.wait_until_idle();
    desktop.xdotool("windowfocus --sync WINDOW");
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn typing_a_path_in_the_panel_fires_no_key_and_opens_the_file() {
    let mut desktop = Desktop::open(&mut tumble("--scene tree"));
    std::fs::write(desktop.program.folder.path().join("pt.glb"), crate::files::triangle_glb())
        .unwrap();
    desktop.xdotool("mousemove 1130 256");
    desktop.program.wait_for_frames();
    desktop.xdotool("click 1");
    desktop.program.wait_for_frames();
    desktop.xdotool("type pt.glb");
    assert_eq!(desktop.expect("key Return", "pt.glb"), "Tumble: tree, pt.glb, 1×");
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and an OpenGL driver"]
fn the_window_works_with_opengl_at_double_scale() {
    let mut desktop = Desktop::open(
        tumble("--scene gimbal").env("WGPU_BACKEND", "gl").env("WINIT_X11_SCALE_FACTOR", "2"),
    );
    assert!(desktop.program.log().contains(", gl"));
    assert_eq!(desktop.screenshot().dimensions(), (2560, 1440));
    desktop.quit();
}

#[test]
#[ignore = "needs weston and a graphics adapter"]
fn the_window_works_on_wayland() {
    let runtime = tempfile::tempdir().unwrap();
    let mut weston = Command::new("weston");
    weston
        .args(["--backend=headless-backend.so", "--socket=test", "--no-config"])
        .env("XDG_RUNTIME_DIR", runtime.path());
    let _weston = Running(
        weston.stdout(Stdio::null()).stderr(Stdio::null()).spawn().expect("weston is installed"),
    );
    wait_for("weston's socket", || runtime.path().join("test").exists().then_some(()));
    // After the first, each frame waits for the compositor to have shown the one before.
    let mut program = Program::start(
        tumble("")
            .env_remove("DISPLAY")
            .env("XDG_RUNTIME_DIR", runtime.path())
            .env("WAYLAND_DISPLAY", "test"),
    );
    program.wait_for_frames();
    assert!(!program.log().contains("error"), "{}", program.log());
}
