//! Makes each piece one connected lump, and merges pieces when there are too many.

use super::contact::{Contacts, FINE_CELL, contacts, gap};
use super::groups::Groups;
use super::solid::{Chunk, Part, Solid};
use rayon::prelude::*;

/// A part that touches nothing is a piece of its own, unless there are this many pieces already.
const MAX_FLOATING: usize = 400;

/// Keeps the largest lump, or group of touching shells, of each piece. Every other lump, and each
/// of the `loose` shells, goes to the piece that it touches most, or else becomes a new piece.
pub fn gather(mut pieces: Vec<Chunk>, loose: Vec<Solid>, cell: f32) -> Vec<Chunk> {
    let split = |(index, piece): (usize, &mut Chunk)| {
        let solid = std::mem::take(&mut piece.solid);
        let shells = if piece.is_kept_whole { vec![solid] } else { solid.into_shells() };
        shells.into_iter().map(move |shell| (shell, Some(index)))
    };
    let mut all: Vec<(Solid, Option<usize>)> =
        pieces.par_iter_mut().enumerate().flat_map_iter(split).collect();
    all.extend(loose.into_iter().map(|shell| (shell, None)));
    let (shells, homes): (Vec<Solid>, Vec<Option<usize>>) = all.into_iter().unzip();
    let mut owners = homes.clone();
    if shells.len() > pieces.len() || homes.contains(&None) {
        let contacts = shell_contacts(&shells, cell);
        owners = main_lumps(&shells, &homes, &contacts, pieces.len());
        spread(&mut owners, &shells, &contacts);
        while let Some(floating) = owners.iter().position(Option::is_none) {
            owners[floating] = if pieces.len() < MAX_FLOATING {
                let node = shells[floating].heaviest_node();
                pieces.push(Chunk::new(Solid::default(), node, Part::Floating));
                Some(pieces.len() - 1)
            } else {
                // Join the previous shell's piece. Shells that are adjacent in the file tend to be
                // close together in the model.
                owners[..floating].last().copied().flatten().or(Some(0))
            };
            flood(&mut owners, &contacts, floating);
        }
    }
    for (shell, owner) in shells.into_iter().zip(owners) {
        pieces[owner.expect("every shell has been given an owner")].solid.append(shell);
    }
    pieces.retain(|piece| !piece.solid.faces.is_empty());
    pieces
}

/// Which shells touch. A shell that is wholly inside another, such as an eye or a cavity, counts as
/// touching the outer shell.
fn shell_contacts(shells: &[Solid], cell: f32) -> Contacts {
    /// Only this many of the largest shells are tested for containing another shell.
    const MAX_CONTAINERS: usize = 160;
    let mut contacts = contacts(&shells.iter().collect::<Vec<_>>(), cell);
    let bounds: Vec<_> = shells.iter().map(Solid::bounds).collect();
    let mut largest: Vec<usize> = (0..shells.len()).collect();
    largest.sort_by(|&a, &b| bounds[b].size().length().total_cmp(&bounds[a].size().length()));
    largest.truncate(MAX_CONTAINERS);
    for &inner in &largest {
        for &outer in
            largest.iter().filter(|&&outer| outer != inner && bounds[outer].contains(bounds[inner]))
        {
            let [own, other] = [inner, outer].map(|shell| shells[shell].faces[0]);
            let is_inside = || {
                own.shell == other.shell && shells[inner].volume() < 0.0
                    || shells[outer].contains(shells[inner].points[0])
            };
            if !contacts[inner].contains_key(&outer) && is_inside() {
                contacts[inner].insert(outer, 1);
                contacts[outer].insert(inner, 1);
            }
        }
    }
    contacts
}

/// For each shell, the shell's piece if the shell is in that piece's largest lump.
fn main_lumps(
    shells: &[Solid],
    homes: &[Option<usize>],
    contacts: &Contacts,
    pieces: usize,
) -> Vec<Option<usize>> {
    let mut lumps = Groups::new(shells.len());
    for (shell, touching) in contacts.iter().enumerate() {
        for &other in touching.keys().filter(|&&other| homes[other] == homes[shell]) {
            lumps.join(shell as u32, other as u32);
        }
    }
    let (lump_of, count) = lumps.numbered();
    let mut areas = vec![0.0; count];
    shells.iter().zip(&lump_of).for_each(|(shell, &lump)| areas[lump as usize] += shell.area());
    let mut largest: Vec<Option<u32>> = vec![None; pieces];
    for (home, &lump) in homes.iter().zip(&lump_of) {
        if let Some(best) = home.map(|home| &mut largest[home])
            && best.is_none_or(|best| areas[lump as usize] > areas[best as usize])
        {
            *best = Some(lump);
        }
    }
    // A cartoon outline always stays with its piece, since it may not touch the mesh that it
    // surrounds.
    let stays = |shell: usize, home: usize| {
        largest[home] == Some(lump_of[shell]) || shells[shell].faces[0].role.is_outline()
    };
    homes.iter().enumerate().map(|(shell, home)| home.filter(|&home| stays(shell, home))).collect()
}

/// Gives each unowned shell the owner of the shell that it touches most, spreading outwards from
/// the owned shells.
fn spread(owners: &mut [Option<usize>], shells: &[Solid], contacts: &Contacts) {
    loop {
        let choice = |shell: usize| {
            let owned = contacts[shell].iter().filter(|(other, _)| owners[**other].is_some());
            // A chip of a board joins the rest of that board, rather than something that lies on
            // the board.
            let is_kin =
                |other: usize| shells[other].faces[0].shell == shells[shell].faces[0].shell;
            let (&best, _) = owned.max_by_key(|&(&other, &cells)| (is_kin(other), cells))?;
            Some((shell, owners[best]))
        };
        let choices: Vec<_> =
            (0..owners.len()).filter(|&shell| owners[shell].is_none()).filter_map(choice).collect();
        if choices.is_empty() {
            return;
        }
        choices.into_iter().for_each(|(shell, owner)| owners[shell] = owner);
    }
}

/// Gives the owner of `start` every unowned shell that is connected to `start`.
fn flood(owners: &mut [Option<usize>], contacts: &Contacts, start: usize) {
    let mut open = vec![start];
    while let Some(shell) = open.pop() {
        for &other in contacts[shell].keys() {
            if owners[other].is_none() {
                owners[other] = owners[start];
                open.push(other);
            }
        }
    }
}

/// Merges the smallest piece into the piece that it touches most, or else into the nearest piece,
/// until at most `most` pieces are left. The pieces of a character's own body are merged last.
pub fn merge_down(mut pieces: Vec<Chunk>, most: usize) -> Vec<Chunk> {
    if pieces.len() <= most {
        return pieces;
    }
    let mut contacts =
        contacts(&pieces.iter().map(|piece| &piece.solid).collect::<Vec<_>>(), FINE_CELL);
    let mut areas: Vec<f32> = pieces.iter().map(|piece| piece.solid.area()).collect();
    let mut left: Vec<usize> = (0..pieces.len()).collect();
    while left.len() > most {
        let rank = |piece: usize| {
            let Chunk { is_kept_whole, part, .. } = pieces[piece];
            (is_kept_whole, part.is_body(), contacts[piece].is_empty(), areas[piece].to_bits())
        };
        left.sort_by_key(|&piece| std::cmp::Reverse(rank(piece)));
        let Some(small) = left.pop() else { break };
        let touched =
            contacts[small].iter().max_by_key(|(_, cells)| **cells).map(|(&other, _)| other);
        let distance = |other: &usize| gap(&pieces[small].solid, &pieces[*other].solid).to_bits();
        let heir = touched
            .or_else(|| left.iter().copied().min_by_key(distance))
            .expect("at least one piece is left");
        let solid = std::mem::take(&mut pieces[small].solid);
        pieces[heir].solid.append(solid);
        pieces[heir].is_kept_whole |= pieces[small].is_kept_whole;
        areas[heir] += areas[small];
        for (other, cells) in std::mem::take(&mut contacts[small]) {
            contacts[other].remove(&small);
            if other != heir {
                *contacts[other].entry(heir).or_default() += cells;
                *contacts[heir].entry(other).or_default() += cells;
            }
        }
    }
    pieces.retain(|piece| !piece.solid.faces.is_empty());
    pieces
}
