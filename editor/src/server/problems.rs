//! The problems that checks have found, kept in their places while the text changes.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::protocol::list;
use crate::text::{self, Position};
use crate::uri;

/// Who found a problem. A scanner's check can find one in its grammar.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Finder {
    Check(PathBuf),
    /// Its last run, whichever spec was saved.
    Rustc,
}

/// By the file that they are in, in the form of [`crate::Job::report`].
#[derive(Default)]
pub struct Problems(BTreeMap<PathBuf, BTreeMap<Finder, Vec<Value>>>);

impl Problems {
    /// Gives the files that had any from a finder which `is_gone`.
    pub fn forget(&mut self, is_gone: impl Fn(&Finder, &Path) -> bool) -> Vec<PathBuf> {
        let mut changed = Vec::new();
        self.0.retain(|path, finders| {
            let before = finders.len();
            finders.retain(|finder, _| !is_gone(finder, path));
            changed.extend((finders.len() < before).then(|| path.clone()));
            !finders.is_empty()
        });
        changed
    }

    /// Gives the files to publish.
    pub fn record(&mut self, finder: Finder, report: Value) -> Vec<PathBuf> {
        let mut changed = self.forget(|other, _| *other == finder);
        for (uri, problems) in report.as_object().into_iter().flatten() {
            let (path, problems) = (uri::key(uri), list(problems).to_vec());
            if !problems.is_empty() {
                changed.push(path.clone());
                self.0.entry(path).or_default().insert(finder.clone(), problems);
            }
        }
        changed
    }

    /// Moves the problems of a file along with their lines, and drops those whose lines have changed.
    /// Fixes hold places too, and go: those that edit the file, wherever their problem is.
    pub fn follow(&mut self, path: &Path, old: &str, new: &str) {
        let edits_it = |fix: &Value| {
            fix["edit"]["changes"]
                .as_object()
                .is_some_and(|it| it.keys().any(|uri| uri::key(uri) == path))
        };
        for problem in self.0.values_mut().flat_map(|it| it.values_mut()).flatten() {
            problem["fixes"]
                .as_array_mut()
                .into_iter()
                .for_each(|fixes| fixes.retain(|it| !edits_it(it)));
        }
        let Some(finders) = self.0.get_mut(path) else { return };
        let texts = [old, new].map(text::clean);
        let [old, new] = texts.each_ref().map(|text| Vec::from_iter(text.split('\n')));
        let above = old.iter().zip(&new).take_while(|(old, new)| old == new).count();
        let pairs = old[above..].iter().rev().zip(new[above..].iter().rev());
        let below = old.len() - pairs.take_while(|(old, new)| old == new).count();
        let moves = |range: &mut Value| match Position::read_range(range) {
            Some(Range { start, end }) if start.line >= below => {
                range["start"]["line"] = (start.line + new.len() - old.len()).into();
                range["end"]["line"] = (end.line + new.len() - old.len()).into();
                true
            }
            range => range.is_some_and(|range| range.end.line < above),
        };
        for problems in finders.values_mut() {
            problems.retain_mut(|problem| {
                if let Some(related) = problem["relatedInformation"].as_array_mut() {
                    let is_elsewhere = |it: &Value| {
                        it["location"]["uri"].as_str().is_some_and(|it| uri::key(it) != path)
                    };
                    related
                        .retain_mut(|it| is_elsewhere(it) || moves(&mut it["location"]["range"]));
                }
                moves(&mut problem["range"])
            });
        }
    }

    /// Each once, though a grammar's errors are also found by the check of its scanner.
    fn of(&self, path: &Path) -> Vec<&Value> {
        let mut seen = rustc_hash::FxHashSet::default();
        let all = self.0.get(path).into_iter().flat_map(|finders| finders.values()).flatten();
        all.filter(|it| seen.insert((it["range"].to_string(), it["message"].as_str()))).collect()
    }

    pub fn diagnostics(&self, path: &Path, takes_related: bool) -> Value {
        self.of(path).into_iter().map(|problem| diagnostic(problem, takes_related)).collect()
    }

    /// The fixes of the problems on the lines of `range`, or with other places there.
    pub fn actions(&self, path: &Path, range: &Range<Position>, takes_related: bool) -> Value {
        let touches = |other: &Value| {
            Position::read_range(other).is_some_and(|it| {
                it.start.line <= range.end.line && range.start.line <= it.end.line
            })
        };
        let is_here = |place: &Value| {
            place["uri"].as_str().is_some_and(|it| uri::key(it) == path) && touches(&place["range"])
        };
        let mut actions: Vec<Value> = Vec::new();
        for problem in self.of(path) {
            if touches(&problem["range"])
                || list(&problem["relatedInformation"]).iter().any(|it| is_here(&it["location"]))
            {
                for (rank, fix) in list(&problem["fixes"]).iter().enumerate() {
                    let mut action = fix.clone();
                    action["diagnostics"] = json!([diagnostic(problem, takes_related)]);
                    action["isPreferred"] = (rank == 0).into();
                    actions.extend(
                        actions.iter().all(|other| other["edit"] != fix["edit"]).then_some(action),
                    );
                }
            }
        }
        actions.into()
    }
}

fn diagnostic(problem: &Value, takes_related: bool) -> Value {
    let is_kept = |key: &str| key != "fixes" && (takes_related || key != "relatedInformation");
    let fields = problem.as_object().into_iter().flatten().filter(|(key, _)| is_kept(key));
    let mut diagnostic: Value = fields.map(|(key, value)| (key.clone(), value.clone())).collect();
    if !takes_related {
        let mut message = problem["message"].as_str().unwrap_or_default().to_owned();
        for related in list(&problem["relatedInformation"]) {
            let line = related["location"]["range"]["start"]["line"].as_u64().unwrap_or(0) + 1;
            message +=
                &format!("\nline {line}: {}", related["message"].as_str().unwrap_or_default());
        }
        diagnostic["message"] = message.into();
    }
    diagnostic
}
