//! The commands as Makefiles, scripts and terminals use them.

mod flags;
mod make;
mod outputs;
mod programs;
#[cfg(unix)]
mod signals;

use compat_tests::{Scratch, repository};

const GRAMMAR: &str = "%token N\n%%\ns : N | s '+' N ;";
const SCANNER: &str = "%%\nab ;";

/// A folder with a small `g.y` and `s.l`.
fn specs() -> Scratch {
    let folder = Scratch::new();
    folder.write("g.y", GRAMMAR).write("s.l", SCANNER);
    folder
}

/// Runs a command line, split at spaces, among [`specs`], and gives the files that it adds.
#[track_caller]
fn written(line: &str) -> String {
    let (folder, mut words) = (specs(), line.split(' '));
    folder.command(words.next().unwrap()).args(words).run().ok();
    let new = folder.files().into_iter().filter(|name| name != "g.y" && name != "s.l");
    new.collect::<Vec<_>>().join(" ")
}

fn manual() -> String {
    std::fs::read_to_string(repository().join("docs/commands.md")).unwrap()
}
