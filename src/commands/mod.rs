//! The command line.

mod convert;
mod diagnose;
mod export;
mod findings;
mod gif;
mod inspect;
mod pasted;
mod render;
mod review;
mod scene_flags;
mod trace;
mod wav;

use crate::app::{self, Player};
use crate::model::Progress;
use crate::scenes::shared::flags::{Output, Usage, usage};
use crate::scenes::shared::values;
use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use scene_flags::{Reader, SceneFlags};
use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

/// See and debug 3D rotation: the same debris under Euler angles, quaternions and rigid-body physics.
///
/// With no command it opens a window. Press H there for the keys.
#[derive(Parser)]
#[command(name = "tumble", version, args_conflicts_with_subcommands = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    scene: SceneFlags,
    /// Opens what a link to the browser version shows; put it in quotes
    #[arg(long, value_name = "ADDRESS", exclusive = true)]
    link: Option<String>,
}

#[derive(Subcommand)]
enum Command {
    /// Writes a PNG, a GIF or the sound as a WAV, with no window
    Render(render::Args),
    /// Prints every piece at every step, as JSON Lines
    Trace(trace::Args),
    /// Converts a rotation between engines, and shows it in every form
    Convert(Box<convert::Args>),
    /// Finds the usual rotation bugs in scripts, or the mistake between the rotation you expected and the one you got
    Diagnose(diagnose::Args),
    /// Lists a glTF model's bounds and nodes
    Inspect(inspect::Args),
    /// Writes a figure's pieces as glTF, and the method as a script for another engine
    Export(export::Args),
    /// Prints a script that completes commands and flags in a shell
    Completions { shell: clap_complete::Shell },
}

/// Tells the user something that is no error, on standard error.
fn note(text: &str) {
    writeln!(std::io::stderr(), "note: {text}").ok();
}

/// A bar on standard error, if that is a terminal. It appears at the first report, and goes when dropped.
fn progress_bar() -> Progress {
    let style =
        ProgressStyle::with_template("{msg} {wide_bar} {percent}%").expect("the template is valid");
    let bar = ProgressBar::new(100).with_style(style).with_finish(ProgressFinish::AndClear);
    Progress::new(move |stage, share| {
        bar.set_position((100.0 * share) as u64);
        bar.set_message(stage);
    })
}

/// Runs the `tumble` program.
pub fn main() -> ExitCode {
    env_logger::Builder::from_env(env_logger::Env::default().default_filter_or("off,tumble=warn"))
        .format(|out, record| match record.level() {
            log::Level::Warn => writeln!(out, "warning: {}", record.args()),
            level => writeln!(out, "{}: {}", level.as_str().to_lowercase(), record.args()),
        })
        .init();
    let cli = match Cli::try_parse_from(protect_negative_numbers(std::env::args_os())) {
        Ok(cli) => cli,
        // The help and the version come this way too.
        Err(message) => {
            message.print().ok();
            return ExitCode::from(message.exit_code() as u8);
        }
    };
    let Err(error) = run(cli) else { return ExitCode::SUCCESS };
    // A reader that has seen enough, such as `head`, is no failure.
    if error
        .downcast_ref::<std::io::Error>()
        .is_some_and(|error| error.kind() == std::io::ErrorKind::BrokenPipe)
    {
        return ExitCode::SUCCESS;
    }
    writeln!(std::io::stderr(), "error: {error:#}").ok();
    ExitCode::from(if error.is::<Usage>() { 2 } else { 1 })
}

fn run(cli: Cli) -> Result<()> {
    match cli.command {
        Some(Command::Render(args)) => render::run(&args),
        Some(Command::Trace(args)) => trace::run(&args),
        Some(Command::Convert(args)) => convert::run(&args),
        Some(Command::Diagnose(args)) => diagnose::run(&args),
        Some(Command::Inspect(args)) => inspect::run(&args),
        Some(Command::Export(args)) => export::run(&args),
        Some(Command::Completions { shell }) => {
            // The generator would panic on a closed pipe.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "tumble", &mut script);
            Ok(std::io::stdout().write_all(&script)?)
        }
        None => {
            // If no thread can be had, the models are made when they are needed.
            std::thread::Builder::new().spawn(crate::scenes::prepare_models).ok();
            app::run(cli.player()?)
        }
    }
}

impl Cli {
    /// What the window opens with.
    fn player(&self) -> Result<Player> {
        if let Some(address) = &self.link {
            return Ok(Player::from_link(address));
        }
        let start = self.scene.load(Output::Window)?;
        self.scene.note_ignored(&Reader { name: "the window", ignores: &[] }, &start);
        Ok(Player::new(start))
    }
}

/// What the window would open with, given these `flags` with spaces between them.
pub fn player_for(flags: &str) -> Result<Player> {
    Cli::try_parse_from(std::iter::once("tumble").chain(flags.split_whitespace()))?.player()
}

/// clap takes `-1e-3`, `-.5`, `-90°`, `-inf` and `-pi/2` for flags. A leading space makes them values.
fn protect_negative_numbers(
    args: impl Iterator<Item = OsString>,
) -> impl Iterator<Item = OsString> {
    args.scan(false, |are_all_values, arg| {
        *are_all_values |= arg == "--";
        let is_value = arg.to_str().and_then(|text| text.strip_prefix('-')).is_some_and(|rest| {
            let rest = rest.to_lowercase();
            // Every flag but -h and -V has two dashes, and is one word.
            let is_flag = ["", "h", "v"].contains(&rest.as_str())
                || (rest.starts_with('-')
                    && !rest.split('=').next().unwrap_or_default().contains(char::is_whitespace));
            let is_word = rest.chars().all(|c| c.is_ascii_alphabetic())
                && !["inf", "infinity", "nan", "pi", "tau"].contains(&rest.as_str());
            !is_flag && !is_word
        });
        Some(if is_value && !*are_all_values {
            [" ".as_ref(), arg.as_os_str()].into_iter().collect()
        } else {
            arg
        })
    })
}
