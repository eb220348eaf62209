//! The `rlex` command.

mod flex;

use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use rlex::driver::{self, Counts};
use rlex::read::{Form, Options};
use shared::cli::{Docs, Failed, Reporting, Session, bad_usage};

use flex::FLEX;

const EXAMPLES: &str = "\
Examples:
  ryacc calc.y && rlex calc.l && rustc -O y_tab.rs -o calc    a parser with its scanner
  rlex count.l && rustc -O lex_yy.rs -o count                 a scanner alone
  rlex --check old.l                                          mistakes only; the actions may be C";

/// lex for Rust: turns a .l spec into a DFA scanner, lex_yy.rs
#[derive(Parser)]
#[command(name = "rlex", version, after_help = FLEX.help() + EXAMPLES)]
#[command(args_override_self = true, disable_help_flag = true)]
struct Cli {
    /// The spec. Several files are read as one; none, or -, is standard input
    #[arg(value_name = "S.l")]
    specs: Vec<PathBuf>,
    /// Write the scanner to FILE; - is standard output
    #[arg(short, long = "outfile", value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the scanner to standard output, whatever else is said
    #[arg(short = 't', long)]
    stdout: bool,
    /// Print the numbers of rules, states and byte classes
    #[arg(short, long)]
    verbose: bool,
    /// Do not print them, whatever the spec says
    #[arg(short = 'n')]
    quiet: bool,
    /// Ignore case in patterns
    #[arg(short = 'i', long = "case-insensitive")]
    caseless: bool,
    /// Make input that no rule matches an error, instead of copying it to the output
    #[arg(short = 's', long = "nodefault")]
    no_default: bool,
    /// Write lex_P.rs, also name yylex Plex, and look for Pwrap
    #[arg(short = 'P', long, value_name = "P", value_parser = shared::names::prefix)]
    prefix: Option<String>,
    /// Read patterns as the original lex does
    #[arg(short, long)]
    lex_compat: bool,
    /// Let ab{3} repeat ab, as POSIX says
    #[arg(short = 'X', long = "posix-compat", visible_alias = "posix")]
    posix: bool,
    /// Show no warnings
    #[arg(short = 'w', long = "nowarn")]
    no_warnings: bool,
    /// As %option noyywrap
    #[arg(long = "noyywrap")]
    no_wrap: bool,
    /// As %option yylineno
    #[arg(long)]
    yylineno: bool,
    /// As %option noyylineno
    #[arg(long, overrides_with = "yylineno")]
    noyylineno: bool,
    /// As %option main
    #[arg(long)]
    main: bool,
    /// As %option reject
    #[arg(long)]
    reject: bool,
    /// As %option yymore
    #[arg(long)]
    yymore: bool,
    /// Make the scanner trace each match on standard error
    #[arg(short, long)]
    debug: bool,
    /// Do not mark copied code with its line in the spec
    #[arg(short = 'L', long = "noline")]
    no_line_marks: bool,
    /// The form of the automaton: auto, direct or tables. Overrides %option code
    #[arg(long, value_name = "FORM")]
    code: Option<Form>,
    /// Only report mistakes, whatever language the actions are in
    #[arg(long, conflicts_with_all = ["output", "stdout"])]
    check: bool,
    /// With --check, print the numbers of rules and states as JSON
    #[arg(long, requires = "check")]
    json: bool,
    #[command(flatten)]
    reporting: Reporting,
    #[command(flatten)]
    docs: Docs,
    /// Print help
    #[arg(short, long, visible_short_alias = '?', action = clap::ArgAction::Help)]
    help: (),
}

fn parse() -> Cli {
    let args: Vec<_> = std::env::args_os().skip(1).collect();
    let has_input = || {
        let mut input = io::stdin().lock();
        !input.is_terminal() && input.fill_buf().is_ok_and(|bytes| !bytes.is_empty())
    };
    if args.is_empty() && !has_input() {
        // With no arguments, this shows the help and ends the program.
        Cli::command().arg_required_else_help(true).get_matches();
    }
    let line = FLEX.read(Cli::command(), &args).unwrap_or_else(|message| bad_usage(message));
    Cli::parse_from(line.words("rlex"))
}

fn main() -> ExitCode {
    let cli = parse();
    let mut session = Session::new(cli.reporting.clone());
    let result = match cli.docs.text(Cli::command()) {
        Some(text) => session.print(text),
        None => run(cli, &mut session),
    };
    session.finish(result)
}

fn run(mut cli: Cli, session: &mut Session) -> Result<(), Failed> {
    if cli.specs.is_empty() {
        cli.specs.push("-".into());
    }
    let options = Options {
        caseless: cli.caseless,
        posix: cli.posix,
        lex_compat: cli.lex_compat,
        no_default: cli.no_default,
        no_wrap: cli.no_wrap,
        no_line_marks: cli.no_line_marks,
        no_warnings: cli.no_warnings,
        yylineno: (cli.yylineno || cli.noyylineno).then_some(cli.yylineno),
        reject: cli.reject,
        yymore: cli.yymore,
        debug: cli.debug,
        main: cli.main,
        ..Options::default()
    };
    let mut loaded =
        driver::load(&mut session.sources, &cli.specs, &options, &mut session.diagnostics)
            .ok_or(Failed)?;
    let options = &mut loaded.spec.options;
    options.form = cli.code.unwrap_or(options.form);
    options.prefix = cli.prefix.or(options.prefix.take());
    if options.no_warnings {
        session.reporting.warnings.extend("none".parse().ok());
    }
    let to_stdout =
        cli.stdout || cli.output.as_ref().map_or(options.stdout, |path| path.as_os_str() == "-");
    let is_verbose = !cli.quiet && (cli.verbose || (options.verbose && !cli.check));

    let Counts { rules, states, classes } = if cli.check {
        loaded.check(&session.sources, &mut session.diagnostics).ok_or(Failed)?
    } else {
        let (counts, generated) =
            loaded.generate(&session.sources, &mut session.diagnostics).ok_or(Failed)?;
        let named = cli.output.unwrap_or_else(|| driver::output_name(&loaded.spec).into());
        let path = if to_stdout { "-".into() } else { named };
        session.expect_rust_at(&path);
        session.report()?;
        session.write(vec![(path, generated.text)])?;
        counts
    };
    let summary = format!("{rules} rules, {states} DFA states, {classes} byte classes\n");
    if cli.json {
        session.print(format!("{{\"rules\":{rules},\"states\":{states}}}\n"))?;
    } else if is_verbose && to_stdout {
        eprint!("{summary}");
    } else if is_verbose {
        session.print(summary)?;
    }
    Ok(())
}
