//! Outputs that are links, logs or pipes, and signals while they wait.
#![cfg(unix)]

mod desk;

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use desk::Desk;

const SOLVE: &str = "solve ta001 --iterations 2";
const NOBODY: u32 = 65_534;

fn is_root(desk: &Desk) -> bool {
    fs::metadata(desk.path("")).unwrap().uid() == 0
}

#[test]
fn a_log_behind_standard_error_is_added_to() {
    let desk = Desk::empty();
    desk.write("log", "yesterday\n");
    let log = || File::options().append(true).open(desk.path("log")).unwrap();
    let status = |to: &str| {
        desk.command(&format!("{SOLVE} --trace {to}")).stderr(log()).output().unwrap().status
    };
    assert!(status("/dev/stderr").success());
    assert!(desk.read("log").starts_with("yesterday\nseconds,iterations,"));
    assert!(!status("log").success());
    assert!(
        desk.read("log").starts_with("yesterday\n")
            && desk.read("log").contains("standard error goes there too")
    );
}

#[test]
fn links_of_both_kinds_stay_links() {
    let desk = Desk::empty();
    desk.write("one.json", &"old ".repeat(9000));
    fs::hard_link(desk.path("one.json"), desk.path("twin.json")).unwrap();
    symlink("later.svg", desk.path("link.svg")).unwrap();
    desk.run(&format!("{SOLVE} --output one.json --plot link.svg"), 0);
    assert_eq!(desk.json("merge twin.json")["instance"]["name"], "ta001");
    assert!(desk.path("link.svg").is_symlink() && desk.read("later.svg").contains("<svg"));
}

/// Only root can give a file away, or act as another user.
#[test]
fn a_file_keeps_its_owner_and_is_not_replaced_by_a_user_who_may_not_write_it() {
    let desk = Desk::empty();
    if !is_root(&desk) {
        // The test harness would hide `eprintln!`.
        _ = writeln!(std::io::stderr(), "skipped, since it needs root: files of other users");
        return;
    }
    desk.write("theirs.json", "old");
    chown(desk.path("theirs.json"), Some(NOBODY), Some(NOBODY)).unwrap();
    desk.run(&format!("{SOLVE} --output theirs.json"), 0);
    let theirs = fs::metadata(desk.path("theirs.json")).unwrap();
    assert_eq!((theirs.uid(), theirs.gid(), theirs.len() > 3), (NOBODY, NOBODY, true));

    fs::copy(env!("CARGO_BIN_EXE_pfsp"), desk.path("pfsp")).unwrap();
    let allow = |name, mode| {
        fs::set_permissions(desk.path(name), fs::Permissions::from_mode(mode)).unwrap()
    };
    allow("", 0o777);
    for (mode, may_write) in [(0o644, false), (0o666, true)] {
        desk.write("roots.json", "old");
        allow("roots.json", mode);
        // A shell waits out the moment in which another test's child still holds the copy open.
        let line = format!(
            "for _ in 1 2 3 4 5; do ./pfsp --version && break; sleep 1; done; ./pfsp {SOLVE} --output roots.json"
        );
        let output = Command::new("sh")
            .args(["-c", &line])
            .current_dir(desk.path(""))
            .uid(NOBODY)
            .gid(NOBODY)
            .output()
            .unwrap();
        assert_eq!(
            (output.status.success(), desk.read("roots.json") != "old"),
            (may_write, may_write)
        );
        assert_eq!(fs::metadata(desk.path("roots.json")).unwrap().uid(), 0);
    }
}

/// This needs no privileges. Root may write anything, and so runs the command as nobody.
#[test]
fn permissions_are_kept_and_obeyed_for_any_user() {
    let desk = Desk::empty();
    let allow = |name, mode| {
        fs::set_permissions(desk.path(name), fs::Permissions::from_mode(mode)).unwrap()
    };
    // A child makes the copy, since one that this process had open could not be run at once.
    let mut copy = Command::new("cp");
    assert!(
        copy.arg(env!("CARGO_BIN_EXE_pfsp")).arg(desk.path("pfsp")).status().unwrap().success()
    );
    allow("", 0o755);
    allow("pfsp", 0o755);
    for (folder_mode, mode, may_write) in
        [(0o777, 0o640, true), (0o555, 0o640, true), (0o777, 0o440, false), (0o777, 0o460, false)]
    {
        desk.write("plans/front.json", "old");
        let (path, mut command) = (desk.path("plans/front.json"), Command::new(desk.path("pfsp")));
        if is_root(&desk) {
            chown(&path, Some(NOBODY), Some(NOBODY)).unwrap();
            command.uid(NOBODY).gid(NOBODY);
        }
        allow("plans/front.json", mode);
        allow("plans", folder_mode);
        let before = fs::metadata(&path).unwrap();
        command.args(SOLVE.split(' ')).arg("--output").arg(&path).current_dir(desk.path(""));
        let (output, content) = (command.output().unwrap(), desk.read("plans/front.json"));
        assert_eq!(output.status.success(), may_write, "{mode:o}");
        match may_write {
            true => assert!(content.contains("\"front\"")),
            false => assert!(
                content == "old"
                    && String::from_utf8_lossy(&output.stderr).contains("cannot write")
            ),
        }
        let rights = |file: fs::Metadata| (file.uid(), file.gid(), file.mode());
        assert_eq!(rights(fs::metadata(&path).unwrap()), rights(before));
        allow("plans", 0o777);
        fs::remove_file(path).unwrap();
    }
}

#[test]
fn a_second_signal_ends_a_run_that_waits_on_a_pipe() {
    let desk = Desk::empty();
    assert!(Command::new("mkfifo").arg(desk.path("pipe")).status().unwrap().success());
    let mut command = desk.command(&format!("{SOLVE} --output front.json --plot pipe"));
    let mut child = command.stdout(Stdio::null()).spawn().unwrap();
    while !desk.path("front.json").exists() {
        assert_eq!(child.try_wait().unwrap(), None);
        std::thread::sleep(Duration::from_millis(10));
    }
    let mut ended = None;
    for _ in 0..100 {
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}; sleep 0.2", child.id())])
            .status()
            .unwrap();
        ended = child.try_wait().unwrap();
        if ended.is_some() {
            break;
        }
    }
    _ = child.kill();
    assert_eq!((ended.is_some(), child.wait().unwrap().code()), (true, Some(130)));
}
