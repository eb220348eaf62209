//! However `ryacc run` is ended, nothing of it goes on, and nothing is left.

use std::io::{BufRead, BufReader, Read};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use compat_tests::Scratch;

/// The signal's name and number, and whether it goes to the process group, as from a terminal.
const ENDINGS: [(&str, i32, bool); 6] = [
    ("INT", 2, true),
    ("INT", 2, false),
    ("TERM", 15, false),
    ("HUP", 1, true),
    ("KILL", 9, false),
    ("KILL", 9, true),
];

/// Under `nohup`, or in a shell's background, ryacc inherits that a signal is ignored.
fn is_ignored(signal: &str) -> bool {
    Command::new("sh").args(["-c", &format!("kill -s {signal} $$")]).status().unwrap().success()
}

/// Runs `ryacc run` with `script` for rustc, and ends it once something has printed a line.
fn end_each_way(script: &str, is_at_once: impl Fn(&str) -> bool) {
    let folder = Scratch::new();
    folder.write("s.l", "%option main\n%%\n");
    let write = "mkdir tmp; cat >rustc; chmod +x rustc";
    folder.command("sh").args(["-c", write]).input(format!("#!/bin/sh\n{script}")).run().clean();
    let left = || std::fs::read_dir(folder.path("tmp")).unwrap().count();
    for (name, number, is_for_group) in ENDINGS.into_iter().filter(|ending| !is_ignored(ending.0)) {
        let run = folder.command("ryacc").args(["run", "s.l"]).env("TMPDIR", folder.path("tmp"));
        let mut command = run.env("RUSTC", "./rustc").into_command();
        command.process_group(0).stdin(Stdio::piped());
        let mut ryacc = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let (_input, mut output) =
            (ryacc.stdin.take(), BufReader::new(ryacc.stdout.take().unwrap()));
        assert_ne!(
            output.read_line(&mut String::new()).unwrap(),
            0,
            "{:?}",
            ryacc.wait_with_output()
        );

        send(name, &ryacc, is_for_group);
        assert_eq!(ryacc.wait().unwrap().signal(), Some(number));
        assert!(!is_at_once(name) || left() == 0, "{name}");
        // The pipes end when the last process that ryacc started does.
        let (sender, receiver) = std::sync::mpsc::channel();
        let mut both = output.chain(ryacc.stderr.take().unwrap());
        std::thread::spawn(move || sender.send(std::io::read_to_string(&mut both).unwrap()));
        assert_eq!(receiver.recv_timeout(Duration::from_secs(60)).as_deref(), Ok(""), "{name}");
        assert_eq!(left(), 0, "{name}");
    }
}

fn send(signal: &str, to: &Child, is_for_group: bool) {
    let kill = format!("kill -s {signal} -- {}{}", if is_for_group { "-" } else { "" }, to.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

#[test]
fn while_it_compiles() {
    // Like rustc, it has a child, and files of its own.
    let script = "cat >\"$TMPDIR/part\"; sleep 100 & echo compiling; wait";
    end_each_way(script, |signal| matches!(signal, "INT" | "TERM"));
}

#[test]
fn while_the_program_runs() {
    let program = Scratch::new();
    let main = "fn main() { println!(\"running\"); let _ = std::io::stdin().lines().count(); }";
    program.write("main.rs", main).rustc("main.rs", &[]);
    let script = format!("for last; do :; done; cp {:?} \"$last\"", program.path("program"));
    end_each_way(&script, |_| cfg!(target_os = "linux"));
}

#[cfg(target_os = "linux")]
#[test]
fn the_program_has_its_name_and_inherits_ignored_signals() {
    let folder = Scratch::new();
    let main = r#"fn main() {
        print!("{} ", std::env::args().next().unwrap());
        print!("{}", std::fs::read_to_string("/proc/self/comm").unwrap());
        let kill = format!("kill -s INT {0}; kill -s HUP {0}", std::process::id());
        std::process::Command::new("sh").args(["-c", &kill]).status().unwrap();
    }"#;
    folder.write("words.l", format!("%%\n%%\n{main}"));
    let shell = folder.command("sh").args(["-c", "trap '' INT HUP; exec \"$0\" run words.l"]);
    assert_eq!(shell.args([compat_tests::binary("ryacc")]).run().ok().stdout, "words words\n");
}
