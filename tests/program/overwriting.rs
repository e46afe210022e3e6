//! No command loses a file of the user's, or leaves half of its own.

use crate::files::{Folder, triangle_glb};
use crate::support::*;
use std::collections::BTreeMap;
use std::os::unix::process::ExitStatusExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};

const TREE: &[u8] = include_bytes!("../../assets/tree.gltf");

fn contents(folder: &Path) -> BTreeMap<PathBuf, Vec<u8>> {
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), std::fs::read(path).unwrap_or_default())).collect()
}

#[test]
fn no_input_is_written_over_by_any_of_its_names() {
    let folder = Folder::new();
    let hero = folder.write("hero.glb", TREE);
    let here = hero.parent().unwrap();
    std::os::unix::fs::symlink("hero.glb", here.join("soft.glb")).unwrap();
    std::fs::hard_link(&hero, here.join("hard.glb")).unwrap();
    let mut painted: serde_json::Value = serde_json::from_slice(TREE).unwrap();
    painted["images"] = serde_json::json!([{ "uri": "skin.png" }]);
    folder.write("painted.gltf", painted.to_string());
    folder.write("skin.png", "paint");
    let before = contents(here);
    for words in [
        "export --figure hero.glb --out hero.glb",
        "export --figure hero.glb --out ./soft.glb --force",
        "export --figure soft.glb --out hard.glb --force",
        "render painted.gltf --out skin.png",
        "render --debris painted.gltf --out skin.png",
    ] {
        fails(tumble(words).current_dir(here), 1, "one of the inputs");
    }
    assert!(contents(here) == before);

    succeeds(tumble("export --to godot --out game").current_dir(here));
    let before = contents(&here.join("game"));
    let again = "export --figure game/character.glb --to godot --out game --force";
    fails(tumble(again).current_dir(here), 1, "one of the inputs");
    assert!(contents(&here.join("game")) == before);
}

#[test]
fn without_force_only_an_empty_file_or_an_earlier_export_is_replaced() {
    let folder = Folder::new();
    let out = folder.write("out.glb", "");
    for seed in [1, 2] {
        succeeds(tumble(&format!("export --seed {seed} --out")).arg(&out));
    }
    for own in [triangle_glb(), b"notes".into()] {
        std::fs::write(&out, &own).unwrap();
        fails(tumble("export --out").arg(&out), 1, "not an earlier export");
        assert_eq!(std::fs::read(&out).unwrap(), own);
        succeeds(tumble("export --force --out").arg(&out));
        assert_ne!(std::fs::read(&out).unwrap(), own);
    }
}

#[test]
fn a_folder_that_cannot_be_finished_is_left_as_it_was() {
    let folder = Folder::new();
    let here = folder.write("prop.glb", triangle_glb()).parent().unwrap().to_owned();
    succeeds(tumble("export --to godot --out game").current_dir(&here));
    succeeds(
        tumble("export --figure prop.glb --pieces 2 --to godot --out sizes").current_dir(&here),
    );
    // A limit on a file's size stands in for a full disk. The pieces fit, and the generic gibs do not.
    let [first, second] = ["gibs.glb", "generic.glb"]
        .map(|name| here.join("sizes").join(name).metadata().unwrap().len());
    let blocks = first.div_ceil(512);
    assert!(512 * blocks < second, "{first} {second}");
    let before = contents(&here.join("game"));
    for out in ["game", "new/game"] {
        let script = format!(
            "trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" export --figure prop.glb --pieces 2 --to godot --force --out {out}"
        );
        let mut command = Command::new("sh");
        command.args(["-c", &script, env!("CARGO_BIN_EXE_tumble")]).current_dir(&here);
        fails(&mut command, 1, "generic.glb");
    }
    assert!(contents(&here.join("game")) == before && !here.join("new").exists());
}

/// Runs an `export` into `folder`, and sends it a signal as soon as it has a temporary file there.
/// Returns its status, and whether the signal was sent.
fn signal_while_writing(export: &mut Command, folder: &Path, signal: &str) -> (ExitStatus, bool) {
    let has_temporary = || {
        let mut entries = std::fs::read_dir(folder).unwrap();
        entries.any(|entry| entry.unwrap().file_name().to_string_lossy().starts_with(".tumble"))
    };
    let mut export = export.arg(folder).spawn().unwrap();
    let mut killer = Command::new("sh")
        .args(["-c", &format!("read go && kill -{signal} {}", export.id())])
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    while export.try_wait().unwrap().is_none() {
        if has_temporary() {
            std::io::Write::write_all(killer.stdin.as_mut().unwrap(), b"go\n").unwrap();
            break;
        }
    }
    let was_sent = killer.wait().unwrap().success();
    let status = export.wait().unwrap();
    assert!(!has_temporary());
    (status, was_sent)
}

#[test]
fn an_interrupt_or_a_closed_terminal_leaves_no_temporary_file() {
    let whole = tempfile::tempdir().unwrap();
    let whole = whole.path();
    succeeds(tumble("export --to godot --out").arg(whole));
    for (signal, number) in [("HUP", 1), ("INT", 2), ("TERM", 15)] {
        let folder = Folder::new();
        let here = folder.write("notes", "mine").parent().unwrap().to_owned();
        // The files exist only briefly, so it can take several tries to strike meanwhile.
        let was_struck = (0..200).any(|_| {
            let export = &mut tumble("export --to godot --force --out");
            let (status, _) = signal_while_writing(export, &here, signal);
            // The user's own file, alone or with a whole export.
            assert!([1, 1 + contents(whole).len()].contains(&contents(&here).len()));
            status.signal() == Some(number)
        });
        assert!(was_struck, "{signal}");
    }
}

#[test]
fn under_nohup_a_closed_terminal_does_not_stop_an_export() {
    let folder = Folder::new();
    let here = folder.write("notes", "mine").parent().unwrap().to_owned();
    let was_struck = (0..200).any(|_| {
        let mut export = Command::new("nohup");
        export.arg(env!("CARGO_BIN_EXE_tumble")).args("export --to c --force --out".split(' '));
        let (status, was_sent) = signal_while_writing(export.stdout(Stdio::null()), &here, "HUP");
        assert!(status.success() && here.join("gibs.h").exists());
        was_sent
    });
    assert!(was_struck);
}

#[test]
fn an_edited_script_is_kept_as_a_numbered_backup() {
    let folder = Folder::new();
    let here = folder.write("notes", "mine").parent().unwrap().to_owned();
    let export = |words: &str| {
        succeeds(tumble(&format!("export --to godot --force {words} --out .")).current_dir(&here)).1
    };
    let read = |name: &str| std::fs::read_to_string(here.join(name)).unwrap();
    let backups = || {
        let paths = contents(&here).into_keys();
        paths.filter(|path| path.extension().is_some_and(|end| end == "bak")).count()
    };
    export("");
    // Files that only the export changes need no backup.
    assert_eq!((export("--mode euler --seed 2"), backups()), (String::new(), 0));

    let edits = ["9.81", "1.62"].map(|gravity| read("gibs.gd").replace("20.32", gravity));
    for (number, edit) in (1..).zip(&edits) {
        folder.write("gibs.gd", edit);
        let note = export("");
        assert!(note.contains("gibs.gd has been changed"), "{note}");
        assert!(
            note.contains(&format!("gibs.gd.{number}.bak")) && read("gibs.gd").contains("20.32")
        );
    }
    assert_eq!([read("gibs.gd.1.bak"), read("gibs.gd.2.bak")], edits);
    assert_eq!((export(""), backups()), (String::new(), 2));

    let mut manifest: serde_json::Value =
        serde_json::from_str(&read("tumble-export.json")).unwrap();
    let sum = succeeds(Command::new("sha256sum").arg(here.join("gibs.glb"))).0;
    assert_eq!(manifest["sha256"]["gibs.glb"], sum[..64]);

    // In a manifest with no hashes, only a file that differs from the new one is kept.
    manifest.as_object_mut().unwrap().remove("sha256");
    folder.write("tumble-export.json", manifest.to_string());
    folder.write("wounds.gd", "mine");
    assert!(export("").contains("wounds.gd may have been changed"));
    assert_eq!((read("wounds.gd.1.bak").as_str(), backups()), ("mine", 3));
}

#[test]
fn two_exports_to_one_folder_at_once_leave_no_mixture() {
    let folder = Folder::new();
    let here = folder.write("notes", "").parent().unwrap().to_owned();
    let words = ["export --to godot", "export --to godot --no-blood --mode euler"];
    let files_in = |name: &str| Vec::from_iter(contents(&here.join(name)).into_values());
    let alone = [0, 1].map(|which| {
        succeeds(tumble(&format!("{} --out alone{which}", words[which])).current_dir(&here));
        files_in(&format!("alone{which}"))
    });
    for round in 0..10 {
        let name = format!("both{round}");
        let exports = words.map(|words| {
            let mut export = tumble(&format!("{words} --out {name}"));
            export.current_dir(&here).stderr(Stdio::null()).spawn().unwrap()
        });
        let codes = exports.map(|mut export| export.wait().unwrap().code().unwrap());
        assert!(codes == [0, 1] || codes == [1, 0], "{codes:?}");
        assert!(files_in(&name) == alone[usize::from(codes[1] == 0)]);
    }

    // An export that was killed outright leaves its lock file, but not the lock.
    let lock = std::fs::File::create(here.join("alone0/.tumble-lock")).unwrap();
    lock.lock().unwrap();
    let again = "export --to godot --force --out alone0";
    fails(tumble(again).current_dir(&here), 1, "another export is writing there");
    lock.unlock().unwrap();
    succeeds(tumble(again).current_dir(&here));
    assert!(files_in("alone0") == alone[0]);
}
