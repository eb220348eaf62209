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

    /// None if it was cancelled.
    pub fn finish(&mut self, id: JobId) -> Option<Check> {
        self.running.extract_if(.., |(other, _)| *other == id).next().map(|(_, check)| check)
    }

    /// Whether the spec's own problems are about to be replaced.
    pub fn is_pending(&self, path: &Path) -> bool {
        let mut all = self.waiting.iter().chain(self.running.iter().map(|(_, check)| check));
        all.any(|check| check.path == path && !check.is_rustc)
    }
}
