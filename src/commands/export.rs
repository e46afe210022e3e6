//! `tumble export`: a figure's pieces, and the method, for another engine.

use super::{note, progress_bar, usage};
use crate::export::{Export, TARGETS, Target, save};
use crate::gibbing::{self, FigureModel};
use crate::scenes::shared::cut_flags::CutFlags;
use crate::scenes::shared::flags::one_of;
use crate::scenes::shared::values;
use crate::sim::{Mode, Settings};
use anyhow::Result;
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
pub struct Args {
    /// Who is cut up: builtin, or a .glb or .gltf file
    #[arg(long, value_name = "builtin|MODEL", default_value = "builtin")]
    figure: PathBuf,
    /// Writes a folder with a script for this engine, in place of one file
    #[arg(long, value_name = "ENGINE", value_parser = one_of(TARGETS.each_ref().map(|target| (target.name, target))))]
    to: Option<&'static Target>,
    /// A .glb file, or with --to a folder
    #[arg(long, value_name = "FILE.glb|DIR")]
    out: PathBuf,
    /// How the pieces spin
    #[arg(long, default_value = "quaternion", value_parser = one_of(Mode::ALL.map(|mode| (mode.name(), mode))))]
    mode: Mode,
    /// The same seed gives the same shards and the same burst
    #[arg(long, value_name = "N", default_value = "1", value_parser = values::seed)]
    seed: u64,
    #[command(flatten)]
    cut: CutFlags,
    /// Makes flesh metal, and the soldier a robot
    #[arg(long)]
    no_blood: bool,
    /// Replaces any file but an input, or an earlier export in the folder, whose edited files are kept as backups
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args) -> Result<()> {
    if args.to.is_none() && !args.out.extension().is_some_and(|end| end.eq_ignore_ascii_case("glb"))
    {
        return Err(usage("--out must end in .glb; for a folder, give --to as well"));
    }
    let physics = Settings { blood: !args.no_blood, ..Settings::default() };
    let export = Export { figure: args.load_figure()?, mode: args.mode, seed: args.seed, physics };
    let mut notes = Vec::new();
    match args.to {
        Some(target) => {
            let files = export.project(target, &mut notes);
            save::folder(&args.out, &files, args.force, &mut notes)?;
        }
        None => save::file(&args.out, &export.pieces(&mut notes), args.force)?,
    }
    notes.iter().for_each(|text| note(text));
    Ok(())
}

impl Args {
    fn load_figure(&self) -> Result<Arc<FigureModel>> {
        let mut notes = Vec::new();
        let (model, options) =
            self.cut.load(&self.figure, self.seed, !self.no_blood, &mut notes)?;
        let (figure, of_cut) = gibbing::figure(&model, &options, &progress_bar())?;
        let is_played = self.to.is_some_and(|target| target.has_demo);
        notes.extend(of_cut.of_walk.into_iter().filter(|_| is_played).chain(of_cut.of_pieces));
        notes.iter().for_each(|text| note(text));
        Ok(figure.into())
    }
}
