//! `tumble diagnose`: which mistake turned the expected rotation into another. With nothing expected, it is [`review`].

use super::{note, pasted, review, usage};
use crate::paste::diagnose::{Diagnosis, FULL_SEARCH, LessonName, Pair, diagnose};
use crate::paste::{self, Reading};
use crate::rotation::Convention;
use crate::text::printable;
use anyhow::{Context, Result};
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
    /// The engine; for a port, the one that it was ported to. A review tells it by each file's ending and content, unless it is given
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

/// The text of one `--expected` or `--got`, and its rotation in the axes of `engine`.
struct Side {
    text: String,
    reading: Reading,
    engine: Convention,
}

impl Side {
    /// A text that uses another engine's calls is one side of a port, and is read in that engine's axes.
    fn read(flag: &str, argument: &str, from: Convention) -> Result<Self> {
        let context = || format!("in --{flag}");
        let (text, mut reading) =
            review::read_or_review(argument, None, &from).with_context(context)?;
        let engine = reading.foreign_engine.unwrap_or(from).with_object_of(&from).map_err(usage)?;
        if engine != from {
            note(&format!("--{flag} is for {engine}, so it was read in that engine's axes"));
            reading = paste::read(&text, None, &engine).map_err(usage).with_context(context)?;
        }
        reading.notes.iter().for_each(|text| note(&format!("in --{flag}, {text}")));
        Ok(Self { text, reading, engine })
    }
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
    let (mut pairs, mut engine) = (Vec::new(), None);
    for (expected, got) in args.expected.iter().zip(&args.got) {
        let expected = Side::read("expected", expected, from)?;
        let got = Side::read("got", got, from)?;
        if *engine.get_or_insert(got.engine) != got.engine {
            return Err(usage("every --got must be for the same engine"));
        }
        let expected = expected.reading.converted(&expected.engine, &got.engine);
        pairs.push(Pair { expected, got: got.reading, got_text: got.text });
    }
    let diagnosis = diagnose(&pairs, &engine.unwrap_or(from), FULL_SEARCH);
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
