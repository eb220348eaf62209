//! A temporary folder in which a test writes specs and runs commands.

use std::env::consts::EXE_SUFFIX;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use crate::process::{Outcome, Process};
use crate::tools::binary;

/// Removed when dropped, unless the test is failing.
pub struct Scratch {
    folder: TempDir,
}

impl Default for Scratch {
    fn default() -> Self {
        Scratch { folder: TempDir::with_prefix("compat-").expect("a temporary folder") }
    }
}

impl Scratch {
    pub fn new() -> Self {
        Self::default()
    }

    /// A folder with a copy of each file in `source`; its subfolders are left out.
    pub fn copy_of(source: impl AsRef<Path>) -> Self {
        let scratch = Self::new();
        for entry in fs::read_dir(source).expect("the folder exists") {
            let entry = entry.expect("the folder can be listed");
            if entry.path().is_file() {
                fs::copy(entry.path(), scratch.path(entry.file_name())).expect("a copy");
            }
        }
        scratch
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes a file, and the folders that lead to it.
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a file has a folder")).expect("a new folder");
        fs::write(path, contents).expect("the file can be written");
        self
    }

    #[track_caller]
    pub fn read_bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    #[track_caller]
    pub fn read(&self, name: &str) -> String {
        String::from_utf8_lossy(&self.read_bytes(name)).into_owned()
    }

    /// The names in the folder, sorted.
    pub fn files(&self) -> Vec<String> {
        let entries = fs::read_dir(self.folder.path()).expect("the folder exists");
        let mut names: Vec<String> =
            entries.flatten().map(|entry| entry.file_name().to_string_lossy().into()).collect();
        names.sort();
        names
    }

    /// A command to run in the folder: `ryacc`, `rlex`, `./built`, or anything on the `PATH`.
    pub fn command(&self, program: &str) -> Process {
        let mut command = match (program, program.strip_prefix("./")) {
            ("ryacc" | "rlex", _) => Command::new(binary(program)),
            (_, Some(built)) => Command::new(self.path(built)),
            _ => Command::new(program),
        };
        command.current_dir(self.folder.path()).env("NO_COLOR", "1").env("LC_ALL", "C");
        command.env_remove("RUST_BACKTRACE");
        Process::new(command)
    }

    #[track_caller]
    pub fn ryacc(&self, args: &[&str]) -> Outcome {
        self.command("ryacc").args(args).run()
    }

    #[track_caller]
    pub fn rlex(&self, args: &[&str]) -> Outcome {
        self.command("rlex").args(args).run()
    }

    /// Compiles `root` to `./program` with bare `rustc` and `args`, and asserts that there was no
    /// error or warning.
    #[track_caller]
    pub fn rustc(&self, root: &str, args: &[&str]) -> &Self {
        let program = format!("program{EXE_SUFFIX}");
        let rustc = self.command("rustc").args([root, "-D", "warnings", "-o", &program]);
        rustc.args(args).run().clean();
        self
    }

    /// Runs `./program` on `input`.
    #[track_caller]
    pub fn run(&self, input: impl AsRef<[u8]>) -> Outcome {
        self.command("./program").input(input).time_limit(120).run()
    }

    /// Builds `./program` the classic way from the `.y` and `.l` among `specs`, and asserts that no
    /// step printed a warning.
    #[track_caller]
    pub fn build(&self, specs: &[&str]) -> &Self {
        let mut root = "lex_yy.rs";
        for spec in specs {
            if spec.ends_with(".y") {
                root = "y_tab.rs";
                self.ryacc(&[spec]).clean();
            } else {
                self.rlex(&[spec]).clean();
            }
        }
        self.rustc(root, &[])
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.folder.disable_cleanup(true);
            eprintln!("the test's files are kept in {}", self.folder.path().display());
        }
    }
}
