//! `tumble trace`: every fragment at every step, as JSON Lines.

use super::options::{Reader, SceneArgs};
use super::{usage, values};
use crate::scenes::SCENES;
use crate::sim::{Fragment, Kind, RATE};
use anyhow::Result;
use glam::{Quat, Vec3};
use serde::Serialize;
use std::io::{BufWriter, Write};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    scene: SceneArgs,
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
    let options = args.scene.load(None)?;
    let entry = &SCENES[options.scene];
    let new_world = entry.world.ok_or_else(|| {
        usage(format!("the {} scene has no fragments to trace; use arena or spin", entry.name))
    })?;
    let ignores = &["split", "beside", "timescale", "quality", "history", "no-blood"];
    args.scene.note_ignored(&Reader { name: "trace", ignores, own_flags: &[] }, options.scene);
    let mut world = new_world(&options);
    let mut out = BufWriter::new(std::io::stdout().lock());
    let mut fragments: Vec<Fragment> = Vec::new();
    for tick in 0..=(args.duration * f64::from(RATE) + 1e-6) as u32 {
        if tick > 0 {
            world.step();
        }
        fragments.extend(world.fragments());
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
