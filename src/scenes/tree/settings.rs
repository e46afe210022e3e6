//! How the tree scene starts, and the flags that set that.

use super::import::Route;
use crate::model::{self, Disk, Model};
use crate::rotation::Convention;
use crate::scenes::shared::flags::{Invocation, usage};
use crate::scenes::{Import, Scene, Settings};
use anyhow::Result;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone)]
pub struct TreeSettings {
    /// In place of the built-in cones.
    pub(super) model: Option<Arc<Model>>,
    /// Which of its clips the user chose.
    pub(super) clip: Option<usize>,
    pub(super) route: Route,
    pub(super) is_split: bool,
    pub(super) shows_skeleton: bool,
    /// The engine in whose terms the panel gives a node's rotation.
    pub(super) convention: Convention,
}

impl Default for TreeSettings {
    fn default() -> Self {
        Self {
            model: None,
            clip: None,
            route: Route { written: Convention::MAX, read: Convention::IRRLICHT },
            is_split: true,
            shows_skeleton: false,
            convention: Convention::THREEJS,
        }
    }
}

#[derive(clap::Args)]
pub struct Flags {
    /// A .glb or .gltf file to open
    model: Option<PathBuf>,
    /// The clip that the model plays, by name or index [default: all, or the first if they compete]
    #[arg(long, value_name = "NAME|INDEX")]
    clip: Option<String>,
    /// Draws the model's skeleton, as G does
    #[arg(long)]
    axes: bool,
}

impl Settings for TreeSettings {
    type Flags = Flags;

    fn from_flags(flags: Flags, invocation: &mut Invocation) -> Result<Self> {
        let mut settings = Self { shows_skeleton: flags.axes, ..Self::default() };
        match (&flags.model, invocation.is_shown) {
            (Some(path), true) => {
                let model = model::load(&Disk, path)?;
                let clip = flags.clip.map(|name| model.find_clip(&name));
                settings.clip = clip.transpose().map_err(usage)?;
                settings.model = Some(Arc::new(model));
                Ok(settings)
            }
            (Some(_), false) => Err(usage(
                "a MODEL opens in the tree scene; leave --scene out, or throw it with --debris MODEL",
            )),
            (None, true) if flags.clip.is_some() => Err(usage("--clip needs a MODEL")),
            (None, _) => Ok(settings),
        }
    }

    fn take(&mut self, import: &Import) -> bool {
        let Import::Model(model) = import else { return false };
        self.model = Some(model.clone());
        self.clip = None;
        true
    }

    fn open(self) -> Box<dyn Scene> {
        super::open(self)
    }
}
