//! The flags that the window, `render` and `trace` share.

use super::{note, usage, values};
use crate::model::{self, DebrisModel, Disk, FigureModel};
use crate::playback::timeline::{DEFAULT_BUDGET, Lineup};
use crate::render::Quality;
use crate::scenes::{Options, SCENES, index_of};
use crate::sim::Mode;
use anyhow::{Context, Result};
use clap::ArgAction;
use glam::Vec3;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(clap::Args, Clone)]
pub struct SceneArgs {
    /// What to show [default: arena, or tree with a MODEL]
    #[arg(long, value_parser = values::scene(), ignore_case = true)]
    scene: Option<usize>,
    /// How orientation is integrated [default: quaternion]
    #[arg(long, value_parser = values::mode(), ignore_case = true)]
    mode: Option<Mode>,
    /// Shows two modes side by side; the window does so unless --mode or --count is given
    #[arg(long)]
    split: bool,
    /// Adds a mode to the split view; give it twice for all three
    #[arg(long, value_name = "MODE", value_parser = values::mode(), ignore_case = true)]
    beside: Vec<Mode>,
    /// Simulated seconds per second, from 0.01 to 4; negative runs backwards [default: 1]
    #[arg(long, value_name = "X", value_parser = values::timescale)]
    timescale: Option<f32>,
    /// The same seed gives the same run [default: 1]
    #[arg(long, value_name = "N", value_parser = values::seed)]
    seed: Option<u64>,
    /// Keeps about N fragments alive in the arena, up to 2000000
    #[arg(long, value_name = "N", value_parser = values::count)]
    count: Option<usize>,
    /// Throws the meshes of a .glb or .gltf file as gibs
    #[arg(long, value_name = "MODEL")]
    debris: Option<PathBuf>,
    /// Who is blown apart in the arena: builtin, none, or a .glb or .gltf file [default: builtin in the window without --count or --debris, else none]
    #[arg(long, value_name = "builtin|none|MODEL")]
    figure: Option<PathBuf>,
    /// Starts with blood off, which makes the soldier a robot
    #[arg(long)]
    no_blood: bool,
    /// The clip that the model or the figure plays, by name or index [default: the figure's walk; all of a model's, or the first if they compete]
    #[arg(long, value_name = "NAME|INDEX")]
    clip: Option<String>,
    /// The spin scene's angular velocity, in rad/s [default: 3 4 5]
    #[arg(long, num_args = 3, value_names = ["X", "Y", "Z"], action = ArgAction::Set, value_parser = values::spin)]
    spin: Option<Vec<f32>>,
    /// The spin scene's principal moments of inertia [default: a T-handle's]
    #[arg(long, num_args = 3, value_names = ["X", "Y", "Z"], action = ArgAction::Set, value_parser = values::moment)]
    inertia: Option<Vec<f32>>,
    /// Picture quality [default: high, but low in a window on a software adapter]
    #[arg(long)]
    pub quality: Option<Quality>,
    /// The memory that rewinding may use [default: 256]
    #[arg(long, value_name = "MIB", value_parser = values::mebibytes)]
    history: Option<usize>,
}

/// A command, as far as it decides which flags have an effect.
pub struct Reader<'a> {
    /// How a note names it.
    pub name: &'a str,
    /// The shared flags that it ignores in any scene.
    pub ignores: &'a [&'a str],
    /// Its own flags that only some scenes read, and whether each was given.
    pub own_flags: &'a [(&'a str, bool)],
}

impl SceneArgs {
    /// Says which of the flags given will have no effect.
    pub fn note_ignored(&self, reader: &Reader, scene: usize) {
        let shared = [
            ("mode", self.mode.is_some()),
            ("split", self.split),
            ("beside", !self.beside.is_empty()),
            ("timescale", self.timescale.is_some()),
            ("seed", self.seed.is_some()),
            ("count", self.count.is_some()),
            ("debris", self.debris.is_some()),
            ("figure", self.figure.is_some()),
            ("no-blood", self.no_blood),
            ("clip", self.clip.is_some()),
            ("spin", self.spin.is_some()),
            ("inertia", self.inertia.is_some()),
            ("quality", self.quality.is_some()),
            ("history", self.history.is_some()),
        ];
        for (flag, _) in shared.iter().chain(reader.own_flags).filter(|(_, is_given)| *is_given) {
            let users: Vec<&str> = SCENES
                .iter()
                .filter(|entry| entry.flags.contains(flag))
                .map(|entry| entry.name)
                .collect();
            let scene = SCENES[scene].name;
            if reader.ignores.contains(flag) {
                note(&format!("{} ignores --{flag}", reader.name));
            } else if !users.is_empty() && !users.contains(&scene) {
                note(&format!(
                    "the {scene} scene ignores --{flag}; it is for {}",
                    users.join(", ")
                ));
            }
        }
    }

    /// The window opens on the comparison and the soldier, unless it is asked for something else.
    pub fn for_window(&self) -> Self {
        let split = self.split || (self.mode.is_none() && self.count.is_none());
        let has_figure = self.count.is_none() && self.debris.is_none();
        let figure = self.figure.clone().or(has_figure.then(|| "builtin".into()));
        Self { split, figure, ..self.clone() }
    }

    /// Checks the flags against each other, and loads the files they name.
    pub fn load(&self, model: Option<&Path>) -> Result<Options> {
        let [spin, inertia] =
            [&self.spin, &self.inertia].map(|parts| parts.as_deref().map(Vec3::from_slice));
        inertia
            .map(|moments| values::check_moments("--inertia", moments))
            .transpose()
            .map_err(usage)?;
        let implied = match model {
            Some(_) => "tree",
            None if spin.or(inertia).is_some() => "spin",
            None => "arena",
        };
        let scene = self.scene.or(index_of(implied)).unwrap_or_default();
        if model.is_some() && SCENES[scene].name != "tree" {
            return Err(usage(
                "a MODEL opens in the tree scene; leave --scene out, or throw it with --debris MODEL",
            ));
        }
        let mut options = Options {
            scene,
            lineup: self.lineup(),
            timescale: self.timescale,
            has_blood: !self.no_blood,
            seed: self.seed.unwrap_or(1),
            count: self.count,
            model: model.map(|path| model::load(&Disk, path)).transpose()?.map(Arc::new),
            spin,
            inertia,
            history: self
                .history
                .map_or(DEFAULT_BUDGET, |mebibytes| mebibytes.saturating_mul(1 << 20)),
            quality: self.quality,
            ..Options::default()
        };
        if let (Some(name), "tree") = (&self.clip, SCENES[scene].name) {
            let model = options.model.as_ref().ok_or_else(|| usage("--clip needs a MODEL"))?;
            options.clip = Some(model.find_clip(name).map_err(usage)?);
        }
        if let Some(path) = &self.debris {
            let (debris, notes) = DebrisModel::from_model(&model::load(&Disk, path)?)?;
            notes.iter().for_each(|note| log::warn!("{note}"));
            options.debris = Arc::new(debris);
        }
        options.figure = self.load_figure(SCENES[scene].name == "arena")?;
        Ok(options)
    }

    fn load_figure(&self, takes_clip: bool) -> Result<Option<Arc<FigureModel>>> {
        let clip = self.clip.as_ref().filter(|_| takes_clip);
        let is = |word: &str| {
            self.figure.as_ref().is_some_and(|given| given.as_os_str().eq_ignore_ascii_case(word))
        };
        let Some(path) = self.figure.as_ref().filter(|_| !is("builtin") && !is("none")) else {
            if clip.is_some() {
                note("the arena ignores --clip without --figure MODEL");
            }
            return Ok(is("builtin").then(FigureModel::soldier));
        };
        let model =
            model::load(&Disk, path).context("--figure takes builtin, none or a model's path")?;
        let clip = clip.map(|name| model.find_clip(name)).transpose().map_err(usage)?;
        let (figure, guess) = FigureModel::from_model(&model, clip)?;
        guess.iter().for_each(|guess| note(guess));
        Ok(Some(Arc::new(figure)))
    }

    fn lineup(&self) -> Lineup {
        let lead = self.mode.unwrap_or(Mode::Quaternion);
        let base = if self.split && self.beside.is_empty() {
            Lineup::split(lead)
        } else {
            Lineup::single(lead)
        };
        self.beside.iter().fold(base, |lineup, &mode| lineup.with(mode, true))
    }
}
