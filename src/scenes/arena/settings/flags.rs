//! The arena's options on the command line.

use super::{ArenaSettings, distance_apart};
use crate::game::weapon::Weapon;
use crate::gibbing::{self, CutOptions, FigureModel};
use crate::model::{self, DebrisModel, Disk, Model};
use crate::scenes::arena::Director;
use crate::scenes::shared::comparison::ComparisonFlags;
use crate::scenes::shared::cut_flags::CutFlags;
use crate::scenes::shared::flags::{Invocation, Output};
use crate::scenes::shared::{OwnLevel, values};
use anyhow::Result;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(clap::Args)]
pub struct Flags {
    #[command(flatten)]
    comparison: ComparisonFlags,
    /// The same seed gives the same run [default: 1]
    #[arg(long, value_name = "N", value_parser = values::seed)]
    seed: Option<u64>,
    /// Keeps about N pieces alive, up to 2000000
    #[arg(long, value_name = "N", value_parser = values::count)]
    count: Option<usize>,
    /// Throws the meshes of a .glb or .gltf file as gibs
    #[arg(long, value_name = "MODEL")]
    debris: Option<PathBuf>,
    /// Who is blown apart: builtin, none, or a .glb or .gltf file [default: builtin in the window without --count or --debris, else none]
    #[arg(long, value_name = "builtin|none|MODEL")]
    figure: Option<PathBuf>,
    #[command(flatten)]
    cut: CutFlags,
    /// Plays in the level of a .glb or .gltf file, in place of the built-in room
    #[arg(long, value_name = "FILE")]
    level: Option<PathBuf>,
    /// The metres in one of the level's units, such as 0.01 for centimetres [default: 1]
    #[arg(long, value_name = "X", requires = "level", value_parser = values::level_scale)]
    level_scale: Option<f32>,
    /// Holds the figure's pieces still and this far apart, from 0 to 1, to be looked at
    #[arg(long, value_name = "X", value_parser = distance_apart)]
    apart: Option<f32>,
    /// Puts a gun in your hands, as Enter does
    #[arg(long)]
    play: bool,
    /// Starts with blood off, which makes the soldier a robot
    #[arg(long)]
    no_blood: bool,
    /// Follows the featured piece, as F does
    #[arg(long)]
    follow: bool,
    /// Films each burst in slow motion; the window does so unless --count is given
    #[arg(long)]
    director: bool,
}

/// A figure if there is one, and the model that it was cut from with the options of that cut.
type FigureAndModel = (Option<Arc<FigureModel>>, Option<(Arc<Model>, CutOptions)>);

impl Flags {
    pub fn settings(self, invocation: &mut Invocation) -> Result<ArenaSettings> {
        // The window opens on the whole show, unless it is asked for a crowd.
        let is_show = invocation.output == Output::Window && self.count.is_none();
        let defaults = ArenaSettings::default();
        let debris = match &self.debris {
            Some(path) => {
                let (debris, left_out) =
                    DebrisModel::from_model(&model::load(&Disk, path)?, &invocation.progress)?;
                left_out.iter().for_each(|warning| log::warn!("{warning}"));
                Arc::new(debris)
            }
            None => defaults.debris,
        };
        let has_figure = (is_show || self.play) && self.debris.is_none() || self.apart.is_some();
        let (figure, character) = self.load_figure(has_figure, invocation)?;
        let open_level = |path: PathBuf| {
            OwnLevel::open(&Disk, &[path], self.level_scale.unwrap_or(1.0), &mut invocation.notes)
        };
        Ok(ArenaSettings {
            level: self.level.map(open_level).transpose()?,
            comparison: self
                .comparison
                .settings(invocation.output, self.count.is_some() || self.play),
            seed: self.seed.unwrap_or(defaults.seed),
            count: self.count,
            debris,
            figure,
            character,
            weapon: self.play.then_some(Weapon::Machinegun),
            has_blood: !self.no_blood,
            apart: self.apart.unwrap_or(0.0),
            director: Director::new(is_show || self.director),
            follows: self.follow,
            ..defaults
        })
    }

    fn load_figure(
        &self,
        has_one_by_default: bool,
        invocation: &mut Invocation,
    ) -> Result<FigureAndModel> {
        let by_default = Some(Path::new("builtin")).filter(|_| has_one_by_default);
        let is = |path: &Path, word: &str| path.as_os_str().eq_ignore_ascii_case(word);
        let Some(path) = self.figure.as_deref().or(by_default).filter(|path| !is(path, "none"))
        else {
            if invocation.is_shown {
                self.cut.note_unused(&mut invocation.notes)?;
            }
            return Ok((None, None));
        };
        let defaults = ArenaSettings::default();
        // The flags for clips are then meant for the scene that is shown.
        if !invocation.is_shown && is(path, "builtin") {
            return Ok((defaults.figure, defaults.character));
        }
        let seed = self.seed.unwrap_or(defaults.seed);
        let (model, options) = self.cut.load(path, seed, !self.no_blood, &mut invocation.notes)?;
        // By default the soldier is cut only at joints, which no seed changes.
        if gibbing::is_soldier(&model) && options == (CutOptions { seed, ..CutOptions::default() })
        {
            return Ok((defaults.figure, defaults.character));
        }
        let (figure, notes) = gibbing::figure(&model, &options, &invocation.progress)?;
        invocation.notes.extend(notes.all());
        Ok((Some(Arc::new(figure)), Some((model, options))))
    }
}
