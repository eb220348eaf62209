//! Which checks are yet to run, and which are running.

use std::path::{Path, PathBuf};

use shared::Id;

use crate::job::{Job, JobId};
use crate::workspace::Workspace;

/// Beside one of rustc. An editor may open many specs at once.
const MAX_RUNNING: usize = 3;

#[derive(Clone, PartialEq, Eq)]
pub struct Check {
    pub path: PathBuf,
    pub is_rustc: bool,
}

#[derive(Default)]
pub struct Checks {
    waiting: Vec<Check>,
    running: Vec<(JobId, Check)>,
    started: usize,
    /// The running ones that have given an interim report.
    have_spoken: Vec<JobId>,
}

impl Checks {
    pub fn cancel(&mut self, workspace: &Workspace, is_stale: impl Fn(&Check) -> bool) {
        self.waiting.retain(|check| !is_stale(check));
        for (id, _) in self.running.extract_if(.., |(_, check)| is_stale(check)) {
            workspace.host.cancel(id);
        }
    }

    /// It takes the place of an earlier one for the same spec, and goes before those for others.
    pub fn want(&mut self, workspace: &Workspace, check: Check) {
        self.cancel(workspace, |other| *other == check || (other.is_rustc && check.is_rustc));
        self.waiting.push(check);
    }

    pub fn start(&mut self, workspace: &Workspace) {
        let has_room = |running: &[(JobId, Check)]| {
            running.iter().filter(|it| !it.1.is_rustc).count() < MAX_RUNNING
        };
        while let Some(check) = self.waiting.pop_if(|_| has_room(&self.running)) {
            self.started += 1;
            let id = JobId::new(self.started);
            workspace.host.start(id, &Job::new(workspace, &check.path, check.is_rustc));
            self.running.push((id, check));
        }
    }

    /// The check that a report is from. None if it was cancelled.
    pub fn heard_from(&mut self, id: JobId, is_last: bool) -> Option<Check> {
        let at = self.running.iter().position(|(other, _)| *other == id)?;
        self.have_spoken.retain(|&id| self.running.iter().any(|(other, _)| *other == id));
        self.have_spoken.push(id);
        Some(if is_last { self.running.remove(at).1 } else { self.running[at].1.clone() })
    }

    /// Whether the spec's own problems are still those of an earlier text.
    pub fn is_pending(&self, path: &Path) -> bool {
        let silent = self.running.iter().filter(|(id, _)| !self.have_spoken.contains(id));
        let mut all = self.waiting.iter().chain(silent.map(|(_, check)| check));
        all.any(|check| check.path == path && !check.is_rustc)
    }
}
