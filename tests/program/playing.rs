//! The gun in the real window, and its sound on a real server.

use crate::desktop::*;
use crate::support::*;
use std::io::Read;
use std::process::{Command, Stdio};
use std::time::Duration;

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn the_mouse_is_taken_and_given_back_and_with_no_device_the_game_goes_on() {
    let mut desktop = Desktop::open(
        tumble("--mode quaternion --quality low").env("PULSE_SERVER", "unix:/nonexistent"),
    );
    desktop.expect("key Return", "with the machinegun, 1×");
    wait_for("the note", || {
        desktop.program.log().contains("There is no sound: no PulseAudio").then_some(())
    });
    desktop.expect("key 3 p", "with the rocket, 1×, paused");
    let mut before = desktop.screenshot();
    // Time stands, but the visitor looks and walks. Once the mouse is free, moving it turns nothing.
    for (input, changes) in [
        ("mousemove_relative 150 0", true),
        ("keydown w sleep 1 keyup w", true),
        ("key Escape mousemove_relative 150 0", false),
    ] {
        desktop.xdotool(input);
        desktop.program.wait_until_idle();
        let after = desktop.screenshot();
        let [old, new] = [&before, &after]
            .map(|picture| image::imageops::crop_imm(picture, 0, 120, 900, 360).to_image());
        assert_eq!(difference(&old, &new).0 > SAME_PICTURE, changes, "{input}");
        before = after;
    }
    desktop.xdotool("key Return");
    wait_for("the show", || {
        Some(()).filter(|()| !desktop.xdotool("getwindowname WINDOW").contains("with the"))
    });
    desktop.quit();
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn the_pointer_is_centred_when_taken_and_an_absolute_one_drags_instead() {
    let mut desktop = Desktop::open(&mut tumble("--mode quaternion --quality low"));
    let view = |desktop: &mut Desktop, input: &str| {
        desktop.xdotool(input);
        desktop.program.wait_until_idle();
        image::imageops::crop_imm(&desktop.screenshot(), 0, 120, 900, 360).to_image()
    };
    desktop.expect("mousemove 1500 850 key Return p", "with the machinegun, 1×, paused");
    assert!(desktop.xdotool("getmouselocation").starts_with("x:640 y:360 "));
    let before = view(&mut desktop, "sleep 0.1");

    // These are the reports that winit gives for a pointer that is moved a little, near (640, 360).
    let positions = (0..6).map(|step| format!("mousemove_relative {} 360", 640 + 3 * step));
    let after = view(&mut desktop, &Vec::from_iter(positions).join(" "));
    assert!(difference(&before, &after).0 < SAME_PICTURE);
    assert!(desktop.program.log().contains("Drag to look"));

    let drag =
        "mousemove 400 300 sleep 0.5 mousedown 1 sleep 0.5 mousemove 500 300 sleep 0.5 mouseup 1";
    assert!(difference(&before, &view(&mut desktop, drag)).0 > SAME_PICTURE);
}

#[test]
#[ignore = "needs Xvfb, xdotool and a graphics adapter"]
fn the_quiz_is_played_by_keys_keeps_its_secret_and_is_left_with_esc() {
    let desktop = Desktop::open(tumble("").args(["--link", "quiz=4&quality=low"]));
    desktop.expect("key space", "guess burst 1 of 10");
    let title = desktop.expect("key Tab v m g t p", "paused");
    assert!(title.starts_with("Tumble: arena, quiz 4, guess burst 1 of 10, 0.12×,"), "{title}");
    desktop.expect("key 1", "replay of burst 1 of 10");
    desktop.expect("key Return", "shoot burst 2 of 10");
    desktop.expect("key Escape", "arena, euler | quaternion");
    desktop.quit();
}

/// A PulseAudio server of the test's own, which plays into a null sink.
struct SoundServer {
    home: tempfile::TempDir,
}

impl SoundServer {
    fn address(&self) -> String {
        format!("unix:{}", self.home.path().join("socket").display())
    }

    fn command(&self, words: &str) -> Command {
        let mut words = words.split(' ');
        let mut command = Command::new(words.next().unwrap());
        command.args(words).env("PULSE_SERVER", self.address());
        command.env("HOME", self.home.path()).env("XDG_RUNTIME_DIR", self.home.path());
        command
    }

    fn start(&self) -> Running {
        let socket = self.home.path().join("socket");
        let protocol =
            format!("module-native-protocol-unix auth-anonymous=1 socket={}", socket.display());
        let mut server = self.command("pulseaudio -n --exit-idle-time=-1");
        server.args(["-L", "module-null-sink norewinds=1", "-L", &protocol]);
        let server = server.stderr(Stdio::null()).spawn().expect("pulseaudio is installed");
        let server = Running(server);
        wait_for("the server's socket", || socket.exists().then_some(()));
        server
    }

    /// Records the sink for about a second.
    fn is_heard(&self) -> bool {
        let mut parec =
            self.command("parec --device=null.monitor --format=s16le --latency-msec=30");
        let mut recorder = Running(parec.stdout(Stdio::piped()).spawn().unwrap());
        let mut bytes = vec![0; 200_000];
        recorder.0.stdout.as_mut().unwrap().read_exact(&mut bytes).unwrap();
        bytes.iter().any(|&byte| byte != 0)
    }

    fn open_tumble(&self) -> Desktop {
        let mut command = tumble("--mode quaternion --quality low --timescale 1");
        Desktop::open(command.env("PULSE_SERVER", self.address()))
    }
}

#[test]
#[ignore = "needs Xvfb, xdotool, pulseaudio and a graphics adapter"]
fn a_null_sink_gets_sound_only_while_it_is_on_and_time_runs() {
    let server = SoundServer { home: tempfile::tempdir().unwrap() };
    let _running = server.start();
    let desktop = server.open_tumble();
    assert!(!server.is_heard());
    for (input, is_wanted) in [
        ("key Return sleep 1 mousedown 1", true),
        ("key p", false),
        ("key p", true),
        ("key n", false),
        ("key n", true),
        ("key b", false),
    ] {
        desktop.xdotool(input);
        wait_for(input, || (server.is_heard() == is_wanted).then_some(()));
    }
    assert!(!desktop.program.log().contains("no sound"));
}

#[test]
#[ignore = "needs Xvfb, xdotool, pulseaudio and a graphics adapter"]
fn sound_returns_after_the_server_restarts_or_the_device_is_plugged_in_again() {
    let server = SoundServer { home: tempfile::tempdir().unwrap() };
    let running = server.start();
    let desktop = server.open_tumble();
    let wait_for_sound = |when: &str| wait_for(when, || server.is_heard().then_some(()));
    let notes = || desktop.program.log().matches("There is no sound").count();
    desktop.xdotool("key Return sleep 1 mousedown 1");
    wait_for_sound("the first sound");

    drop(running);
    wait_for("a note of the server", || (notes() == 1).then_some(()));
    let _running = server.start();
    wait_for_sound("sound after the restart");

    succeeds(&mut server.command("pactl unload-module module-null-sink"));
    wait_for("a note of the device", || (notes() == 2).then_some(()));
    // The tries meanwhile bring no more notes, and leave no connections open.
    std::thread::sleep(Duration::from_secs(3));
    let clients = succeeds(&mut server.command("pactl list short clients")).0;
    assert!(notes() == 2 && clients.lines().count() <= 2, "{clients}");
    succeeds(&mut server.command("pactl load-module module-null-sink norewinds=1"));
    wait_for_sound("sound from the new device");
}
