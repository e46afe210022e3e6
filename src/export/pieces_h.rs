//! `pieces.h`: the piece table as C, for a program that has no JSON reader. The fields must be in the
//! order of the structs in wounds.h.

use super::pieces::PieceNode;
use super::table::{PieceRow, Table};
use super::{Contents, FORMAT_VERSION, File};
use std::fmt::Display;

pub fn write(Contents { table, generic, casings, .. }: &mut Contents) -> Option<File> {
    let lines = [
        "/* The tables of gibs.glb, generic.glb and casings.glb. wounds.h and gibs.h describe their rows. */".into(),
        format!("#ifndef GIB_PIECES_H\n#define GIB_PIECES_H\n#define GIB_PIECES_VERSION {FORMAT_VERSION}\n#include \"wounds.h\""),
        figure(table),
        loose("GENERIC", generic),
        loose("CASING", casings),
        "#endif\n".into(),
    ];
    Some(File { name: "pieces.h", bytes: lines.join("\n").into_bytes() })
}

fn figure(table: &Table) -> String {
    let bones = table.bones.iter().map(|bone| {
        let inverse = if bone.bind < 0 { bone.to_mesh } else { bone.inverse };
        format!("{{ {}, {{ {} }} }}", bone.node, floats(&inverse.to_cols_array()))
    });
    let mut text = array("gib_bone", "BONE", bones);
    text += &format!(
        "static const gib_rig GIB_RIG = {{ GIB_BONES, GIB_BONE_COUNT, {}, {} }};\n",
        floats(&[table.size]),
        table.is_prop
    );
    let parts = table.parts.iter().map(|part| {
        let source = &table.sources[part.source];
        let fields = [
            part.piece.to_string(),
            format!("{}, {}", source.node, source.primitive),
            format!("{}, {}", part.is_surface, part.is_cap),
            counted("int", part.covered_by.iter()),
            counted("int", part.bones.iter()),
            counted("int", part.targets.iter()),
        ];
        braced(fields)
    });
    text + &array("gib_part", "PART", parts)
        + &array("gib_limb", "PIECE", table.pieces.iter().map(limb))
}

fn limb(row: &PieceRow) -> String {
    let hulls = row.hulls.iter().map(|hull| {
        let oriented_box = floats(&hull.oriented_box.to_cols_array());
        format!("{{ {}, {{ {oriented_box} }}, {} }}", hull.bone, vectors(&hull.corners))
    });
    braced([
        format!("&GIB_RIG, {}, {}", string(&row.name), row.parent),
        row.bones.first().copied().unwrap_or(0).to_string(),
        format!("{}, {}, {}, {}", row.is_trunk, row.is_grounded, row.is_vital, row.bleeds),
        floats(&[row.mass, row.radius]),
        braced([floats(&row.centre.to_array())]),
        braced([floats(&row.moments.to_array())]),
        braced(row.axes.chunks(3).map(|axis| braced([floats(axis)]))),
        counted("int", row.limb.iter()),
        counted("int", row.neighbours.iter()),
        vectors(&row.sides),
        vectors(&row.stump),
        counted("gib_hull", hulls),
    ])
}

fn loose(name: &str, pieces: &[PieceNode]) -> String {
    let row = |piece: &PieceNode| {
        let ends = [piece.shape.bounds.min, piece.shape.bounds.max];
        braced([braced(ends.map(|end| braced([floats(&end.to_array())])))])
    };
    array("gib_loose", name, pieces.iter().map(row))
}

/// The array `GIB_{name}S`, and its length `GIB_{name}_COUNT`.
fn array(kind: &str, name: &str, rows: impl Iterator<Item = String>) -> String {
    let rows = Vec::from_iter(rows);
    let (count, rows) = (rows.len(), rows.join(",\n    "));
    format!(
        "\n#define GIB_{name}_COUNT {count}\nstatic const {kind} GIB_{name}S[] = {{\n    {rows}\n}};\n"
    )
}

/// A count, and then a compound literal of that many `items`.
fn counted(kind: &str, items: impl Iterator<Item = impl Display>) -> String {
    let items = Vec::from_iter(items.map(|item| item.to_string()));
    match items.len() {
        0 => "0, NULL".into(),
        count => format!("{count}, (const {kind}[]){}", braced(items)),
    }
}

fn vectors(parts: &[f32]) -> String {
    counted("gib_vec", parts.chunks(3).map(|vector| braced([floats(vector)])))
}

fn braced(items: impl IntoIterator<Item = String>) -> String {
    format!("{{ {} }}", Vec::from_iter(items).join(", "))
}

fn floats(values: &[f32]) -> String {
    Vec::from_iter(values.iter().map(|value| format!("{value:?}f"))).join(", ")
}

/// A C string literal, escaped so that no name from a model can be read as code.
fn string(text: &str) -> String {
    let escaped = |byte: u8| match byte {
        b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z' | b'_' | b'.' | b' ' => char::from(byte).into(),
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(escaped).collect::<String>())
}
