//! Running one command to its end, with an input and a time limit.

use std::ffi::OsStr;
use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use wait_timeout::ChildExt;

/// Only there to turn a hang into a failure; no test measures time.
const TIME_LIMIT: Duration = Duration::from_secs(300);

/// A command about to be run.
#[must_use]
pub struct Process {
    command: Command,
    input: Vec<u8>,
    time_limit: Duration,
}

impl Process {
    pub(crate) fn new(command: Command) -> Self {
        Process { command, input: Vec::new(), time_limit: TIME_LIMIT }
    }

    pub fn args(mut self, args: impl IntoIterator<Item: AsRef<OsStr>>) -> Self {
        self.command.args(args);
        self
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    /// What the command finds on its standard input.
    pub fn input(mut self, input: impl AsRef<[u8]>) -> Self {
        self.input = input.as_ref().to_vec();
        self
    }

    pub fn time_limit(mut self, seconds: u64) -> Self {
        self.time_limit = Duration::from_secs(seconds);
        self
    }

    /// For a test that talks to the command while it runs.
    pub fn into_command(self) -> Command {
        self.command
    }

    #[track_caller]
    pub fn run(self) -> Outcome {
        let Process { mut command, input, time_limit } = self;
        let line = format!("{command:?}");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap_or_else(|error| panic!("{line}: {error}"));
        let mut stdin = child.stdin.take().expect("piped");
        // A program may end without reading all of its input.
        thread::spawn(move || stdin.write_all(&input).ok());
        let stdout = drain(child.stdout.take().expect("piped"));
        let stderr = drain(child.stderr.take().expect("piped"));
        let Some(status) = child.wait_timeout(time_limit).expect("the child can be awaited") else {
            child.kill().and_then(|()| child.wait()).expect("the child can be ended");
            panic!("{line} was still running after {time_limit:?}");
        };
        let bytes = stdout.join().expect("stdout was read");
        Outcome {
            line,
            code: status.code(),
            stdout: String::from_utf8_lossy(&bytes).into_owned(),
            stderr: String::from_utf8_lossy(&stderr.join().expect("stderr was read")).into_owned(),
            bytes,
        }
    }
}

fn drain(mut pipe: impl Read + Send + 'static) -> JoinHandle<Vec<u8>> {
    thread::spawn(move || {
        let mut bytes = Vec::new();
        pipe.read_to_end(&mut bytes).expect("the pipe can be read");
        bytes
    })
}

/// How a command ended, and what it printed.
#[derive(Debug)]
pub struct Outcome {
    line: String,
    /// `None` if a signal ended it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
    /// Standard output, exactly.
    pub bytes: Vec<u8>,
}

impl Outcome {
    /// Asserts the exit status.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        let Outcome { line, stdout, stderr, .. } = &self;
        let stdout: String = stdout.chars().take(2000).collect();
        assert_eq!(self.code, Some(code), "{line}\n{stdout}\n{stderr}");
        self
    }

    /// Asserts success.
    #[track_caller]
    pub fn ok(self) -> Self {
        self.exits(0)
    }

    /// Asserts success, with nothing on standard error.
    #[track_caller]
    pub fn clean(self) -> Self {
        assert!(self.stderr.is_empty(), "{}\n{}", self.line, self.stderr);
        self.ok()
    }
}
