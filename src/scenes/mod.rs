//! The scenes: one file or folder each, and their table. `shared` has what several use.

mod aim;
mod arena;
mod converter;
mod flight;
mod gimbal;
mod interpolate;
pub mod shared;
mod spin;
mod tree;

#[cfg(not(target_family = "wasm"))]
pub use aim::rounds::lesson_rounds;
pub use arena::benchmark::{CrowdView, StagedCrowdView, draw_debris_one_by_one, open_level};
pub use arena::prepare_models;
pub use shared::{Action, AnySettings, Control, Gesture, Import, Request, Scene, Settings, Task};

#[cfg(not(target_family = "wasm"))]
use shared::flags::Invocation;

/// The first is shown unless another is asked for.
pub const SCENES: [Entry; 8] = [
    Entry::new::<arena::ArenaSettings>(About {
        name: "arena",
        group: Group::Watch,
        title: "A figure blown apart",
        symptoms: &[],
    }),
    Entry::new::<spin::SpinSettings>(About {
        name: "spin",
        group: Group::Watch,
        title: "One body spinning in space",
        symptoms: &[],
    }),
    Entry::new::<gimbal::GimbalSettings>(About {
        name: "gimbal",
        group: Group::Lessons,
        title: "What gimbal lock is",
        symptoms: &["Two of my axes do the same thing"],
    }),
    Entry::new::<interpolate::InterpolateSettings>(About {
        name: "interpolate",
        group: Group::Lessons,
        title: "Blending between two poses",
        symptoms: &["My blend swings wide, or the long way"],
    }),
    Entry::new::<flight::FlightSettings>(About {
        name: "flight",
        group: Group::Lessons,
        title: "A camera that can loop the loop",
        symptoms: &["My camera stops at straight up"],
    }),
    Entry::new::<aim::AimSettings>(About {
        name: "aim",
        group: Group::Lessons,
        title: "Aiming a turret: six common bugs",
        symptoms: &aim::SYMPTOMS,
    }),
    Entry::new::<tree::TreeSettings>(About {
        name: "tree",
        group: Group::Tools,
        title: "Check a model and its clips",
        symptoms: &[],
    }),
    Entry::new::<converter::ConverterSettings>(About {
        name: "convert",
        group: Group::Tools,
        title: "Convert or debug a rotation",
        symptoms: &[],
    }),
];

/// The menus that scenes are listed in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    Watch,
    Lessons,
    Tools,
}

impl Group {
    pub const ALL: [(Self, &str); 3] =
        [(Self::Watch, "Watch"), (Self::Lessons, "Lessons"), (Self::Tools, "Your work")];
}

/// The words for a scene.
struct About {
    name: &'static str,
    group: Group,
    title: &'static str,
    symptoms: &'static [&'static str],
}

pub struct Entry {
    /// In flags and links.
    pub name: &'static str,
    pub group: Group,
    pub title: &'static str,
    /// What brings someone to a lesson. The menu has a row for each, or with none the title.
    pub symptoms: &'static [&'static str],
    pub controls: &'static [Control],
    pub has_clock: bool,
    /// The settings that a link starts from.
    pub defaults: fn() -> Box<dyn AnySettings>,
    /// Adds the scene's flags to a command.
    #[cfg(not(target_family = "wasm"))]
    pub add_flags: fn(clap::Command) -> clap::Command,
    #[cfg(not(target_family = "wasm"))]
    pub from_flags: fn(&clap::ArgMatches, &mut Invocation) -> anyhow::Result<Box<dyn AnySettings>>,
}

impl Entry {
    const fn new<S: Settings>(About { name, group, title, symptoms }: About) -> Self {
        Self {
            name,
            group,
            title,
            symptoms,
            controls: S::CONTROLS,
            has_clock: S::HAS_CLOCK,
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
