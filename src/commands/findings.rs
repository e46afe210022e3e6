//! The findings of `tumble inspect`, as text and as JSON.

use crate::model::Model;
use crate::model::findings::{Advice, Finding, Findings, Kind};
use crate::text::counted;
use serde::Serialize;
use std::collections::BTreeMap;
use std::io::{Result, Write};

/// The text names this many nodes for each kind.
const MAX_NODES: usize = 8;

#[derive(Serialize)]
pub struct Json {
    kind: Kind,
    /// In the file's lists.
    clip: usize,
    node: usize,
    times: Vec<f32>,
    explanation: String,
}

impl Json {
    pub fn new(model: &Model, finding: &Finding) -> Self {
        Self {
            kind: finding.kind,
            clip: finding.clip,
            node: model.nodes[finding.node].number,
            times: finding.occurrences.iter().map(|occurrence| occurrence.time).collect(),
            explanation: finding.explanation(),
        }
    }
}

/// Says once what each kind means, and then gives a line to each of its worst nodes.
pub fn print(out: &mut impl Write, model: &Model, findings: &Findings) -> Result<()> {
    writeln!(out, "\n{}", findings.summary(model))?;
    let mut kinds = Kind::ALL;
    kinds.sort_by_key(|&kind| !findings.of_kind(kind).any(|finding| finding.is_visible));
    for kind in kinds {
        let mut by_node: BTreeMap<usize, Vec<&Finding>> = BTreeMap::new();
        for finding in findings.of_kind(kind) {
            by_node.entry(finding.node).or_default().push(finding);
        }
        if by_node.is_empty() {
            continue;
        }
        let Advice { what, effect, cure } = kind.advice();
        let count = counted(findings.of_kind(kind).count(), "finding");
        writeln!(out, "\n{kind}: {count}, at {}", counted(by_node.len(), "node"))?;
        writeln!(out, "  {what}\n  Effect: {effect}\n  Cure: {cure}")?;

        let mut nodes: Vec<Vec<&Finding>> = by_node.into_values().collect();
        nodes.iter_mut().for_each(|of_node| of_node.sort_by(|a, b| a.worst_first(b)));
        nodes.sort_by(|a, b| a[0].worst_first(b[0]));
        for of_node in nodes.iter().take(MAX_NODES) {
            let worst = of_node[0];
            let others = match of_node.len() - 1 {
                0 => String::new(),
                count => format!("; also in {}", counted(count, "other clip")),
            };
            let (node, clip) = (model.nodes[worst.node].label(), model.clip_label(worst.clip));
            writeln!(
                out,
                "  - {node}, clip {clip}, at {:.3} s: {}{others}",
                worst.worst().time,
                worst.detail()
            )?;
        }
        if nodes.len() > MAX_NODES {
            writeln!(
                out,
                "  - and {}; --json lists all",
                counted(nodes.len() - MAX_NODES, "more node")
            )?;
        }
    }
    Ok(())
}
