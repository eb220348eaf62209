//! Running programs, and finding their time and memory.

use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::TimeValLike;

/// A slow program is not timed again once it has had this many seconds.
const ENOUGH: f64 = 10.0;

#[derive(Clone)]
pub struct Job {
    pub words: Vec<String>,
    pub folder: PathBuf,
    pub input: Option<PathBuf>,
}

pub struct Run {
    pub stdout: String,
    pub stderr: String,
    /// User and system time, in seconds.
    pub processor: f64,
    pub elapsed: f64,
}

impl Job {
    pub fn new(folder: &Path, program: impl AsRef<Path>, arguments: &[&str]) -> Job {
        let mut words = vec![program.as_ref().display().to_string()];
        words.extend(arguments.iter().map(|&word| word.to_owned()));
        Job { words, folder: folder.to_owned(), input: None }
    }

    pub fn reading(program: &Path, input: &Path) -> Job {
        Job { input: Some(input.to_owned()), ..Job::new(Path::new("."), program, &[]) }
    }

    /// Fails unless the program succeeds.
    pub fn run(&self) -> Result<Run> {
        let mut command = Command::new(&self.words[0]);
        command.args(&self.words[1..]).current_dir(&self.folder);
        command.stdin(
            self.input.as_ref().map(File::open).transpose()?.map_or(Stdio::null(), Stdio::from),
        );
        let (before, start) = (time_of_children()?, Instant::now());
        let output = command.output().with_context(|| format!("cannot run {}", self.words[0]))?;
        let run = Run {
            elapsed: start.elapsed().as_secs_f64(),
            processor: time_of_children()? - before,
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        };
        let (words, folder) = (self.words.join(" "), self.folder.display());
        ensure!(
            output.status.success(),
            "`{words}` in {folder}: {}\n{}",
            output.status,
            run.stderr
        );
        Ok(run)
    }

    /// Also gives the peak resident memory in MB. GNU time finds it, since the figure for a child of
    /// this process would start from this process's own.
    pub fn run_for_memory(&self) -> Result<(Run, f64)> {
        let mut timed = self.clone();
        timed.words.splice(0..0, ["time", "-f", "\n%M"].map(String::from));
        let run = timed.run()?;
        let kilobytes: f64 = run.stderr.lines().last().unwrap_or_default().parse()?;
        Ok((run, kilobytes * 1024.0 / 1e6))
    }
}

fn time_of_children() -> Result<f64> {
    let usage = getrusage(UsageWho::RUSAGE_CHILDREN)?;
    Ok((usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6)
}

pub struct Figures {
    pub answer: String,
    pub best: f64,
    pub median: f64,
    pub megabytes: f64,
    /// Round by round.
    times: Vec<f64>,
}

impl Figures {
    /// This one's time as a share of the other's: the median over the rounds that both ran in.
    pub fn against(&self, other: &Figures) -> f64 {
        median(self.times.iter().zip(&other.times).map(|(own, other)| own / other).collect())
    }
}

/// An output of one line as it stands, and a longer one as a hash.
fn digest(output: &str) -> String {
    if output.lines().nth(1).is_none() {
        return output.trim().to_owned();
    }
    let mut hasher = DefaultHasher::new();
    output.hash(&mut hasher);
    format!("{} lines, hash {:x}", output.lines().count(), hasher.finish())
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// Runs each job once for its answer and memory, and then times them in turn, `runs` times round.
pub fn in_turn(jobs: &[Job], runs: usize) -> Result<Vec<Figures>> {
    let first = jobs.iter().map(Job::run_for_memory).collect::<Result<Vec<_>>>()?;
    let mut times = vec![Vec::new(); jobs.len()];
    for _ in 0..runs {
        for (job, times) in jobs.iter().zip(&mut times) {
            if times.iter().sum::<f64>() < ENOUGH {
                times.push(job.run()?.processor);
            }
        }
    }
    let figures = |((run, megabytes), times): ((Run, f64), Vec<f64>)| {
        let best = times.iter().copied().fold(f64::INFINITY, f64::min);
        Figures {
            answer: digest(&run.stdout),
            best,
            median: median(times.clone()),
            megabytes,
            times,
        }
    };
    Ok(first.into_iter().zip(times).map(figures).collect())
}

/// Prints the head of a Markdown table.
pub fn print_head(title: &str, columns: &[&str]) {
    println!("\n## {title}\n\n| {} |\n|{}", columns.join(" | "), " --- |".repeat(columns.len()));
}

pub fn verdict(value: f64, limit: f64) -> String {
    format!("{limit}, {}", if value <= limit { "met" } else { "**missed**" })
}
