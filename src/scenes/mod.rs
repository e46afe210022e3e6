//! The scenes: one file or folder each, and their table. `shared` has what several use.

mod arena;
mod converter;
mod flight;
mod gimbal;
mod interpolate;
pub mod shared;
mod spin;
mod tree;

pub use arena::benchmark::{CrowdView, draw_debris_one_by_one};
pub use shared::{Action, AnySettings, Gesture, Import, Request, Scene, Settings};

#[cfg(not(target_family = "wasm"))]
use shared::flags::Invocation;

/// The first is shown unless another is asked for.
pub const SCENES: [Entry; 7] = [
    Entry::new::<arena::ArenaSettings>(
        "arena",
        "Tab Euler or quaternion · V split · Space burst · C director · G axes",
    ),
    Entry::new::<spin::SpinSettings>(
        "spin",
        "Tab Euler or quaternion · M all modes · V split · G axes · drag to look",
    ),
    Entry::new::<gimbal::GimbalSettings>(
        "gimbal",
        "drag or W A S D Q E to turn · right-drag to look",
    ),
    Entry::new::<interpolate::InterpolateSettings>("interpolate", "Tab next preset · drag to look"),
    Entry::new::<flight::FlightSettings>(
        "flight",
        "drag or W A S D to fly · Q E roll · R autopilot",
    ),
    Entry::new::<tree::TreeSettings>(
        "tree",
        "drop a glTF file · click a joint or node · G skeleton · V split · drag to look",
    ),
    Entry::new::<converter::ConverterSettings>(
        "convert",
        "Ctrl+V pastes a rotation or code · , . step through it · drag to look",
    ),
];

pub struct Entry {
    pub name: &'static str,
    /// The keys that matter most here.
    pub legend: &'static str,
    /// The settings that a link starts from.
    pub defaults: fn() -> Box<dyn AnySettings>,
    /// Adds the scene's flags to a command.
    #[cfg(not(target_family = "wasm"))]
    pub add_flags: fn(clap::Command) -> clap::Command,
    #[cfg(not(target_family = "wasm"))]
    pub from_flags: fn(&clap::ArgMatches, &mut Invocation) -> anyhow::Result<Box<dyn AnySettings>>,
}

impl Entry {
    const fn new<S: Settings>(name: &'static str, legend: &'static str) -> Self {
        Self {
            name,
            legend,
            defaults: || Box::new(S::default()),
            #[cfg(not(target_family = "wasm"))]
            add_flags: <S::Flags as clap::Args>::augment_args,
            #[cfg(not(target_family = "wasm"))]
            from_flags: |matches, invocation| {
                let flags = clap::FromArgMatches::from_arg_matches(matches)?;
                Ok(Box::new(S::from_flags(flags, invocation)?))
            },
        }
    }
}
