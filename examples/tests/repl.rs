//! The calculator tells an incomplete entry from a wrong one.

use std::io::Write;
use std::process::{Command, Stdio};

#[test]
fn an_entry_goes_on_until_it_is_complete_or_wrong() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_repl"));
    let mut repl = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    repl.stdin.take().unwrap().write_all(b"x = (1 +\n2\n)\n\nx *\n4\n1 +\n) 2\nx\n").unwrap();
    let screen = String::from_utf8(repl.wait_with_output().unwrap().stdout).unwrap();
    let error = "2:1: syntax error, unexpected ')', expecting number or name or '-' or '('";
    assert_eq!(screen, format!("> ... ... > > ... 12\n> ... {error}\n> 3\n> "));
}
