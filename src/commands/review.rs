//! `tumble diagnose PATH…`: the usual rotation bugs in scripts.

use super::{note, pasted, usage};
use crate::paste::diagnose::LessonName;
use crate::paste::{self, Form, Reading};
use crate::review::{Advice, DIALECTS, Dialect, Finding, Lesson, advise, review};
use crate::rotation::Convention;
use crate::text::{counted, decode, printable};
use anyhow::{Context, Result, bail};
use rayon::prelude::*;
use serde::Serialize;
use std::io::Write;
use std::path::{Path, PathBuf};

/// A file larger than this is taken to be a bundle or generated code.
const MAX_FILE_BYTES: u64 = 8 << 20;
/// A file is taken to be minified if its lines are longer than this on average.
const MAX_LINE_BYTES: usize = 1000;
const SHOWN_BYTES: usize = 160;

/// The fields are the keys of `findings` in `tumble diagnose --json`.
#[derive(Serialize)]
struct Row {
    kind: &'static str,
    /// The script's file, or `None` for code given with `--got`.
    path: Option<String>,
    line: usize,
    text: String,
    engine: &'static str,
    explanation: &'static str,
    fix: String,
    lesson: &'static str,
    variant: Option<&'static str>,
    command: String,
    link: String,
}

pub fn run(
    paths: &[PathBuf],
    texts: &[String],
    from: Option<&Convention>,
    is_json: bool,
) -> Result<()> {
    let engines = || DIALECTS.each_ref().map(Dialect::name).join(", ");
    let unknown = || {
        usage(format!(
            "scripts are reviewed only for {}; for another engine give --expected too",
            engines()
        ))
    };
    let chosen = from.map(|from| Dialect::of(from).ok_or_else(unknown)).transpose()?;
    let (mut rows, mut reviewed) = (Vec::new(), texts.len());
    for text in texts {
        let text = pasted::text(text)?;
        let unclear = || {
            usage(format!(
                "the text does not show which engine it is for; give --from, as one of {}",
                engines()
            ))
        };
        let dialect = chosen.or_else(|| Dialect::detect(&text, None)).ok_or_else(unclear)?;
        rows.extend(rows_of(review(&text, dialect).map_err(usage)?, &text, dialect, None));
    }
    let files = files_in(paths, chosen)?;
    let results: Vec<_> =
        files.par_iter().map(|(path, is_named)| review_file(path, *is_named, chosen)).collect();
    for ((path, _), result) in files.iter().zip(results) {
        match result {
            Ok(found) => {
                reviewed += usize::from(found.is_some());
                rows.extend(found.into_iter().flatten());
            }
            Err(cause) => {
                note(&format!("passed over {}: {cause}", printable(&path.to_string_lossy())))
            }
        }
    }

    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    if is_json {
        writeln!(out, "{}", serde_json::json!({ "findings": rows, "reviewed": reviewed }))?;
    } else {
        rows.iter().try_for_each(|row| writeln!(out, "{row}"))?;
        writeln!(out, "{} in {}.", counted(rows.len(), "finding"), counted(reviewed, "script"))?;
    }
    Ok(out.flush()?)
}

/// The text of an `argument`, and the rotation in it. If the text is refused, the error includes a review of it.
pub fn read_or_review(
    argument: &str,
    form: Option<Form>,
    from: &Convention,
) -> Result<(String, Reading)> {
    let text = pasted::text(argument)?;
    let reading = paste::read(&text, form, from)
        .map_err(|error| usage(format!("{error}{}", advice(&text, from))))?;
    Ok((text, reading))
}

/// The review to append to the error for a refused `text`. It is empty, or starts with a line break.
fn advice(text: &str, from: &Convention) -> String {
    let advice = Dialect::of(from).and_then(|dialect| advise(text, dialect));
    let Some(Advice { dialect, findings, nearest }) = advice else { return String::new() };
    if let Some(lesson) = nearest.filter(|_| findings.is_empty()) {
        return format!("\nThe nearest lesson: {}", lesson.command(dialect.name()));
    }
    let rows = rows_of(findings, text, dialect, None);
    rows.iter().map(|row| format!("\n\n{}", row.to_string().trim_end())).collect()
}

/// Each file once, and whether the user named it. In a folder, only scripts that git does not ignore count.
fn files_in(paths: &[PathBuf], chosen: Option<&'static Dialect>) -> Result<Vec<(PathBuf, bool)>> {
    let mut files = Vec::new();
    for path in paths {
        let metadata = path
            .metadata()
            .with_context(|| format!("cannot read {}", printable(&path.to_string_lossy())))?;
        if !metadata.is_dir() {
            files.push((path.clone(), true));
            continue;
        }
        for entry in
            ignore::WalkBuilder::new(path).require_git(false).sort_by_file_name(Ord::cmp).build()
        {
            let Ok(entry) =
                entry.inspect_err(|error| note(&printable(&format!("passed over {error}"))))
            else {
                continue;
            };
            let ending =
                entry.path().extension().and_then(|ending| ending.to_str()).unwrap_or_default();
            let is_script = Dialect::by_ending(Some(ending))
                .any(|dialect| chosen.is_none_or(|chosen| chosen.name() == dialect.name()));
            if is_script && entry.file_type().is_some_and(|kind| kind.is_file()) {
                files.push((entry.into_path(), false));
            }
        }
    }
    let mut seen = std::collections::HashSet::new();
    files.retain(|(path, _)| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
    Ok(files)
}

/// The findings in one file, or `None` for a file in a folder that shows no sign of any engine.
fn review_file(
    path: &Path,
    is_named: bool,
    chosen: Option<&'static Dialect>,
) -> Result<Option<Vec<Row>>> {
    let metadata = path.metadata()?;
    if !metadata.is_file() {
        bail!("it is not a plain file");
    } else if metadata.len() > MAX_FILE_BYTES {
        bail!("it is over {} MiB", MAX_FILE_BYTES >> 20);
    }
    let bytes = std::fs::read(path)?;
    let text = decode(&bytes);
    if text.contains('\0') {
        bail!("it is binary");
    } else if text.len() > MAX_LINE_BYTES * text.split(['\n', '\r']).count() {
        bail!("it has very long lines, as a minified file does");
    }
    let ending = path
        .extension()
        .and_then(|ending| ending.to_str())
        .filter(|&ending| Dialect::by_ending(Some(ending)).next().is_some());
    // A file that the user named is a script of some engine, and its ending alone may say which.
    let by_ending = || {
        Dialect::by_ending(ending).next().filter(|_| {
            ending.is_some()
                && (is_named || ending == Some("gd"))
                && paste::engines::unsupported_library_in(&text).is_none()
        })
    };
    match chosen.or_else(|| Dialect::detect(&text, ending)).or_else(by_ending) {
        Some(dialect) => Ok(Some(rows_of(review(&text, dialect)?, &text, dialect, Some(path)))),
        None if is_named => {
            bail!("it does not show that it is for one of the engines; give --from")
        }
        None => Ok(None),
    }
}

/// The `findings` are in the order of the text.
fn rows_of(findings: Vec<Finding>, text: &str, dialect: &Dialect, path: Option<&Path>) -> Vec<Row> {
    let (mut counted_to, mut line) = (0, 1);
    let row = |Finding { kind, span, explanation, fix, lesson }: Finding| {
        line += paste::Span::at(span.start - counted_to).line(&text[counted_to..]) - 1;
        counted_to = span.start;
        let start = text[..span.start].rfind(['\n', '\r']).map_or(0, |at| at + 1);
        let whole = text[start..].split(['\n', '\r']).next().unwrap_or_default().trim();
        let variant =
            if let Lesson::Aim(LessonName { variant, .. }) = lesson { Some(variant) } else { None };
        Row {
            path: path.map(|path| path.to_string_lossy().into()),
            text: whole[..whole.floor_char_boundary(SHOWN_BYTES)].into(),
            engine: dialect.name(),
            lesson: lesson.name(),
            command: lesson.command(dialect.name()),
            link: lesson.link(dialect.name()),
            kind,
            line,
            explanation,
            fix,
            variant,
        }
    };
    findings.into_iter().map(row).collect()
}

impl std::fmt::Display for Row {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let place = self.path.as_ref().map_or("line ".into(), |path| printable(path) + ":");
        writeln!(out, "{place}{}: {}", self.line, self.kind)?;
        writeln!(out, "    {}", printable(&self.text.replace('\t', " ")))?;
        writeln!(out, "  {}", self.explanation)?;
        writeln!(out, "  cure: {}", self.fix.replace('\n', "\n    "))?;
        writeln!(out, "  lesson: {}\n  link: {}", self.command, self.link)
    }
}
