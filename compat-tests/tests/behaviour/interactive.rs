//! A program reads no further than it must, so it answers a line before the next is typed.

use std::io::{BufRead, BufReader, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

use compat_tests::{Scratch, have, testdata};

const DIALOGUE: [(&str, &str); 4] = [
    ("1 + 2\n", "3.00"),
    ("x = 4\n3 + * 4\n", "line 3: syntax error near '*'"),
    ("1 / 0\n", "division by zero"),
    ("x ** 2\n", "16.00"),
];

/// Types each line only once the one before has been answered.
fn converse(mut command: Command) {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let (mut keyboard, screen) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    let (sender, lines) = mpsc::channel();
    std::thread::spawn(move || {
        BufReader::new(screen).lines().map_while(Result::ok).try_for_each(|line| sender.send(line))
    });
    let unanswered = DIALOGUE.iter().find(|(typed, answer)| {
        keyboard.write_all(typed.as_bytes()).unwrap();
        // A terminal also shows what is typed.
        let mut shown = std::iter::from_fn(|| lines.recv_timeout(Duration::from_secs(60)).ok());
        !shown.any(|line| line.trim_end() == *answer)
    });
    drop(keyboard);
    assert_eq!(unanswered, None);
    assert!(child.wait().unwrap().success());
}

#[test]
fn calc_answers_each_line_at_once_through_a_pipe_and_a_terminal() {
    let calc = Scratch::copy_of(testdata("cases/calc"));
    calc.ryacc(&["calc.y"]).clean();
    for form in ["tables", "direct"] {
        calc.rlex(&["--code", form, "calc.l"]).clean();
        converse(calc.rustc("y_tab.rs", &[]).command("./program").into_command());
    }
    // util-linux's `script` runs a command on a pseudo-terminal.
    if cfg!(target_os = "linux") && have(&["script"]) {
        converse(calc.command("script").args(["-qec", "./program", "/dev/null"]).into_command());
    }
}
