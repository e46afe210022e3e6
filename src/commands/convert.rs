//! `tumble convert`: one rotation, in every form, as another engine writes it.

use super::usage;
use crate::rotation::Convention;
use crate::rotation::parse::{Form, parse};
use crate::rotation::report::Report;
use anyhow::Result;
use clap::ArgAction::Set;
use std::io::Write;

#[derive(clap::Args)]
#[command(after_help = after_help())]
pub struct Args {
    /// The engine that the rotation comes from
    #[arg(long, value_name = "NAME")]
    from: Convention,
    /// The engine to write it for
    #[arg(long, value_name = "NAME")]
    to: Convention,
    #[command(flatten)]
    rotation: Rotation,
    /// Prints one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Rotation {
    /// Three angles, in the order and unit of --from
    #[arg(long, num_args = 1.., action = Set, value_name = "A B C")]
    euler: Option<Vec<String>>,
    /// A quaternion
    #[arg(long, num_args = 1.., action = Set, value_name = "X Y Z W")]
    quat: Option<Vec<String>>,
    /// An axis and the turn about it
    #[arg(long, num_args = 1.., action = Set, value_name = "X Y Z DEGREES")]
    axis_angle: Option<Vec<String>>,
    /// Nine numbers, by rows, of a matrix that multiplies column vectors
    #[arg(long, num_args = 1.., action = Set, value_name = "M")]
    matrix: Option<Vec<String>>,
}

fn after_help() -> String {
    format!(
        "A rotation can also be one quoted string, pasted as it is: \
         \"(Pitch=30,Yaw=40,Roll=50)\".\nEngines: {}.",
        Convention::names()
    )
}

pub fn run(args: &Args) -> Result<()> {
    let Rotation { euler, quat, axis_angle, matrix } = &args.rotation;
    let forms = [
        (Form::Euler, euler),
        (Form::Quat, quat),
        (Form::AxisAngle, axis_angle),
        (Form::Matrix, matrix),
    ];
    let given = forms.into_iter().find_map(|(form, words)| Some((form, words.as_ref()?.join(" "))));
    let (form, text) =
        given.ok_or_else(|| usage("give --euler, --quat, --axis-angle or --matrix"))?;
    let parsed = parse(&text, form, &args.from).map_err(usage)?;
    for note in &parsed.notes {
        writeln!(std::io::stderr(), "note: {note}")?;
    }

    let report = Report::new(parsed.rotation, &args.from, &args.to);
    let mut out = std::io::stdout().lock();
    if args.json {
        return Ok(writeln!(out, "{}", serde_json::to_string(&report)?)?);
    }
    let rows = report.rows();
    let width = rows.iter().map(|(label, _)| label.len()).max().unwrap_or(0) + 2;
    for (label, text) in rows {
        writeln!(out, "{label:width$}{}", text.replace('\n', &format!("\n{:width$}", "")))?;
    }
    Ok(report.lock_warning().map_or(Ok(()), |warning| writeln!(out, "{warning}"))?)
}
