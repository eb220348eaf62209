//! Builds the same workloads with rlex and ryacc and with each peer, checks that all give the same
//! answer, runs them in turn, and prints the ratios as Markdown. README.md has the method.

mod build;
mod compare;
mod editor;
mod glr;
mod inputs;
mod measure;
mod model;
mod scaling;
mod sources;
mod sql;
mod tools;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::{Parser, ValueEnum};

use model::{Peer, Workload};

/// Times rlex and ryacc beside other generators.
#[derive(Parser)]
struct Options {
    /// The workloads to run; by default, all
    workloads: Vec<Workload>,
    /// The peers to run; by default, all
    #[arg(short, long, value_delimiter = ',')]
    peers: Vec<Peer>,
    /// The tables to print; by default, all, or only `speed` when workloads or peers are named
    #[arg(short, long, value_delimiter = ',')]
    tables: Vec<Table>,
    /// A large grammar for the `generation`, `rustc` and `editor` tables
    #[arg(short, long, value_name = "G.y")]
    grammar: Option<PathBuf>,
    /// The size of each input
    #[arg(short, long, value_name = "MB", default_value_t = 40, value_parser = clap::value_parser!(u16).range(1..))]
    size: u16,
    /// How often each program is timed
    #[arg(short, long, default_value_t = 9, value_parser = clap::value_parser!(u16).range(1..))]
    runs: u16,
    /// Also draw the `scaling` table
    #[arg(long, value_name = "FILE.svg")]
    plot: Option<PathBuf>,
    /// Use the ryacc and rlex in this folder, instead of building them for release
    #[arg(long, value_name = "FOLDER")]
    tools: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Table {
    /// Each workload beside the peers
    Speed,
    /// Time and memory for ten times the input
    Growth,
    /// GLR parsers beside bison's and RustyLR's
    Glr,
    /// Generating from --grammar, beside bison
    Generation,
    /// `rustc -O` on generated code
    Rustc,
    /// The delays and the memory of `ryacc lsp`
    Editor,
    /// rustc on 50 to 3,400 actions
    Scaling,
}

/// The options, with their defaults filled in.
struct Bench {
    workloads: Vec<Workload>,
    peers: Vec<Peer>,
    bytes: usize,
    runs: usize,
    /// The folder that holds ryacc and rlex.
    tools: PathBuf,
}

/// A path in the repository.
fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

/// A path among the kept inputs and programs.
fn cache(path: &str) -> PathBuf {
    repository("bench/target/cache").join(path)
}

fn or_all<T: ValueEnum>(chosen: Vec<T>) -> Vec<T> {
    if chosen.is_empty() { T::value_variants().to_vec() } else { chosen }
}

fn main() -> Result<()> {
    let options = Options::parse();
    ensure!(
        options.grammar.is_some() || !options.tables.contains(&Table::Generation),
        "the generation table needs --grammar"
    );
    let grammar = options.grammar.map(std::path::absolute).transpose()?;
    let is_filtered = !options.workloads.is_empty() || !options.peers.is_empty();
    let tables = if is_filtered && options.tables.is_empty() {
        vec![Table::Speed]
    } else {
        or_all(options.tables)
    };
    let bench = Bench {
        workloads: or_all(options.workloads),
        peers: or_all(options.peers),
        bytes: usize::from(options.size) * 1_000_000,
        runs: options.runs.into(),
        tools: match options.tools {
            Some(folder) => std::path::absolute(folder)?,
            None => build::tools()?,
        },
    };
    tools::print_setting();
    for table in tables {
        match (table, &grammar) {
            (Table::Speed, _) => compare::speed(&bench)?,
            (Table::Growth, _) => compare::growth(&bench)?,
            (Table::Glr, _) => glr::table(&bench)?,
            (Table::Generation, Some(grammar)) => tools::generation(&bench, grammar)?,
            (Table::Generation, None) => eprintln!("no --grammar, so generation is not timed"),
            (Table::Rustc, _) => tools::rustc(&bench, grammar.as_deref())?,
            (Table::Editor, _) => editor::table(&bench, grammar.as_deref())?,
            (Table::Scaling, _) => scaling::table(&bench, options.plot.as_deref())?,
        }
    }
    Ok(())
}
