//! Times `tumble::cut` on one thread, from plain arrays to plain arrays. `./scripts/pinata` runs it
//! beside three-pinata, and gives it the meshes: files of JSON with `positions`, `normals`, `uvs`,
//! `triangles`, and the `point` and `normal` of a plane.

use serde::Deserialize;
use std::error::Error;
use std::hint::black_box;
use std::time::Instant;
use tumble::cut::{Asset, Gib, Mesh};

const SHARDS: usize = 24;

#[derive(Deserialize)]
struct Case {
    positions: Vec<[f32; 3]>,
    normals: Vec<[f32; 3]>,
    uvs: Vec<[f32; 2]>,
    triangles: Vec<[u32; 3]>,
    point: [f32; 3],
    normal: [f32; 3],
}

/// The median of the runs in a second, of which there are at least three. Each is given its number.
fn milliseconds(
    mut work: impl FnMut(u64) -> Result<(), Box<dyn Error>>,
) -> Result<f64, Box<dyn Error>> {
    let mut times = Vec::new();
    while times.len() < 3 || times.iter().sum::<f64>() < 1000.0 {
        let start = Instant::now();
        work(times.len() as u64)?;
        times.push(1000.0 * start.elapsed().as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    Ok(times[times.len() / 2])
}

fn main() -> Result<(), Box<dyn Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global()?;
    let paths: Vec<String> = std::env::args().filter(|word| word.ends_with(".json")).collect();
    if paths.is_empty() {
        println!("The benchmark of cutting gets its meshes from ./scripts/pinata.");
    }
    for path in paths {
        let Case { positions, normals, uvs, triangles, point, normal } =
            serde_json::from_slice(&std::fs::read(path)?)?;
        let asset = Asset::from(Mesh { positions, normals, uvs, triangles, ..Mesh::default() });
        let shards = milliseconds(|seed| {
            for shard in Gib::new(&asset)?.shatter(SHARDS, None, seed)? {
                black_box(shard.mesh());
            }
            Ok(())
        })?;
        let slice = milliseconds(|_| {
            for half in Gib::new(&asset)?.slice(point, normal)?.into_iter().flatten() {
                black_box(half.mesh());
            }
            Ok(())
        })?;
        // A game closes its mesh once, while loading, and needs a hull for each half.
        let gib = Gib::new(&asset)?;
        let in_game = milliseconds(|_| {
            for half in gib.slice(point, normal)?.into_iter().flatten() {
                black_box((half.mesh(), half.shape()?));
            }
            Ok(())
        })?;
        println!("{}", serde_json::json!({ "shards": shards, "slice": slice, "inGame": in_game }));
    }
    Ok(())
}
