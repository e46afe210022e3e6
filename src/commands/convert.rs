//! `tumble convert`: one rotation, in every form, as another engine writes it.

use super::{note, pasted, review, usage};
use crate::paste::{Form, Report, Turn, turns};
use crate::rotation::Convention;
use crate::text::printable;
use anyhow::Result;
use clap::ArgAction::Set;
use serde::Serialize;
use std::io::Write;

#[derive(clap::Args)]
#[command(after_help = pasted::help())]
pub struct Args {
    /// The engine that the rotation comes from
    #[arg(long, value_name = "NAME")]
    from: Convention,
    /// The engine to write it for [default: the same]
    #[arg(long, value_name = "NAME")]
    to: Option<Convention>,
    #[command(flatten)]
    rotation: Rotation,
    /// Prints one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(clap::Args)]
#[group(required = true, multiple = false)]
struct Rotation {
    /// Any rotation; its form is worked out
    #[arg(long, num_args = 1.., action = Set, value_name = "TEXT")]
    text: Option<Vec<String>>,
    /// Three angles, in the order and unit of --from
    #[arg(long, num_args = 1.., action = Set, value_name = "A B C")]
    euler: Option<Vec<String>>,
    /// A quaternion
    #[arg(long, num_args = 1.., action = Set, value_name = "X Y Z W")]
    quat: Option<Vec<String>>,
    /// An axis and the turn about it
    #[arg(long, num_args = 1.., action = Set, value_name = "X Y Z DEGREES")]
    axis_angle: Option<Vec<String>>,
    /// A 3×3 or 4×4 matrix, by rows, that multiplies column vectors
    #[arg(long, num_args = 1.., action = Set, value_name = "M")]
    matrix: Option<Vec<String>>,
}

#[derive(Serialize)]
struct Output<'a> {
    #[serde(flatten)]
    report: &'a Report,
    read_as: &'a str,
    notes: &'a [String],
    paste: String,
    steps: &'a [Turn],
}

pub fn run(args: &Args) -> Result<()> {
    let Rotation { text, euler, quat, axis_angle, matrix } = &args.rotation;
    let forms = [
        (None, text),
        (Some(Form::Euler), euler),
        (Some(Form::Quat), quat),
        (Some(Form::AxisAngle), axis_angle),
        (Some(Form::Matrix), matrix),
    ];
    let given = forms.into_iter().find_map(|(form, words)| Some((form, words.as_ref()?.join(" "))));
    let (form, text) =
        given.ok_or_else(|| usage("give --text, --euler, --quat, --axis-angle or --matrix"))?;
    let to = args.to.unwrap_or(args.from);
    let (text, mut reading) = review::read_or_review(&text, form, &args.from)?;
    reading.notes.extend(args.from.camera_warning(&to, &text));
    reading.notes.iter().for_each(|text| note(text));

    let report = Report::new(reading.rotation, &args.from, &to);
    let steps = turns(&reading.steps, &text, &args.from, &to);
    let mut out = std::io::stdout().lock();
    if args.json {
        let output = Output {
            report: &report,
            read_as: &reading.read_as,
            notes: &reading.notes,
            paste: report.paste_line(),
            steps: &steps,
        };
        return Ok(writeln!(out, "{}", serde_json::to_string(&output)?)?);
    }
    let mut rows = report.rows();
    let step_row = |(index, turn): (usize, &Turn)| {
        let code = printable(&turn.text.split_whitespace().collect::<Vec<_>>().join(" "));
        (format!("step {}, line {}", index + 1, turn.line), format!("{}: {code}", turn.sentence()))
    };
    rows.splice(
        ..0,
        [("read as".into(), reading.read_as)]
            .into_iter()
            .chain(steps.iter().enumerate().map(step_row)),
    );
    let width = rows.iter().map(|(label, _)| label.len()).max().unwrap_or(0) + 2;
    for (label, text) in rows {
        writeln!(out, "{label:width$}{}", text.replace('\n', &format!("\n{:width$}", "")))?;
    }
    Ok(report.lock_warning().map_or(Ok(()), |warning| writeln!(out, "{warning}"))?)
}
