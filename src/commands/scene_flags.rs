//! The flags that the window, `render` and `trace` share: a few of their own, and every scene's.

use super::note;
use crate::app::{Common, Graphics, Start};
use crate::render::Quality;
use crate::scenes::shared::flags::{Invocation, Output, one_of};
use crate::scenes::shared::values;
use crate::scenes::{Entry, SCENES};
use anyhow::Result;
use clap::parser::ValueSource;
use clap::{Arg, ArgMatches, Args, Command, FromArgMatches};

#[derive(Args)]
struct CommonFlags {
    /// What to show [default: the arena, or the scene that a MODEL or another flag is for]
    #[arg(long, value_parser = one_of(scene_names()), ignore_case = true)]
    scene: Option<usize>,
    /// Simulated seconds per second, from 0.01 to 4; negative runs backwards [default: 1]
    #[arg(long, value_name = "X", value_parser = values::timescale)]
    timescale: Option<f32>,
    /// Picture quality [default: high, but in a window what the adapter keeps up with]
    #[arg(long)]
    quality: Option<Quality>,
}

pub struct SceneFlags {
    common: CommonFlags,
    matches: ArgMatches,
}

/// A command, as far as it decides which flags have an effect.
pub struct Reader<'a> {
    /// How a note names it.
    pub name: &'a str,
    /// The flags that it ignores in any scene.
    pub ignores: &'a [&'a str],
}

impl SceneFlags {
    /// The scene to show. Without `--scene`, a flag that the first scene lacks implies one that has it.
    fn scene(&self) -> usize {
        let is_implied = |entry: &Entry| {
            flags_of(entry).iter().any(|flag| self.is_given(flag) && !has_flag(&SCENES[0], flag))
        };
        self.common.scene.or(SCENES.iter().rposition(is_implied)).unwrap_or(0)
    }

    pub fn timescale(&self) -> Option<f32> {
        self.common.timescale
    }

    /// Has every scene read its flags, and load the files that they name.
    pub fn load(&self, output: Output) -> Result<Start> {
        let scene = self.scene();
        let mut settings = Vec::new();
        for (index, entry) in SCENES.iter().enumerate() {
            let mut invocation = Invocation {
                output,
                is_shown: index == scene,
                notes: Vec::new(),
                progress: super::progress_bar(),
            };
            settings.push((entry.from_flags)(&self.matches, &mut invocation)?);
            drop(invocation.progress);
            invocation.notes.iter().for_each(|text| note(text));
        }
        let common = Common {
            scene,
            timescale: self.common.timescale,
            graphics: Graphics { quality: self.common.quality, ..Graphics::default() },
            ..Common::default()
        };
        Ok(Start { common, settings, notes: Vec::new() })
    }

    /// Says which of the flags given will have no effect.
    pub fn note_ignored(&self, reader: &Reader, start: &Start) {
        let shown = SCENES[start.common.scene].name;
        let all = Self::augment_args(Command::new(""));
        for flag in all.get_arguments().filter(|flag| self.is_given(flag)) {
            let Some(long) = flag.get_long() else { continue };
            let uses = |index: &usize| match long {
                "timescale" => start.settings[*index].has_clock(),
                _ => has_flag(&SCENES[*index], flag),
            };
            let users: Vec<&str> =
                (0..SCENES.len()).filter(uses).map(|index| SCENES[index].name).collect();
            if reader.ignores.contains(&long) {
                note(&format!("{} ignores --{long}", reader.name));
            } else if !users.is_empty() && !users.contains(&shown) {
                note(&format!(
                    "the {shown} scene ignores --{long}; it is for {}",
                    users.join(", ")
                ));
            }
        }
    }

    fn is_given(&self, flag: &Arg) -> bool {
        self.matches.value_source(flag.get_id().as_str()) == Some(ValueSource::CommandLine)
    }
}

impl Args for SceneFlags {
    /// A flag that several scenes have is added once, with the help of each.
    fn augment_args(command: Command) -> Command {
        let mut command = CommonFlags::augment_args(command);
        let by_scene: Vec<(&str, Arg)> = SCENES
            .iter()
            .flat_map(|entry| flags_of(entry).into_iter().map(|flag| (entry.name, flag)))
            .collect();
        for (_, flag) in &by_scene {
            if command.get_arguments().all(|added| added.get_id() != flag.get_id()) {
                let uses = by_scene.iter().filter(|(_, other)| other.get_id() == flag.get_id());
                let uses: Vec<_> = uses.map(|(scene, flag)| (*scene, flag.get_help())).collect();
                let lines = uses.chunk_by(|a, b| a.1 == b.1).map(|alike| {
                    let scenes: Vec<&str> = alike.iter().map(|(scene, _)| *scene).collect();
                    format!("({}) {}", scenes.join(", "), alike[0].1.cloned().unwrap_or_default())
                });
                let help = lines.collect::<Vec<_>>().join("\n");
                let heading = (!flag.is_positional()).then_some("Options of scenes");
                command = command.arg(flag.clone().help(help).help_heading(heading));
            }
        }
        command
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SceneFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self { common: CommonFlags::from_arg_matches(matches)?, matches: matches.clone() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

fn flags_of(entry: &Entry) -> Vec<Arg> {
    (entry.add_flags)(Command::new(entry.name)).get_arguments().cloned().collect()
}

fn has_flag(entry: &Entry, flag: &Arg) -> bool {
    flags_of(entry).iter().any(|own| own.get_id() == flag.get_id())
}

fn scene_names() -> [(&'static str, usize); SCENES.len()] {
    std::array::from_fn(|index| (SCENES[index].name, index))
}
