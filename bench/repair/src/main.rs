//! Error repair in ryacc beside grmtools, on C programs with one to three tokens changed.
//!
//! `cargo run --release -- MUTANTS SEED FILE.c...`

mod parsers;
mod programs;

use std::path::Path;
use std::time::Duration;

use parsers::{Grmtools, Outcome};
use programs::TokenNumber;

const NAMES: [&str; 3] = ["ryacc repair", "grmtools", "ryacc panic"];

struct Trial {
    mutations: usize,
    /// In the order of [`NAMES`].
    outcomes: [Outcome; 3],
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [mutants, seed, files @ ..] = &arguments[..] else {
        return Err("usage: MUTANTS SEED FILE.c...".into());
    };
    let (mutants, mut rng): (usize, _) =
        (mutants.parse()?, fastrand::Rng::with_seed(seed.parse()?));
    let mut programs = Vec::new();
    for file in files {
        match programs::of_file(Path::new(file)) {
            Some(found) => programs.extend(found),
            None => eprintln!("left out {file}: gcc -E failed, or it is not C11"),
        }
    }
    if programs.is_empty() || mutants == 0 {
        return Err("nothing to measure".into());
    }
    let grmtools = Grmtools::new();
    let run = |tokens: &[TokenNumber]| {
        [parsers::repair::parse(tokens), grmtools.parse(tokens), parsers::panic::parse(tokens)]
    };
    assert!(programs.iter().flat_map(|it| run(it)).all(|it| it.finished && it.errors == 0));
    let all = programs.concat();
    println!("{} programs, {} tokens, {mutants} mutants\n", programs.len(), all.len());

    let mut trials = Vec::new();
    while trials.len() < mutants {
        let mutations = rng.usize(1..=3);
        let mutant = programs::mutate(&programs[rng.usize(..programs.len())], mutations, &mut rng);
        if !parsers::plain::parse(&mutant).finished {
            trials.push(Trial { mutations, outcomes: run(&mutant) });
        }
    }
    report(&trials);
    correct_input(&all);
    Ok(())
}

/// Errors are counted on the mutants that all finish, since a parser that gives up reports no more.
fn report(trials: &[Trial]) {
    let common: Vec<&Trial> =
        trials.iter().filter(|trial| trial.outcomes.iter().all(|it| it.finished)).collect();
    println!("| Parser | Reach the end | Errors | Follow-on errors | Mean time | Median | Worst |");
    println!("| --- | --- | --- | --- | --- | --- | --- |");
    for (at, name) in NAMES.iter().enumerate() {
        let finished = trials.iter().filter(|trial| trial.outcomes[at].finished).count();
        let errors: usize = common.iter().map(|trial| trial.outcomes[at].errors).sum();
        let beyond = |trial: &&Trial| trial.outcomes[at].errors.saturating_sub(trial.mutations);
        let mut times: Vec<Duration> = trials.iter().map(|trial| trial.outcomes[at].time).collect();
        times.sort_unstable();
        let mean = times.iter().sum::<Duration>() / times.len() as u32;
        let [mean, median, worst] =
            [mean, times[times.len() / 2], times[times.len() - 1]].map(|it| it.as_secs_f64() * 1e3);
        println!(
            "| {name} | {:.2}% | {errors} | {} | {mean:.3} ms | {median:.3} ms | {worst:.1} ms |",
            100.0 * finished as f64 / trials.len() as f64,
            common.iter().map(beyond).sum::<usize>(),
        );
    }
    println!("\nErrors are counted on the {} mutants that all three finish.", common.len());
}

/// The best of many runs, taken in turn.
fn correct_input(tokens: &[TokenNumber]) {
    let parsers = [parsers::plain::parse, parsers::repair::parse, parsers::panic::parse];
    let mut best = [Duration::MAX; 3];
    for _ in 0..2000 {
        for (best, parse) in best.iter_mut().zip(parsers) {
            *best = parse(tokens).time.min(*best);
        }
    }
    let [repair, panic] = [best[1], best[2]].map(|time| time.as_secs_f64() / best[0].as_secs_f64());
    println!(
        "On correct tokens, against no `parse.recover`: repair {repair:.2}, panic {panic:.2}."
    );
}
