//! The `rlex` command.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};
use rlex::driver::{self, Counts};
use rlex::read::{Form, Options};
use shared::cli::{Docs, Failed, Reporting, Session};

const EXAMPLES: &str = "\
Examples:
  ryacc calc.y && rlex calc.l && rustc -O y_tab.rs -o calc    a parser with its scanner
  rlex count.l && rustc -O lex_yy.rs -o count                 a scanner alone
  rlex --check old.l                                          mistakes only; the actions may be C";

const NEEDLESS: &str = "7bit 8bit align always-interactive array batch bison-bridge bison-locations \
    ecs fast interactive meta-ecs never-interactive noinput nounistd nounput pointer read reentrant \
    stack stdinit";

/// lex for Rust: turns a .l spec into a DFA scanner, lex_yy.rs
#[derive(Parser)]
#[command(name = "rlex", version, after_help = EXAMPLES, arg_required_else_help = true, args_override_self = true)]
struct Cli {
    /// The spec. Several files are read as one; none, or -, is standard input
    #[arg(value_name = "S.l")]
    specs: Vec<PathBuf>,
    /// Write the scanner to FILE; - is standard output
    #[arg(short, long = "outfile", value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write the scanner to standard output
    #[arg(short = 't', long, conflicts_with = "output")]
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
    /// These five are flex's spellings of a %option
    #[arg(short = 'X', long = "posix-compat", alias = "posix", hide = true)]
    posix: bool,
    #[arg(short = 'w', long = "nowarn", hide = true)]
    no_warnings: bool,
    #[arg(long = "noyywrap", hide = true)]
    no_wrap: bool,
    #[arg(long, hide = true)]
    yylineno: bool,
    #[arg(long, hide = true)]
    main: bool,
    /// Changes nothing, like flex's other flags for its tables, its reading and its C interface
    #[arg(short = 'f', long = "full", hide = true)]
    #[arg(short_aliases = ['F', 'B', 'I', 'R', 'c', '7', '8'], aliases = NEEDLESS.split(' '))]
    needless: bool,
    #[arg(long, hide = true)]
    header_file: Option<PathBuf>,
    #[arg(short = 'C', hide = true, value_parser = compression)]
    compression: Option<()>,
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
}

/// The letters of flex's `-Cfe`.
fn compression(letters: &str) -> Result<(), &'static str> {
    letters.chars().all(|c| "aefFmr".contains(c)).then_some(()).ok_or("expected letters, as in -Cf")
}

fn main() -> ExitCode {
    let cli = Cli::parse();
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
        yylineno: cli.yylineno.then_some(true),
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
    let to_stdout =
        cli.stdout || cli.output.as_ref().map_or(options.stdout, |path| path.as_os_str() == "-");
    let is_verbose = !cli.quiet && (cli.verbose || (options.verbose && !cli.check));

    let Counts { rules, states, classes } = if cli.check {
        loaded.check(&session.sources, &mut session.diagnostics).ok_or(Failed)?
    } else {
        let (counts, generated) =
            loaded.generate(&session.sources, &mut session.diagnostics).ok_or(Failed)?;
        session.report()?;
        let path = cli.output.unwrap_or_else(|| loaded.output_name().into());
        session.write(vec![(if to_stdout { "-".into() } else { path }, generated.text)])?;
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
