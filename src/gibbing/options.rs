//! The user's options for cutting a model.

use super::Inside;
use crate::cut::CutDef;
use crate::model::Model;
use crate::text::printable;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

/// An error suggests at most this many nodes with similar names.
const MAX_NEAR: usize = 5;

#[derive(Clone, Debug, PartialEq)]
pub struct CutOptions {
    /// The figure's walk clip. With `None`, it is chosen by its name.
    pub clip: Option<usize>,
    /// What the caps show. With `None`, flesh for a character, plain for a prop, and glass for what is transparent.
    pub inside: Option<Inside>,
    /// How many pieces to make. With `None`, as many as the figure's joints or size suggest.
    pub pieces: Option<usize>,
    /// The indices of the nodes to cut at. If empty, the joints are chosen by the body's shape.
    pub cut_at: BTreeSet<usize>,
    /// The indices of the nodes whose pieces are vital. If empty, the head and the legs are vital.
    pub vital: BTreeSet<usize>,
    /// The indices of the nodes to leave out, and to keep whole. Each node includes its descendants.
    pub leave_out: BTreeSet<usize>,
    pub keep_whole: BTreeSet<usize>,
    /// The random seed for the cuts that no joint decides.
    pub seed: u64,
    /// Whether the figure faces the opposite way to the one that its file and its feet suggest.
    pub is_turned_round: bool,
    /// The figure's height, as a share of the soldier's.
    pub scale: f32,
}

impl Default for CutOptions {
    fn default() -> Self {
        Self {
            clip: None,
            inside: None,
            pieces: None,
            cut_at: BTreeSet::new(),
            vital: BTreeSet::new(),
            leave_out: BTreeSet::new(),
            keep_whole: BTreeSet::new(),
            seed: 1,
            is_turned_round: false,
            scale: 1.0,
        }
    }
}

impl CutOptions {
    pub const PIECES: RangeInclusive<usize> = 2..=CutDef::MAX_PIECES;

    /// Drops the clip and the nodes that `model` does not have. Returns whether there were any.
    pub fn drop_missing(&mut self, model: &Model) -> bool {
        let before = self.clone();
        self.clip.take_if(|clip| *clip >= model.clips.len());
        for nodes in [&mut self.cut_at, &mut self.vital, &mut self.leave_out, &mut self.keep_whole]
        {
            nodes.retain(|&node| node < model.nodes.len());
        }
        *self != before
    }
}

/// The nodes that have this `name`, or else have it in another letter case. Any node also
/// goes by "node" and its index in the file.
pub fn nodes_named(model: &Model, name: &str) -> Result<Vec<usize>, String> {
    let labels: Vec<String> = model.nodes.iter().map(|node| node.label()).collect();
    let (wanted, lower) = (printable(name), printable(name).to_lowercase());
    let matching = |is_match: &dyn Fn(&str) -> bool| {
        Vec::from_iter((0..labels.len()).filter(|&node| is_match(&labels[node])))
    };
    let has_number = |&node: &usize| format!("node {}", model.nodes[node].number) == lower;
    let found = [
        matching(&|label| label == wanted),
        matching(&|label| label.to_lowercase() == lower),
        (0..labels.len()).filter(has_number).collect(),
    ];
    if let Some(nodes) = found.into_iter().find(|nodes| !nodes.is_empty()) {
        return Ok(nodes);
    }
    let likeness = |label: &&String| {
        let label = label.to_lowercase();
        strsim::jaro_winkler(&label, &lower) + f64::from(u8::from(label.contains(&lower)))
    };
    let mut near: Vec<&String> = labels.iter().collect::<BTreeSet<_>>().into_iter().collect();
    near.sort_by(|a, b| likeness(b).total_cmp(&likeness(a)));
    let near: Vec<&str> = near.into_iter().take(MAX_NEAR).map(String::as_str).collect();
    Err(format!(
        "{} has no node called {wanted}; the nearest names are {}",
        model.name,
        near.join(", ")
    ))
}

/// For each node, the highest of the `chosen` nodes among itself and its ancestors.
pub fn chosen_above(model: &Model, chosen: &BTreeSet<usize>) -> Vec<Option<usize>> {
    let mut tops: Vec<Option<usize>> = Vec::with_capacity(model.nodes.len());
    for (index, node) in model.nodes.iter().enumerate() {
        tops.push(node.parent.and_then(|parent| tops[parent]).or(chosen.get(&index).copied()));
    }
    tops
}
