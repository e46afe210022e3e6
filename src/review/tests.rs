use super::*;
use crate::rotation::Convention;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use std::collections::BTreeSet;

/// The test scripts, which their files separate with `---`. A line with a bug ends in a comment of `!` and the bug's kinds.
fn marked_scripts() -> Vec<(&'static Dialect, String)> {
    let scripts = |dialect: &'static Dialect| {
        let path = format!("tests/data/scripts/{}.txt", dialect.name());
        let all = std::fs::read_to_string(path).unwrap();
        all.split("---\n").map(|script| (dialect, script.to_owned())).collect::<Vec<_>>()
    };
    DIALECTS.iter().flat_map(scripts).collect()
}

/// The bugs marked in a script, each as its line number, from 1, and its kind.
fn marks(script: &str) -> BTreeSet<(usize, &str)> {
    let mut marks = BTreeSet::new();
    for (index, line) in script.lines().enumerate() {
        let kinds = ["//! ", "#! ", "--! "].iter().find_map(|mark| line.split_once(mark));
        marks.extend(
            kinds.iter().flat_map(|(_, kinds)| kinds.split(' ')).map(|kind| (index + 1, kind)),
        );
    }
    marks
}

fn found(script: &str, dialect: &'static Dialect) -> BTreeSet<(usize, &'static str)> {
    let findings = review(script, dialect).unwrap();
    findings.iter().map(|finding| (finding.span.line(script), finding.kind)).collect()
}

#[test]
fn the_marked_lines_are_found_and_no_others_whatever_the_line_endings() {
    let mut faults = Vec::new();
    for (dialect, script) in marked_scripts() {
        let saved_on_windows = script.replace('\n', "\r\n");
        let mut results = [&script, &saved_on_windows].map(|text| found(text, dialect)).into_iter();
        if let Some(wrong) = results.find(|found| *found != marks(&script)) {
            faults.push(format!("{script}gave {wrong:?}\n"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn every_kind_has_a_marked_script() {
    let scripts = marked_scripts();
    let marked: BTreeSet<&str> =
        scripts.iter().flat_map(|(_, script)| marks(script)).map(|(_, kind)| kind).collect();
    assert_eq!(marked, KINDS.iter().map(|kind| kind.name).collect());
}

#[test]
fn the_reference_scripts_show_their_engine_and_have_their_one_finding_or_none() {
    #[derive(serde::Deserialize)]
    struct Row {
        from: String,
        finding: Option<String>,
        text: String,
    }
    let rows = include_str!("../../tests/data/scripts.jsonl");
    assert_eq!(rows.lines().count(), 21);
    for row in rows.lines().map(|line| serde_json::from_str::<Row>(line).unwrap()) {
        let dialect = Dialect::detect(&row.text, None).expect(&row.text);
        assert_eq!(dialect.name(), row.from, "{}", row.text);
        let kinds: Vec<&str> = found(&row.text, dialect).iter().map(|&(_, kind)| kind).collect();
        assert_eq!(kinds, Vec::from_iter(row.finding.as_deref()), "{}", row.text);
    }
}

#[test]
fn every_kind_has_a_cure_in_every_engine() {
    for (kind, dialect) in KINDS.iter().flat_map(|kind| DIALECTS.iter().map(move |of| (kind, of))) {
        assert!((kind.fix)(dialect).len() > 20, "{} in {}", kind.name, dialect.name());
    }
}

#[test]
fn code_with_no_finding_gets_the_nearest_lesson() {
    let unity = Dialect::of(&Convention::UNITY).unwrap();
    let lesson = |text: &str| Some(advise(text, unity)?.nearest?.name());
    assert_eq!(lesson("if (seen) transform.LookAt(player);"), Some("look"));
    assert_eq!(lesson("if (on) q = Quaternion.Slerp(a, b, t);"), Some("smooth"));
    assert_eq!(lesson("if (on) transform.Rotate(axis, angle);"), Some("space"));
    assert_eq!(lesson("if (on) health -= 1;"), None);
}

#[test]
fn no_scrap_of_a_script_in_any_language_stops_the_review() {
    let scripts = marked_scripts();
    let mut rng = rand_pcg::Pcg32::seed_from_u64(30);
    let mut findings = 0;
    for _ in 0..3000 {
        let mut text = String::new();
        for _ in 0..rng.random_range(1..4) {
            let (_, script) = scripts.choose(&mut rng).unwrap();
            let start = rng.random_range(0..script.len());
            text += &script[start..rng.random_range(start..=script.len())];
            text += ["", "(", "}", "é", "\"", "\n", "= -", "`"].choose(&mut rng).unwrap();
        }
        findings += found(&text, DIALECTS.choose(&mut rng).unwrap()).len();
    }
    assert!(findings > 10, "{findings}");
    for opening in ["(", "{", "-", "a.", "a = ", "if (a) ", "f(", "function f() ", "a + "] {
        for dialect in &DIALECTS {
            assert_eq!(found(&opening.repeat(3000), dialect).len(), 0);
        }
    }
}
