//! The command that cuts a model as the panel has it.

use crate::gibbing::{self, CutOptions, Inside};
use crate::model::Model;
use crate::scenes::shared::values;

pub fn export_command(model: &Model, options: &CutOptions) -> String {
    let figure = if gibbing::is_soldier(model) { "builtin" } else { &model.name };
    let mut words = vec!["tumble export --figure".into(), quoted(figure)];
    for (flag, nodes) in [
        ("cut-at", &options.cut_at),
        ("vital", &options.vital),
        ("leave-out", &options.leave_out),
        ("keep-whole", &options.keep_whole),
    ] {
        words.extend(nodes.iter().map(|&node| format!("--{flag} {}", quoted(&name(model, node)))));
    }
    words.extend(options.pieces.map(|count| format!("--pieces {count}")));
    let inside = options.inside.and_then(|inside| values::name_of(&Inside::ALL, inside));
    words.extend(inside.map(|name| format!("--inside {name}")));
    words.extend(options.clip.map(|clip| format!("--clip {clip}")));
    if options.seed != CutOptions::default().seed {
        words.push(format!("--seed {}", options.seed));
    }
    if options.is_turned_round {
        words.push("--turn-round".into());
    }
    words.push("--out gibs.glb".into());
    words.join(" ")
}

/// A node's name, or its number if the name is shared or would not survive every shell.
fn name(model: &Model, node: usize) -> String {
    let label = model.nodes[node].label();
    let is_plain = !label.starts_with('-') && !label.contains(['"', '$', '`', '\\', '!', '%']);
    if is_plain && gibbing::nodes_named(model, &label).is_ok_and(|nodes| nodes == [node]) {
        label
    } else {
        format!("node {}", model.nodes[node].number)
    }
}

fn quoted(word: &str) -> String {
    if !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "._-:".contains(c)) {
        word.into()
    } else if word.contains(['"', '$', '`', '\\', '!']) {
        format!("'{}'", word.replace('\'', r"'\''"))
    } else {
        format!("\"{word}\"")
    }
}
