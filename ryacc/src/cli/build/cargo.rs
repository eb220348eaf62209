//! `ryacc cargo`: runs Cargo, and shows in the specs what rustc says of generated code.

use std::ffi::OsString;
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode, ExitStatus, Stdio};

use rustc_hash::{FxHashMap, FxHashSet};
use ryacc::cargo::map;
use serde_json::Value;
use shared::cli::{Session, bad_usage};
use shared::output::{Generated, Origin};
use shared::{Diagnostic, Sources, console};

use super::json::{list, text};
use super::messages;

/// The commands of Cargo's that compile, and so take `--message-format`.
const COMPILING: [&str; 13] =
    ["b", "bench", "build", "c", "check", "clippy", "d", "doc", "r", "run", "rustc", "t", "test"];

#[derive(clap::Args)]
pub struct Cargo {
    /// What would follow `cargo`, such as `build --release` or `run -- input.txt`
    #[arg(
        value_name = "ARGS",
        required = true,
        trailing_var_arg = true,
        allow_hyphen_values = true
    )]
    arguments: Vec<OsString>,
}

impl Cargo {
    /// Gives Cargo's own exit status, which is the program's for `run`.
    pub fn run(self, mut session: Session) -> ExitCode {
        let cargo =
            std::env::var_os("CARGO").filter(|_| !self.names_toolchain()).unwrap_or("cargo".into());
        match self.status(&cargo, &mut session) {
            Ok(status) => ExitCode::from(status.code().map_or(1, |code| code as u8)),
            Err(error) => {
                let error = Diagnostic::error(format!("cannot run {}: {error}", cargo.display()));
                let result = session.take(Err(error.help("install Rust, or set CARGO")));
                session.finish(result)
            }
        }
    }

    /// Only rustup's `cargo` takes `+nightly`.
    fn names_toolchain(&self) -> bool {
        self.arguments[0].as_encoded_bytes().starts_with(b"+")
    }

    fn status(mut self, cargo: &OsString, session: &mut Session) -> io::Result<ExitStatus> {
        let own = self
            .arguments
            .iter()
            .take_while(|&it| it != "--")
            .map(|it| it.to_string_lossy().into_owned());
        let own: Vec<String> = own.collect();
        let Some(at) = own.iter().position(|word| COMPILING.contains(&word.as_str())) else {
            return Command::new(cargo).args(self.arguments).status();
        };
        if own.iter().any(|word| word.starts_with("--message-format")) {
            bad_usage(
                "`ryacc cargo` reads Cargo's messages itself, so it takes no `--message-format`"
                    .to_owned(),
            );
        }
        let value = |(at, word): (usize, &String)| match word.strip_prefix("--color")? {
            "" => own.get(at + 1)?.parse().ok(),
            rest => rest.strip_prefix('=')?.parse().ok(),
        };
        let color = own.iter().enumerate().rev().find_map(value).unwrap_or(session.reporting.color);
        let format =
            if console::is_coloured(color) { "json-diagnostic-rendered-ansi" } else { "json" };
        self.arguments.insert(at + 1, format!("--message-format={format}").into());

        let mut child = Command::new(cargo).args(self.arguments).stdout(Stdio::piped()).spawn()?;
        let mut output = BufReader::new(child.stdout.take().expect("it is piped"));
        let here = std::env::current_dir().unwrap_or_default();
        let (mut messages, mut line) = (Messages { here, ..Messages::default() }, Vec::new());
        while output.read_until(b'\n', &mut line)? > 0 {
            let record = serde_json::from_slice::<Value>(&line).unwrap_or_default();
            match (text(&record, "reason"), messages.read(&record)) {
                ("build-finished", _) => break,
                (_, Said::InSpec(it)) => {
                    console::show(&messages.sources, &[*it], color, session.style)
                }
                (_, Said::Elsewhere(rendered)) => _ = io::stderr().write_all(rendered.as_bytes()),
                ("", _) => _ = io::stdout().write_all(&line),
                (_, Said::Nothing) => {}
            }
            line.clear();
        }
        // The rest is the program's, which may be a prompt. If nobody reads it, its pipe closes too.
        let mut pass_on = || -> io::Result<bool> {
            let (bytes, mut stdout) = (output.fill_buf()?, io::stdout());
            let length = bytes.len();
            stdout.write_all(bytes).and_then(|()| stdout.flush())?;
            output.consume(length);
            Ok(length > 0)
        };
        while let Ok(true) = pass_on() {}
        drop(output);
        child.wait()
    }
}

/// Has Cargo check the package whose build script generates from `spec`, and gives what rustc says of
/// the specs. None if there is no such package.
pub fn check_package(spec: &Path) -> Option<(Sources, Vec<Diagnostic>)> {
    let folder = spec.ancestors().find(|folder| folder.join("Cargo.toml").is_file())?;
    let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).ok()?;
    manifest.split_once("build-dependencies")?.1.contains("ryacc").then_some(())?;
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["check", "--quiet", "--message-format=json"]).current_dir(folder);
    let mut messages = Messages::default();
    match cargo.stdin(Stdio::null()).stderr(Stdio::inherit()).output() {
        Ok(output) => (output.stdout.split(|&byte| byte == b'\n'))
            .for_each(|line| _ = messages.read(&serde_json::from_slice(line).unwrap_or_default())),
        Err(error) => messages.said.push(Diagnostic::error(format!("cannot run Cargo: {error}"))),
    }
    Some((messages.sources, messages.said))
}

/// What one line of Cargo's `--message-format=json` has to say.
enum Said<'a> {
    /// Its spans are in [`Messages::sources`].
    InSpec(Box<Diagnostic>),
    /// As rustc has rendered it.
    Elsewhere(&'a str),
    /// It is no message, or has been said before.
    Nothing,
}

/// Moves the messages of one run of Cargo into the specs.
#[derive(Default)]
struct Messages {
    /// Files within this folder are named from it.
    here: PathBuf,
    /// The specs and other files that messages have pointed into.
    sources: Sources,
    /// By the name that rustc has for it, each file that has been looked for.
    files: FxHashMap<String, Option<File>>,
    /// Cargo repeats a message for each target that compiles the code.
    rendered: FxHashSet<String>,
    said: Vec<Diagnostic>,
}

struct File {
    code: Generated,
    is_generated: bool,
}

impl Messages {
    fn read<'a>(&mut self, record: &'a Value) -> Said<'a> {
        let message = &record["message"];
        let rendered = text(message, "rendered");
        if text(record, "reason") != "compiler-message"
            || !self.rendered.insert(rendered.to_owned())
        {
            return Said::Nothing;
        }
        let names = |spans: &'a [Value]| {
            spans.iter().flat_map(messages::calls).map(|it| text(it, "file_name"))
        };
        let manifest = Path::new(text(record, "manifest_path"));
        let mut generated =
            names(list(message, "spans")).filter(|name| map::path(Path::new(name)).is_file());
        if !generated.any(|name| self.load(manifest, name).is_some_and(|it| it.is_generated)) {
            return Said::Elsewhere(rendered);
        }
        let parts = [message].into_iter().chain(list(message, "children"));
        parts
            .flat_map(|part| names(list(part, "spans")))
            .for_each(|name| _ = self.load(manifest, name));
        let files =
            self.files.iter().filter_map(|(name, file)| Some((&**name, &file.as_ref()?.code)));
        match messages::one(&self.sources, &Vec::from_iter(files), message) {
            Some(diagnostic) if messages::is_repeat(&self.said, &diagnostic) => Said::Nothing,
            Some(diagnostic) if diagnostic.span().is_some() => {
                self.said.push(diagnostic.clone());
                Said::InSpec(Box::new(diagnostic))
            }
            _ => Said::Elsewhere(rendered),
        }
    }

    fn load(&mut self, manifest: &Path, name: &str) -> Option<&File> {
        let Messages { sources, here, .. } = self;
        let shown = |path: &Path| path.strip_prefix(&*here).unwrap_or(path).to_owned();
        let read = || match map::read(sources, Path::new(name), shown) {
            Some(code) => Some(File { code, is_generated: true }),
            None => {
                Some(File { code: own_file(sources, manifest, name, shown)?, is_generated: false })
            }
        };
        self.files.entry(name.to_owned()).or_insert_with(read).as_ref()
    }
}

/// A Rust file of the user's, which stands for itself. rustc names it from the workspace's root.
fn own_file(
    sources: &mut Sources,
    manifest: &Path,
    name: &str,
    shown: impl Fn(&Path) -> PathBuf,
) -> Option<Generated> {
    let path = manifest.ancestors().map(|folder| folder.join(name)).find(|it| it.is_file())?;
    path.starts_with(manifest.parent()?).then_some(())?;
    let text = std::fs::read_to_string(&path).ok().filter(|_| !map::path(&path).is_file())?;
    let file = sources.add(shown(&path), text.as_bytes()).ok()?;
    // rustc counts the bytes as saved, and `sources` has only `\n` between lines.
    let lines = text.split_inclusive('\n').zip(sources[file].split_inclusive('\n'));
    let (mut origins, mut from, mut start) = (Vec::new(), 0, file.start);
    for (saved, line) in lines {
        let length = line.len() - 1;
        let spec = shared::Span::new(start, start + length);
        origins.extend(saved.starts_with(&line[..length]).then(|| Origin {
            generated: from..from + length,
            spec,
            verbatim: true,
        }));
        (from, start) = (from + saved.len(), start + line.len());
    }
    Some(Generated { text, origins })
}
