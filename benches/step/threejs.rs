//! Our frame against the script that `tumble export --to threejs` writes, run in Node.js.

use crate::frame::LAG;
use crate::support::{SIMD, medians, on_threads, seconds};
use anyhow::{Context, Result, ensure};
use serde_json::json;
use std::path::Path;
use std::process::Command;
use tumble::internal::{CrowdView, step_with};
use tumble::sim::{Kind, Mode, RATE, World};

/// A tenth of the other frame's, since the script would take minutes over that.
const COUNT: usize = 10_000;
const FRAMES: u32 = RATE / 2;

/// The first second after the throw, with the same launches in the same level.
pub fn compare() -> Result<()> {
    let start = World::crowded_arena(Mode::Quaternion, 1, COUNT);
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("threejs");
    prepare(&folder, &start)?;
    let mut view = CrowdView::new(COUNT, *SIMD);
    let [script, ours] = medians(3, || {
        let printed =
            output(Command::new("node").arg("peer.mjs").current_dir(&folder)).expect("it runs");
        print!("{printed}");
        let script = printed.split(' ').next().and_then(|word| word.parse().ok());
        let mut world = start.clone();
        let frame = |_| {
            (0..2).for_each(|_| step_with(&mut world, *SIMD));
            view.list(&world, LAG);
        };
        let ours = on_threads(1, || seconds(|| (0..FRAMES).for_each(frame)));
        println!("{ours:.3} s for us, after which {} move", world.moving_len());
        [script.expect("it prints its seconds first"), ours]
    });
    let [script_ms, ours_ms] = [script, ours].map(|time| 1e3 * time / f64::from(FRAMES));
    println!("ms per frame of {COUNT}: three.js {script_ms:.1}, ours {ours_ms:.2}");
    println!("ratio frame_vs_threejs {:.0}", script / ours);
    Ok(())
}

/// Exports the script, installs three.js beside it, and writes the level and the launches there.
fn prepare(folder: &Path, world: &World) -> Result<()> {
    let mut export = Command::new(env!("CARGO_BIN_EXE_tumble"));
    output(export.args(["export", "--to", "threejs", "--force", "--out"]).arg(folder))?;
    let package = json!({ "type": "module", "dependencies": { "three": "0.187.0" } });
    std::fs::write(folder.join("package.json"), package.to_string())?;
    output(Command::new("npm").args(["install", "--no-audit", "--no-fund"]).current_dir(folder))?;
    std::fs::write(folder.join("peer.mjs"), include_str!("peer.mjs"))?;

    let gibs = world.fragments().filter(|piece| piece.kind == Kind::Gib).map(|piece| {
        json!({
            "shape": format!("{:?}", piece.shape),
            "radius": world.shape(piece.shape).inner_radius(),
            "position": piece.position,
            "velocity": piece.velocity,
            "spin": piece.spin,
        })
    });
    let (room, solids) = (world.level().bounds(), Vec::from_iter(world.level().solid_corners()));
    let throw =
        json!({ "frames": FRAMES, "room": room, "solids": solids, "gibs": Vec::from_iter(gibs) });
    Ok(std::fs::write(folder.join("throw.json"), throw.to_string())?)
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}
