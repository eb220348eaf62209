//! The command line. Each subcommand has a file, and none but `Session` shows diagnostics.

mod bison;
mod build;
mod check;
mod choices;
mod expand;
mod explain;
mod fmt;
mod generate;
mod language;
mod lsp;
mod port;
mod project;
mod trace;
mod transform;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::builder::{PathBufValueParser, TypedValueParser};
use clap::{Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use course::read::Written;
use grammar::read::{self, Yacc};
use shared::Span;
use shared::cli::{Docs, Failed, Reporting, Session, bad_usage};
use shared::names;
use syntax::yacc::Declaration;

use bison::BISON;

const EXAMPLES: &str = "\
Examples:
  ryacc calc.y && rlex calc.l && rustc -O y_tab.rs -o calc    the classic way
  ryacc run calc.y calc.l                                     the same in one step
  ryacc check old.y                                           mistakes and conflicts; the actions may be C
  ryacc explain expr.y --method slr                           item sets and tables
  ryacc trace expr.y --input 'id + id'                        the moves of a parse
  ryacc port calc.y calc.l -o calc-rs                         from C to Rust";

/// yacc for Rust: turns a .y grammar into an LALR(1) parser, y_tab.rs
#[derive(Parser)]
#[command(name = "ryacc", version, after_help = BISON.help() + EXAMPLES)]
#[command(arg_required_else_help = true, args_override_self = true)]
#[command(args_conflicts_with_subcommands = true, subcommand_negates_reqs = true)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,
    #[command(flatten)]
    generate: generate::Generate,
    #[command(flatten)]
    reporting: Reporting,
    #[command(flatten)]
    docs: Docs,
}

#[derive(Subcommand)]
enum Command {
    /// Generate and compile a program, and show rustc's errors in the specs
    Build(build::Build),
    /// Build a program in a temporary folder, and run it
    Run(build::Run),
    /// Run Cargo, and show rustc's messages in the specs
    Cargo(build::Cargo),
    /// Report mistakes and conflicts, whatever language the actions are in
    Check(check::Check),
    /// Show a grammar's sets, items, tables and conflicts, or a scanner's automata
    Explain(explain::Explain),
    /// Parse or scan an input move by move, without compiling
    Trace(trace::Trace),
    /// Remove left recursion and left-factor, or write out `X*` and `%rule`
    Transform(transform::Transform),
    /// List sentences that a grammar derives
    Sample(language::Sample),
    /// Tell for each line of a file whether a grammar accepts it
    Mark(language::Mark),
    /// Find a shortest string that only one of two grammars derives
    Compare(language::Compare),
    /// Translate a lex and yacc project from C to Rust
    Port(port::Port),
    /// Format grammars and scanners in place
    Fmt(fmt::Fmt),
    /// Run the language server for grammars and scanners, on standard input and output
    Lsp(lsp::Lsp),
}

/// `-D`, for the commands that read a grammar.
#[derive(Args, Default)]
struct Defines {
    /// Override a %define of the grammar
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]")]
    #[arg(visible_short_alias = 'F', visible_alias = "force-define")]
    defines: Vec<String>,
}

impl Defines {
    /// Reads a `.y` file. Errors that leave it usable wait for [`Session::report`].
    fn read_yacc(&self, session: &mut Session, path: &Path) -> Result<Yacc, Failed> {
        let (file, defines) = self.load(session, path)?;
        session.take(course::read::require_yacc(&session.sources, file))?;
        read::yacc(&session.sources, file, &defines, &mut session.diagnostics).ok_or(Failed)
    }

    /// Likewise, but also takes classroom notation.
    fn read_either(&self, session: &mut Session, path: &Path) -> Result<Written, Failed> {
        let (file, defines) = self.load(session, path)?;
        course::read::either(&session.sources, file, &defines, &mut session.diagnostics)
            .ok_or(Failed)
    }

    fn load(&self, session: &mut Session, path: &Path) -> Result<(Span, Vec<Declaration>), Failed> {
        let file = session.load(path)?;
        let defines = read::command_line_defines(&mut session.sources, &self.defines);
        Ok((file, session.take(defines)?))
    }
}

/// Reads an `-o` that names a program or a folder.
fn named_output() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match path.to_str() {
        Some("-") => Err("this cannot go to standard output; give it a name"),
        _ => Ok(path),
    })
}

fn parse() -> clap::ArgMatches {
    let args: Vec<_> = std::env::args_os().skip(1).collect();
    let command = Cli::command();
    // All that follows is Cargo's, however much it looks like a flag of ours.
    match &args[..] {
        [first, second, ..] if first == "cargo" && second != "-h" && second != "--help" => {
            let words = ["ryacc", "cargo", "--"].map(std::ffi::OsString::from);
            return command.get_matches_from(words.iter().chain(&args[1..]));
        }
        _ => {}
    }
    let line = BISON.read(command.clone(), &args).unwrap_or_else(|message| bad_usage(message));
    if let (None, [first, _, ..]) = (&line.subcommand, &line.operands[..]) {
        let (word, commands) = (first.to_string_lossy(), command.get_subcommands());
        let nearest = names::nearest(&word, commands.map(clap::Command::get_name));
        bad_usage(match nearest.filter(|_| !Path::new(first).exists()) {
            Some(name) => format!("there is no command `{word}`; did you mean `{name}`?"),
            None => "ryacc takes one grammar. `rlex S.l` makes the scanner, and `ryacc run G.y S.l` takes both"
                .to_owned(),
        });
    }
    command.get_matches_from(line.words("ryacc"))
}

pub fn main() -> ExitCode {
    let matches = parse();
    let Cli { command, generate, reporting, docs } =
        Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let mut session = Session::new(reporting);
    let result = match command {
        None => match docs.text(Cli::command()) {
            Some(text) => session.print(text),
            None => generate.run(&matches, &mut session),
        },
        Some(Command::Build(build)) => build.run(&mut session),
        Some(Command::Run(run)) => match run.run(&mut session) {
            Ok(status) => return status,
            Err(failed) => Err(failed),
        },
        Some(Command::Cargo(cargo)) => return cargo.run(session),
        Some(Command::Check(check)) => check.run(&mut session),
        Some(Command::Explain(explain)) => explain.run(&mut session),
        Some(Command::Trace(trace)) => trace.run(&mut session),
        Some(Command::Transform(transform)) => transform.run(&mut session),
        Some(Command::Sample(sample)) => sample.run(&mut session),
        Some(Command::Mark(mark)) => mark.run(&mut session),
        Some(Command::Compare(compare)) => compare.run(&mut session),
        Some(Command::Port(port)) => port.run(&mut session),
        Some(Command::Fmt(fmt)) => fmt.run(&mut session),
        Some(Command::Lsp(lsp)) => return lsp.run(&mut session),
    };
    session.finish(result)
}
