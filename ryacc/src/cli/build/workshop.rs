//! The temporary folder in which a program is built, and the end of `ryacc run`.
//!
//! However ryacc ends, the compiler and the folder go with it. On Unix the program then takes
//! ryacc's place in the process, so every signal, and the exit status, are simply its own.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use shared::Diagnostic;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};
use tempfile::TempDir;

/// The fields are dropped in this order: a signal takes effect once the folder is gone.
pub struct Workshop {
    #[cfg(unix)]
    keeper: Option<Keeper>,
    folder: TempDir,
    _signals: HeldSignals,
}

impl Workshop {
    pub fn new() -> Result<Workshop, Diagnostic> {
        let signals = HeldSignals::new();
        // rustc takes only arguments in UTF-8.
        let usual = std::path::absolute(std::env::temp_dir()).ok();
        let parent = usual.filter(|path| path.to_str().is_some()).unwrap_or("/tmp".into());
        let folder = TempDir::with_prefix_in("ryacc-", &parent).map_err(|error| {
            let (parent, cause) = (parent.display(), error.kind());
            Diagnostic::error(format!("cannot make a temporary folder in {parent}: {cause}"))
                .help("set TMPDIR to another folder")
        })?;
        Ok(Workshop {
            #[cfg(unix)]
            keeper: Keeper::of(folder.path()).ok(),
            folder,
            _signals: signals,
        })
    }

    pub fn path(&self) -> &Path {
        self.folder.path()
    }

    /// Where the program is built.
    pub fn program(&self) -> PathBuf {
        self.path().join("program").with_extension(std::env::consts::EXE_EXTENSION)
    }

    /// Makes `command`, with all that it starts and all their files, end when the workshop does.
    pub fn confine(&self, command: &mut Command) {
        command.env("TMPDIR", self.path());
        #[cfg(unix)]
        if let Some(keeper) = &self.keeper {
            std::os::unix::process::CommandExt::process_group(command, keeper.shell.id() as i32);
        }
    }

    /// Returns only if the program cannot be started.
    #[cfg(unix)]
    pub fn run(self, name: &OsStr, arguments: &[OsString]) -> io::Result<ExitCode> {
        use std::os::{fd::AsRawFd, unix::process::CommandExt};
        // Linux can run a file that is open and has no name any more. Elsewhere the keeper removes
        // the folder just after the program has started, since `exec` closes its pipe.
        let file = std::fs::File::open(self.program())?;
        let mut program = PathBuf::from(format!("/proc/self/fd/{}", file.as_raw_fd()));
        if cfg!(target_os = "linux") && program.exists() {
            drop(self);
        } else {
            program = self.program();
            self._signals.release();
        }
        Err(Command::new(program).arg0(name).args(arguments).exec())
    }

    /// Control-C reaches all processes of a console, so the program ends, and then the workshop.
    #[cfg(not(unix))]
    pub fn run(self, _name: &OsStr, arguments: &[OsString]) -> io::Result<ExitCode> {
        let status = Command::new(self.program()).args(arguments).status()?;
        drop(self);
        std::process::exit(status.code().unwrap_or(1))
    }
}

/// Puts off the effect of an interrupt, or of a request to end, until this is dropped.
struct HeldSignals {
    is_released: Arc<AtomicBool>,
    caught: Arc<AtomicUsize>,
}

/// Not those that are ignored, as in a script's background jobs: the program is to inherit that.
/// Only Linux tells which they are without `unsafe`.
fn held() -> impl Iterator<Item = i32> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0);
    [SIGINT, SIGTERM].into_iter().filter(move |signal| ignored >> (signal - 1) & 1 == 0)
}

impl HeldSignals {
    fn new() -> HeldSignals {
        let signals = HeldSignals { is_released: Arc::default(), caught: Arc::default() };
        for signal in held() {
            // Without a handler the signal acts at once, and the keeper clears up a moment later.
            let _ = flag::register_conditional_default(signal, signals.is_released.clone())
                .and_then(|_| {
                    flag::register_usize(signal, signals.caught.clone(), signal as usize)
                });
        }
        signals
    }

    fn release(&self) {
        self.is_released.store(true, SeqCst);
        if let signal @ 1.. = self.caught.load(SeqCst) {
            let _ = low_level::emulate_default_handler(signal as i32);
        }
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        self.release();
    }
}

/// A process that waits on a pipe from ours. At the first byte, which a held signal sends, or when
/// the pipe closes, which even SIGKILL brings about, it ends its process group and removes the
/// folder. In a group of its own, it outlives what is sent to ours.
#[cfg(unix)]
struct Keeper {
    shell: std::process::Child,
    /// Each holds the pipe open.
    alarms: Vec<signal_hook::SigId>,
}

#[cfg(unix)]
impl Keeper {
    /// It keeps standard error open, so that whoever reads that to its end finds the work done. A
    /// dying compiler may yet make a file, hence the second try.
    const SCRIPT: &str = r#"
        trap '' TERM
        exec 3>&2 2>/dev/null
        PATH=/usr/bin:/bin:$PATH
        dd bs=1 count=1 || read -r _
        kill -s TERM -- "-$$"
        rm -rf "$1" || { sleep 1; rm -rf "$1"; }"#;

    fn of(folder: &Path) -> io::Result<Keeper> {
        use std::os::{fd::AsFd, unix::process::CommandExt};
        use std::process::Stdio;
        let mut command = Command::new("/bin/sh");
        command.args(["-c", Keeper::SCRIPT, "ryacc"]).arg(folder);
        let shell = command.process_group(0).stdin(Stdio::piped()).stdout(Stdio::null()).spawn()?;
        let mut keeper = Keeper { shell, alarms: Vec::new() };
        for signal in held() {
            let pipe = keeper.shell.stdin.as_ref().ok_or(io::ErrorKind::BrokenPipe)?;
            keeper
                .alarms
                .push(low_level::pipe::register(signal, pipe.as_fd().try_clone_to_owned()?)?);
        }
        Ok(keeper)
    }
}

#[cfg(unix)]
impl Drop for Keeper {
    fn drop(&mut self) {
        self.alarms.drain(..).for_each(|alarm| _ = low_level::unregister(alarm));
        // This closes the pipe first.
        let _ = self.shell.wait();
    }
}
