//! `ryacc lsp`: the files, processes and threads that the language server needs.
//!
//! Each check runs in a process of its own. So a stale one can be ended in the middle of any
//! algorithm, and takes its memory with it; and none can hold up a request, or end the server.

mod check;

use std::cell::RefCell;
use std::collections::{BTreeMap, VecDeque};
use std::io::{self, BufRead, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, ExitCode, Stdio};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, Weak};
use std::{fs, thread};

use editor::{Event, Host, Job, JobId, Server, Tool};
use serde_json::Value;
use shared::source::MAX_SPEC_BYTES;

use super::{Session, fmt};

/// Of one search for specs, so that a home folder can be a workspace.
const MAX_ENTRIES: usize = 20_000;

#[derive(clap::Args)]
pub struct Lsp {
    /// Accepted for the clients that pass it; there is no other transport
    #[arg(long)]
    stdio: bool,
    /// Run one check for the server.
    #[arg(long, hide = true)]
    job: bool,
}

impl Lsp {
    pub fn run(self, session: &mut Session) -> ExitCode {
        if self.job {
            return check::run(session);
        }
        let (sender, events) = mpsc::channel();
        let host =
            System { events: sender.clone(), jobs: RefCell::default(), program: own_program() };
        thread::spawn(move || {
            let mut input = io::stdin().lock();
            let messages =
                std::iter::from_fn(|| editor::read_message(&mut input).map(Event::Message));
            messages.chain([Event::Closed]).try_for_each(|event| sender.send(event))
        });
        let mut server = Server::new(&host);
        let mut handle =
            |first| server.handle([first].into_iter().chain(events.try_iter()).collect());
        events.iter().find_map(&mut handle).map_or(ExitCode::FAILURE, ExitCode::from)
    }
}

/// Linux can still run it after an upgrade has replaced the file.
fn own_program() -> PathBuf {
    let link = Some(PathBuf::from("/proc/self/exe")).filter(|link| link.exists());
    link.or(std::env::current_exe().ok()).unwrap_or("ryacc".into())
}

struct System {
    events: Sender<Event>,
    /// Each process belongs to the thread that waits for its result.
    jobs: RefCell<BTreeMap<JobId, Weak<Mutex<Child>>>>,
    program: PathBuf,
}

impl System {
    fn spawn(&self, id: JobId, job: Value) -> io::Result<()> {
        let mut command = Command::new(&self.program);
        let mut child =
            command.args(["lsp", "--job"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).ok_or(io::ErrorKind::BrokenPipe)?;
        let (child, events) = (Arc::new(Mutex::new(child)), self.events.clone());
        let mut jobs = self.jobs.borrow_mut();
        jobs.retain(|_, child| child.strong_count() > 0);
        jobs.insert(id, Arc::downgrade(&child));
        let wait = move || {
            _ = input.write_all(job.to_string().as_bytes());
            drop(input);
            let lines = io::BufReader::new(output).lines().map_while(Result::ok);
            let mut reports =
                lines.map_while(|line| serde_json::from_str::<(bool, Value)>(&line).ok());
            let last = reports.find_map(|(is_last, report)| match is_last {
                true => Some(report),
                false => events.send(Event::Interim(id, report)).ok().and(None),
            });
            let why = "the check of this file has failed; the server's standard error may say why";
            _ = events.send(Event::Checked(id, last.ok_or(why.to_owned())));
            _ = child.lock().map(|mut child| child.wait());
        };
        thread::Builder::new().spawn(wait).map(drop)
    }
}

impl Host for System {
    fn send(&self, message: Value) {
        if editor::write_message(&mut io::stdout().lock(), &message).is_err() {
            _ = self.events.send(Event::Closed);
        }
    }

    fn start(&self, id: JobId, job: &Job) {
        if let Err(error) = self.spawn(id, job.to_json()) {
            _ = self.events.send(Event::Checked(id, Err(format!("cannot start a check: {error}"))));
        }
    }

    fn cancel(&self, id: JobId) {
        if let Some(child) = self.jobs.borrow_mut().remove(&id).and_then(|child| child.upgrade()) {
            // Its thread has the lock only once the result is in.
            _ = child.try_lock().map(|mut child| child.kill());
        }
    }

    fn tool(&self, path: &Path) -> Option<Tool> {
        fmt::tool_of(path).ok()
    }

    /// A pipe or a device could keep the server waiting.
    fn read(&self, path: &Path) -> Option<Vec<u8>> {
        let found = fs::metadata(path).ok()?;
        (found.is_file() && found.len() <= MAX_SPEC_BYTES as u64).then(|| fs::read(path).ok())?
    }

    fn specs(&self, folder: &Path, is_deep: bool) -> Vec<PathBuf> {
        let (mut folders, mut specs, mut left) =
            (VecDeque::from([folder.to_owned()]), Vec::new(), MAX_ENTRIES);
        while let Some(folder) = folders.pop_front().filter(|_| left > 0) {
            for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(left) {
                let name = entry.file_name();
                let is_made = name == "target"
                    || name == "node_modules"
                    || name.as_encoded_bytes().starts_with(b".");
                left -= 1;
                match entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                    true => folders.extend((is_deep && !is_made).then(|| entry.path())),
                    false => specs.extend(self.tool(name.as_ref()).map(|_| entry.path())),
                }
            }
        }
        specs
    }

    fn rustfmt(&self, code: &str, width: usize) -> Option<String> {
        fmt::rustfmt(code, width).ok()
    }
}
