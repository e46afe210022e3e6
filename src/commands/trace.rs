//! `tumble trace`: every fragment at every step, as JSON Lines.

use super::scene_flags::{Reader, SceneFlags};
use super::{Output, usage, values};
use crate::scenes::SCENES;
use crate::sim::{Fragment, Kind, RATE};
use anyhow::Result;
use glam::{Quat, Vec3};
use serde::Serialize;
use std::io::{BufWriter, Write};

/// Flags that change what is drawn, and not what is simulated.
const ONLY_DRAWN: [&str; 10] = [
    "split",
    "beside",
    "timescale",
    "quality",
    "history",
    "no-blood",
    "axes",
    "strobe",
    "follow",
    "director",
];

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneFlags,
    /// The simulated seconds to print, from 0
    #[arg(long, value_name = "S", value_parser = values::seconds)]
    duration: f64,
}

#[derive(Serialize)]
struct Line {
    t: f64,
    id: u64,
    kind: Kind,
    pos: Vec3,
    vel: Vec3,
    quat: Quat,
    spin: Vec3,
    bounces: u32,
    resting: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let start = args.scene.load(Output::Forwards)?;
    let mut game = start.settings[start.common.scene].game().ok_or_else(|| {
        let scenes = SCENES.iter().zip(&start.settings);
        let traceable = scenes.filter(|(_, settings)| settings.game().is_some());
        let names: Vec<&str> = traceable.map(|(entry, _)| entry.name).collect();
        let shown = SCENES[start.common.scene].name;
        usage(format!("the {shown} scene has no pieces to trace; use {}", names.join(" or ")))
    })?;
    args.scene.note_ignored(&Reader { name: "trace", ignores: &ONLY_DRAWN }, &start);
    let mut out = BufWriter::new(std::io::stdout().lock());
    let mut fragments: Vec<Fragment> = Vec::new();
    for tick in 0..=(args.duration * f64::from(RATE) + 1e-6) as u32 {
        if tick > 0 {
            game.step();
        }
        fragments.extend(game.world().fragments());
        fragments.sort_unstable_by_key(|fragment| fragment.id);
        for Fragment {
            id,
            kind,
            position: pos,
            velocity: vel,
            orientation: quat,
            spin,
            bounces,
            resting,
            ..
        } in fragments.drain(..)
        {
            let line = Line {
                t: f64::from(tick) / f64::from(RATE),
                id,
                kind,
                pos,
                vel,
                quat,
                spin,
                bounces,
                resting,
            };
            serde_json::to_writer(&mut out, &line).map_err(std::io::Error::from)?;
            writeln!(out)?;
        }
    }
    Ok(out.flush()?)
}
