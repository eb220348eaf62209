//! The command line. Each subcommand has a file, and none but `Session` shows diagnostics.

mod build;
mod check;
mod choices;
mod explain;
mod generate;
mod port;
mod trace;
mod transform;

use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

use clap::error::{ContextKind, ErrorKind};
use clap::{Args, CommandFactory, Parser, Subcommand};
use grammar::read::{self, Written, Yacc};
use ryacc::driver;
use shared::cli::{Docs, Failed, Reporting, Session};
use shared::names;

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
#[command(name = "ryacc", version, after_help = EXAMPLES, arg_required_else_help = true, args_override_self = true)]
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
    /// Report mistakes and conflicts, whatever language the actions are in
    Check(check::Check),
    /// Show a grammar's sets, items, tables and conflicts
    Explain(explain::Explain),
    /// Parse an input move by move, without compiling
    Trace(trace::Trace),
    /// Remove left recursion and left-factor
    Transform(transform::Transform),
    /// Translate a lex and yacc project from C to Rust
    Port(port::Port),
}

/// `-D`, for the commands that read a grammar.
#[derive(Args, Default)]
struct Defines {
    /// Override a %define of the grammar
    #[arg(short = 'D', long = "define", value_name = "NAME[=VALUE]")]
    defines: Vec<String>,
}

impl Defines {
    /// Reads a `.y` file. Errors that leave it usable wait for [`Session::report`].
    fn read_yacc(&self, session: &mut Session, path: &Path) -> Result<Yacc, Failed> {
        driver::load(&mut session.sources, path, &self.defines, &mut session.diagnostics)
            .ok_or(Failed)
    }

    /// Likewise, but also takes classroom notation.
    fn read_either(&self, session: &mut Session, path: &Path) -> Result<Written, Failed> {
        let file = session.load(path)?;
        let defines = read::command_line_defines(&mut session.sources, &self.defines);
        let defines = session.take(defines)?;
        read::either(&session.sources, file, &defines, &mut session.diagnostics).ok_or(Failed)
    }
}

/// Ends the program, as any other bad usage does.
fn bad_usage(message: String) -> ! {
    clap::Error::raw(ErrorKind::ArgumentConflict, message + "\n").exit()
}

/// Ends the program with `error`, or with what replaces the flag of bison's that it rejects.
fn refuse(error: clap::Error) -> ! {
    let flag =
        error.get(ContextKind::InvalidArg).filter(|_| error.kind() == ErrorKind::UnknownArgument);
    let flag = flag.map(ToString::to_string).unwrap_or_default();
    let instead = match flag.as_str() {
        "-g" | "--graph" => "`ryacc explain G.y --format dot` draws the automaton",
        "--html" => "`ryacc explain G.y --format html` gives a page with the states and tables",
        "-x" | "--xml" => {
            "`ryacc explain G.y --method lalr --format json` gives the states as data"
        }
        "--report-file" => {
            "`-v` writes y.output, or P.output with `-b P`; `ryacc explain G.y --method lalr -o FILE` writes to any file"
        }
        _ => error.exit(),
    };
    bad_usage(format!("bison's `{flag}` is not supported: {instead}"))
}

/// Lets flags stand before a subcommand, and explains a second file where there is none.
fn parse(mut args: Vec<OsString>) -> Cli {
    let command = Cli::command();
    let subcommands = || command.get_subcommands().map(clap::Command::get_name);
    let lacks_only_a_grammar = |args: &[OsString]| {
        Cli::try_parse_from(args).is_err_and(|error| {
            use ErrorKind::{DisplayHelpOnMissingArgumentOrSubcommand, MissingRequiredArgument};
            matches!(
                error.kind(),
                MissingRequiredArgument | DisplayHelpOnMissingArgumentOrSubcommand
            )
        })
    };
    let is_flag = |at: usize| args[at].as_encoded_bytes().starts_with(b"-");
    let first = (1..args.len()).find(|&at| !is_flag(at) && lacks_only_a_grammar(&args[..at]));
    let Some(first) = first.filter(|&at| args[at - 1] != "--") else {
        return Cli::try_parse_from(args).unwrap_or_else(|error| refuse(error));
    };
    let word = args[first].to_string_lossy().into_owned();
    if subcommands().any(|name| name == word) {
        args[1..=first].rotate_right(1);
        return Cli::try_parse_from(args).unwrap_or_else(|error| refuse(error));
    }
    Cli::try_parse_from(&args).unwrap_or_else(|error| {
        let is_second_file = error.kind() == ErrorKind::ArgumentConflict
            && error.get(ContextKind::InvalidSubcommand).is_some();
        match names::nearest(&word, subcommands()).filter(|_| !Path::new(&word).exists()) {
            _ if !is_second_file => refuse(error),
            Some(name) => bad_usage(format!("there is no command `{word}`; did you mean `{name}`?")),
            None => bad_usage(
                "ryacc takes one grammar. `rlex S.l` makes the scanner, and `ryacc run G.y S.l` takes both"
                    .to_owned(),
            ),
        }
    })
}

pub fn main() -> ExitCode {
    let Cli { command, generate, reporting, docs } = parse(std::env::args_os().collect());
    let mut session = Session::new(reporting);
    let result = match command {
        None => match docs.text(Cli::command()) {
            Some(text) => session.print(text),
            None => generate.run(&mut session),
        },
        Some(Command::Build(build)) => build.run(&mut session),
        Some(Command::Run(run)) => match run.run(&mut session) {
            Ok(status) => return status,
            Err(failed) => Err(failed),
        },
        Some(Command::Check(check)) => check.run(&mut session),
        Some(Command::Explain(explain)) => explain.run(&mut session),
        Some(Command::Trace(trace)) => trace.run(&mut session),
        Some(Command::Transform(transform)) => transform.run(&mut session),
        Some(Command::Port(port)) => port.run(&mut session),
    };
    session.finish(result)
}
