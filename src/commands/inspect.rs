//! `tumble inspect`: a model's bounds and nodes, and what is wrong with its clips.

use super::{findings, note, values};
use crate::model::findings::Findings;
use crate::model::{self, Disk, Model, Moment};
use crate::paste::Report;
use crate::rotation::Convention;
use crate::scenes::shared::flags::choose_clips;
use crate::text::list;
use anyhow::Result;
use glam::{Quat, Vec3};
use serde::Serialize;
use std::io::{BufWriter, Write};
use std::path::PathBuf;

/// Deeper nodes are indented no further, or a long chain would print a square of spaces.
const MAX_INDENT: usize = 16;

#[derive(clap::Args)]
pub struct Args {
    /// A .glb or .gltf file
    model: PathBuf,
    /// Poses the model at this time of its animation [default: the rest pose]
    #[arg(long, value_name = "S", value_parser = values::seconds)]
    time: Option<f64>,
    /// The clip to play, by name or index
    #[arg(long, value_name = "NAME|INDEX")]
    clip: Option<String>,
    /// Plays the clips of this file on the model, in place of its own
    #[arg(long, value_name = "FILE")]
    clips: Option<PathBuf>,
    /// The engine whose convention the rotations are shown in; threejs has glTF's own axes
    #[arg(long, value_name = "NAME", default_value = "threejs")]
    to: Convention,
    /// Prints one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Summary<'a> {
    triangles: usize,
    min: Option<Vec3>,
    max: Option<Vec3>,
    nodes: Vec<NodeSummary<'a>>,
    clips: Vec<Option<&'a str>>,
    warnings: &'a [String],
    findings: Vec<findings::Json>,
}

#[derive(Serialize)]
struct NodeSummary<'a> {
    /// In the file's list of nodes, as is `parent`.
    index: usize,
    name: Option<&'a str>,
    parent: Option<usize>,
    translation: Vec3,
    scale: Vec3,
    /// Relative to the parent.
    #[serde(flatten)]
    rotation: Report,
    world_quat: [f64; 4],
}

pub fn run(args: &Args) -> Result<()> {
    let mut model = model::load(&Disk, &args.model)?;
    let mut notes = Vec::new();
    let mut clip =
        choose_clips(&mut model, args.clips.as_deref(), args.clip.as_deref(), &mut notes)?;
    if let (Some(_), None, Some(first)) = (args.time, clip, model.default_clip()) {
        let label = model.clip_label(first);
        notes.push(format!("--time plays clip {label}; choose another with --clip"));
        clip = Some(first);
    }
    notes.iter().for_each(|text| note(text));
    let findings = Findings::of(&model);
    if findings.unchecked_from.is_some() {
        model.warnings.push(findings.summary(&model));
    }
    let moment = args.time.or(clip.map(|_| 0.0)).map(|seconds| Moment { clip, seconds });
    let summary = summarise(&model, &findings, moment, args);
    let mut out = BufWriter::new(std::io::stdout().lock());
    if args.json {
        serde_json::to_writer(&mut out, &summary).map_err(std::io::Error::from)?;
        writeln!(out)?;
    } else {
        print(&mut out, &model, &summary, &args.to)?;
        findings::print(&mut out, &model, &findings)?;
    }
    Ok(out.flush()?)
}

fn summarise<'a>(
    model: &'a Model,
    findings: &Findings,
    moment: Option<Moment>,
    args: &Args,
) -> Summary<'a> {
    let pose = model.pose(moment);
    let (min, max) = model.extent(&pose).map(|extent| (extent.min, extent.max)).unzip();
    let report = |q: Quat| Report::new(q.as_dquat(), &Convention::THREEJS, &args.to);
    let nodes = model.nodes.iter().zip(&pose.transforms).zip(model.orient(&pose)).map(
        |((node, own), inherited)| NodeSummary {
            index: node.number,
            name: node.name.as_deref(),
            parent: node.parent.map(|parent| model.nodes[parent].number),
            translation: own.translation,
            scale: own.scale,
            rotation: report(own.rotation),
            world_quat: report(inherited).quat,
        },
    );
    Summary {
        triangles: model.triangles(),
        min,
        max,
        nodes: nodes.collect(),
        clips: model.clips.iter().map(|clip| clip.name.as_deref()).collect(),
        warnings: &model.warnings,
        findings: findings.list.iter().map(|finding| findings::Json::new(model, finding)).collect(),
    }
}

fn print(
    out: &mut impl Write,
    model: &Model,
    summary: &Summary,
    convention: &Convention,
) -> std::io::Result<()> {
    let vector = |v: Vec3| list(&v.as_dvec3().to_array(), 5);
    writeln!(
        out,
        "{}: {} triangles, {} nodes",
        model.name,
        summary.triangles,
        summary.nodes.len()
    )?;
    if let Some((min, max)) = summary.min.zip(summary.max) {
        writeln!(out, "bounds: ({}) to ({})", vector(min), vector(max))?;
    }
    for (index, clip) in model.clips.iter().enumerate() {
        writeln!(out, "clip {}: {:.3} s", model.clip_label(index), clip.duration)?;
    }
    writeln!(out, "rotations are relative to the parent, as {} writes them", convention)?;
    for (node, NodeSummary { translation, scale, rotation, .. }) in
        model.nodes.iter().zip(&summary.nodes)
    {
        let indent = "  ".repeat(node.depth.min(MAX_INDENT));
        let (euler_label, euler) = rotation.euler_row();
        let [forward, up, right] =
            [rotation.forward, rotation.up, rotation.right].map(|axis| list(&axis, 4));
        writeln!(out, "\n{indent}{}", node.label())?;
        writeln!(
            out,
            "{indent}| translation ({}), scale ({})",
            vector(*translation),
            vector(*scale)
        )?;
        writeln!(out, "{indent}| quaternion (x y z w): {}", list(&rotation.xyzw(), 7))?;
        writeln!(
            out,
            "{indent}| {euler_label}: {euler}{}",
            if rotation.gimbal_lock { " (gimbal lock)" } else { "" }
        )?;
        writeln!(out, "{indent}| forward ({forward}), up ({up}), right ({right})")?;
    }
    Ok(())
}
