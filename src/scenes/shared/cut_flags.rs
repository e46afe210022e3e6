//! The flags that say how a figure's model is cut, wherever `--figure` is taken.

use super::flags::{choose_clips, one_of, usage};
use super::values;
use crate::gibbing::{self, CutOptions, Inside};
use crate::model::{self, Disk, Model};
use anyhow::{Context, Result};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(clap::Args)]
pub struct CutFlags {
    /// The clip that the figure plays, by name or index [default: its walk]
    #[arg(long, value_name = "NAME|INDEX")]
    pub clip: Option<String>,
    /// Plays the clips of this file on the model, in place of its own
    #[arg(long, value_name = "FILE")]
    pub clips: Option<PathBuf>,
    /// What the figure's cuts show [default: flesh for a character, metal with --no-blood, plain for a prop, glass for what is transparent]
    #[arg(long, value_parser = one_of(Inside::ALL), ignore_case = true)]
    inside: Option<Inside>,
    /// How many pieces the figure is cut into, from 2 to 128 [default: by its joints, or 24 for a prop]
    #[arg(long, value_name = "N", value_parser = pieces)]
    pieces: Option<usize>,
    /// Cuts the figure at this joint, in place of the automatic choice; can be repeated
    #[arg(long, value_name = "JOINT")]
    cut_at: Vec<String>,
    /// Makes this node's piece vital, in place of the head and the legs; can be repeated
    #[arg(long, value_name = "NODE")]
    vital: Vec<String>,
    /// Leaves this node and all below it out of the figure; can be repeated
    #[arg(long, value_name = "NODE")]
    leave_out: Vec<String>,
    /// Makes this node and all below it one piece of the figure; can be repeated
    #[arg(long, value_name = "NODE")]
    keep_whole: Vec<String>,
    /// Turns the figure round, for a character that walks in backwards
    #[arg(long)]
    turn_round: bool,
}

impl CutFlags {
    /// Loads the model at `path`, or for `builtin` the soldier, and gives it with how it is to be cut.
    pub fn load(
        &self,
        path: &Path,
        seed: u64,
        has_blood: bool,
        notes: &mut Vec<String>,
    ) -> Result<(Arc<Model>, CutOptions)> {
        let mut model = if path.as_os_str().eq_ignore_ascii_case("builtin") {
            gibbing::soldier_model().clone()
        } else {
            let model = model::load_within(&Disk, path, gibbing::MAX_TRIANGLES);
            Arc::new(model.context("--figure takes builtin or a model's path")?)
        };
        let clip = match (self.clips.as_deref(), self.clip.as_deref()) {
            (None, name) => name.map(|name| model.find_clip(name)).transpose().map_err(usage)?,
            (clips, name) => choose_clips(Arc::make_mut(&mut model), clips, name, notes)?,
        };
        let mut nodes = |flag: &str, names: &[String]| -> Result<BTreeSet<usize>> {
            let mut all = BTreeSet::new();
            for name in names {
                let found = gibbing::nodes_named(&model, name)
                    .map_err(|cause| usage(format!("for --{flag}, {cause}")))?;
                if let [first, _, ..] = found[..] {
                    notes.push(format!(
                        "{} nodes are called {}, and --{flag} takes them all",
                        found.len(),
                        model.nodes[first].label()
                    ));
                }
                all.extend(found);
            }
            Ok(all)
        };
        let cut_at = nodes("cut-at", &self.cut_at)?;
        let vital = nodes("vital", &self.vital)?;
        let leave_out = nodes("leave-out", &self.leave_out)?;
        let keep_whole = nodes("keep-whole", &self.keep_whole)?;
        if self.inside == Some(Inside::Flesh) && !has_blood {
            notes.push("with --no-blood, flesh is shown as metal".into());
        }
        Ok((
            model,
            CutOptions {
                clip,
                inside: self.inside,
                pieces: self.pieces,
                cut_at,
                vital,
                leave_out,
                keep_whole,
                seed,
                is_turned_round: self.turn_round,
                scale: 1.0,
            },
        ))
    }

    /// For when there is no figure to cut.
    pub fn note_unused(&self, notes: &mut Vec<String>) -> Result<()> {
        if self.clips.is_some() {
            return Err(usage("--clips needs a MODEL, or --figure MODEL, to play them on"));
        }
        for (flag, is_given) in [
            ("clip", self.clip.is_some()),
            ("inside", self.inside.is_some()),
            ("pieces", self.pieces.is_some()),
            ("cut-at", !self.cut_at.is_empty()),
            ("vital", !self.vital.is_empty()),
            ("leave-out", !self.leave_out.is_empty()),
            ("keep-whole", !self.keep_whole.is_empty()),
            ("turn-round", self.turn_round),
        ] {
            if is_given {
                notes.push(format!("the arena ignores --{flag} without a figure"));
            }
        }
        Ok(())
    }
}

pub fn pieces(text: &str) -> Result<usize, String> {
    values::between(text, *CutOptions::PIECES.start(), *CutOptions::PIECES.end(), "a whole number")
}
