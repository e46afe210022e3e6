//! How the tree scene starts, and the flags and link keys that set that.

use super::fault::Fault;
use super::route::Route;
use crate::model::{self, Disk, Model};
use crate::rotation::Convention;
use crate::scenes::shared::flags::{Invocation, Output, choose_clips, one_of, usage};
use crate::scenes::shared::{Key, values};
use crate::scenes::{Action, Control, Import, Scene, Settings};
use anyhow::Result;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(Clone)]
pub struct TreeSettings {
    /// In place of the built-in samples.
    pub(super) model: Option<Arc<Model>>,
    /// Which of its clips the user chose.
    pub(super) clip: Option<usize>,
    /// The one that is selected.
    pub(super) node: Option<usize>,
    /// Whether the camera is close on the selected node.
    pub(super) is_focused: bool,
    pub(super) fault: Fault,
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
            node: None,
            is_focused: false,
            fault: Fault::Import,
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
    /// Plays the clips of this file on the model, in place of its own
    #[arg(long, value_name = "FILE")]
    clips: Option<PathBuf>,
    /// What the left side does wrong [default: import, but the window shows a MODEL with none]
    #[arg(long, value_parser = one_of(Fault::ALL), ignore_case = true)]
    fault: Option<Fault>,
    /// Draws the model's skeleton, as G does
    #[arg(long)]
    axes: bool,
}

impl Settings for TreeSettings {
    type Flags = Flags;

    const KEYS: &'static [Key<Self>] = &[
        Key {
            name: "fault",
            read: |tree, text| values::choice(&Fault::ALL, text).map(|fault| tree.fault = fault),
            write: |tree| {
                values::name_of(&Fault::ALL, tree.fault).filter(|_| tree.fault != Fault::Import)
            },
        },
        Key {
            name: "written",
            read: |tree, text| values::engine(text).map(|engine| tree.route.written = engine),
            write: |tree| values::changed(tree.route.written, Self::default().route.written),
        },
        Key {
            name: "read",
            read: |tree, text| values::engine(text).map(|engine| tree.route.read = engine),
            write: |tree| values::changed(tree.route.read, Self::default().route.read),
        },
        Key {
            name: "clip",
            read: |tree, text| place(text).map(|clip| tree.clip = Some(clip)),
            write: |tree| tree.clip.map(|clip| clip.to_string()),
        },
        Key {
            name: "node",
            read: |tree, text| place(text).map(|node| tree.node = Some(node)),
            write: |tree| tree.node.map(|node| node.to_string()),
        },
        Key {
            name: "focus",
            read: |tree, text| values::switch(text).map(|is_on| tree.is_focused = is_on),
            write: |tree| values::changed_switch(tree.is_focused, false),
        },
        Key {
            name: "split",
            read: |tree, text| values::switch(text).map(|is_on| tree.is_split = is_on),
            write: |tree| values::changed_switch(tree.is_split, true),
        },
        Key {
            name: "axes",
            read: |tree, text| values::switch(text).map(|is_on| tree.shows_skeleton = is_on),
            write: |tree| values::changed_switch(tree.shows_skeleton, false),
        },
        Key {
            name: "convention",
            read: |tree, text| values::engine(text).map(|engine| tree.convention = engine),
            write: |tree| values::changed(tree.convention, Self::default().convention),
        },
    ];

    const CONTROLS: &'static [Control] = &[
        Control::gesture("drop", "a glTF file").in_legend(),
        Control::key("Tab", Action::NextFault, "next fault").in_legend(),
        Control::key("M", Action::NextFault, "next fault"),
        Control::gesture("click", "a joint").in_legend(),
        Control::key("G", Action::Skeleton, "skeleton").in_legend(),
        Control::key("V", Action::Split, "split view").in_legend(),
        Control::LOOK,
        Control::ZOOM,
        Control::RESTART,
    ];

    fn from_flags(flags: Flags, invocation: &mut Invocation) -> Result<Self> {
        let fault = flags.fault.unwrap_or(Fault::Import);
        let mut settings = Self { fault, shows_skeleton: flags.axes, ..Self::default() };
        match (&flags.model, invocation.is_shown) {
            (Some(path), true) => {
                let mut model = model::load(&Disk, path)?;
                let (clips, clip) = (flags.clips.as_deref(), flags.clip.as_deref());
                settings.clip = choose_clips(&mut model, clips, clip, &mut invocation.notes)?;
                settings.model = Some(Arc::new(model));
                settings.is_split = flags.fault.is_some() || invocation.output != Output::Window;
                Ok(settings)
            }
            (Some(_), false) => Err(usage(
                "a MODEL opens in the tree scene; leave --scene out, or throw it with --debris MODEL",
            )),
            (None, true) if flags.clip.is_some() => Err(usage("--clip needs a MODEL")),
            (None, true) if flags.clips.is_some() => {
                Err(usage("--clips needs a MODEL to play them on"))
            }
            (None, _) => Ok(settings),
        }
    }

    fn take(&mut self, import: &Import) -> bool {
        let Import::Model(model) = import else { return false };
        self.model = Some(model.clone());
        self.clip = None;
        self.node = None;
        // It opens as it should look, unless the user has asked for some fault.
        self.is_split &= self.fault != Fault::Import;
        true
    }

    fn has_own_model(&self) -> bool {
        self.model.is_some()
    }

    fn model(&self) -> Option<Arc<Model>> {
        self.model.clone()
    }

    fn inherit(&mut self, earlier: &Self) {
        self.model = earlier.model.clone();
    }

    fn open(self) -> Box<dyn Scene> {
        Box::new(super::Tree::new(self))
    }
}

fn place(text: &str) -> Result<usize, String> {
    values::between(text, 0, 1_000_000, "a whole number")
}
