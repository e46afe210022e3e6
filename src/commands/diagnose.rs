//! `tumble diagnose`: which mistake turned the expected rotation into another. With nothing expected, it is [`review`].

use super::{note, pasted, review, usage};
use crate::paste::diagnose::{Diagnosis, FULL_SEARCH, LessonName, Pair, diagnose};
use crate::rotation::Convention;
use crate::text::printable;
use anyhow::Result;
use serde::Serialize;
use std::io::Write;
use std::path::PathBuf;

/// More add nothing, and each takes a search.
const MAX_PAIRS: usize = 64;

#[derive(clap::Args)]
#[command(after_help = pasted::help())]
pub struct Args {
    /// Scripts, or folders of them, to review for Unity, Unreal, Godot, three.js, Bevy or Roblox
    #[arg(value_name = "PATH", required_unless_present = "got", conflicts_with_all = ["expected", "got"])]
    paths: Vec<PathBuf>,
    /// The engine. A review tells it by each file's ending and content, unless it is given
    #[arg(long, value_name = "NAME")]
    from: Option<Convention>,
    /// The rotation that should have come out; repeat it with --got for more pairs
    #[arg(long, value_name = "TEXT", requires_all = ["from", "got"], allow_hyphen_values = true)]
    expected: Vec<String>,
    /// The rotation that did. With no --expected, code to review
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true)]
    got: Vec<String>,
    /// Prints one JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Output<'a> {
    #[serde(flatten)]
    diagnosis: &'a Diagnosis,
    /// For each pair, how the expected rotation and the other were read.
    read_as: Vec<[&'a str; 2]>,
}

pub fn run(args: &Args) -> Result<()> {
    let Some(from) = args.from.filter(|_| !args.expected.is_empty()) else {
        return review::run(&args.paths, &args.got, args.from.as_ref(), args.json);
    };
    let (expected, got) = (args.expected.len(), args.got.len());
    if expected != got || got > MAX_PAIRS {
        return Err(usage(format!(
            "give --expected and --got in pairs, at most {MAX_PAIRS}; there are {expected} and {got}"
        )));
    }
    if args.expected.iter().chain(&args.got).filter(|text| *text == "-").count() > 1 {
        return Err(usage("only one text can come from standard input"));
    }
    let read = |flag: &str, text: &str| {
        let (text, reading) = review::read_or_review(text, None, &from)
            .map_err(|error| error.context(format!("in --{flag}")))?;
        reading.notes.iter().for_each(|text| note(&format!("in --{flag}, {text}")));
        anyhow::Ok((text, reading))
    };
    let pairs = args.expected.iter().zip(&args.got).map(|(expected, got)| {
        let ((_, expected), (got_text, got)) = (read("expected", expected)?, read("got", got)?);
        Ok(Pair { expected, got, got_text })
    });
    let pairs = pairs.collect::<Result<Vec<_>>>()?;
    let diagnosis = diagnose(&pairs, &from, FULL_SEARCH);
    let read_as: Vec<_> =
        pairs.iter().map(|pair| [pair.expected.read_as.as_str(), &pair.got.read_as]).collect();

    let mut out = std::io::stdout().lock();
    if args.json {
        return Ok(writeln!(
            out,
            "{}",
            serde_json::to_string(&Output { diagnosis: &diagnosis, read_as })?
        )?);
    }
    for [expected, got] in read_as {
        writeln!(out, "expected: {expected}\ngot:      {got}")?;
    }
    writeln!(out, "They are {:.2}° apart.", diagnosis.degrees)?;
    if diagnosis.causes.is_empty() {
        writeln!(out, "\n{}", diagnosis.verdict())?;
    }
    for cause in &diagnosis.causes {
        if cause.mistakes.is_empty() {
            writeln!(out, "\n{}", cause.explanation)?;
        } else {
            writeln!(
                out,
                "\n{} (to within {:.3}°)\n  {}",
                cause.name(),
                cause.residual,
                cause.explanation
            )?;
            let mend = cause.code.as_ref().unwrap_or(&cause.fix);
            let lines: Vec<String> =
                mend.lines().map(|line| printable(&line.replace('\t', "    "))).collect();
            writeln!(out, "  mend: {}", lines.join("\n        "))?;
        }
        if let Some(LessonName { name, variant }) = cause.lesson {
            writeln!(out, "  lesson: tumble --lesson {name} --variant {variant}")?;
        }
    }
    Ok(diagnosis.suggestion.map_or(Ok(()), |suggestion| writeln!(out, "\n{suggestion}"))?)
}
