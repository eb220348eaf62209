//! `ryacc G.y`

use std::path::{Path, PathBuf};

use course::read::Written;
use course::{Format, Method, Subject, explain};
use grammar::read::Yacc;
use grammar::y_output::{self, Details};
use ryacc::driver::{self, Goal};
use shared::{Diagnostic, Lint, files, lint, names};

use super::{Defines, Failed, Session};

#[derive(clap::Args)]
pub struct Generate {
    /// The grammar; - is standard input
    #[arg(value_name = "G.y", required = true)]
    grammar: Option<PathBuf>,
    /// Write the parser to FILE; - is standard output
    #[arg(short, long, visible_alias = "output-file", value_name = "FILE")]
    output: Option<PathBuf>,
    /// Write P_tab.rs and P.output
    #[arg(short = 'b', long, value_name = "P")]
    file_prefix: Option<String>,
    /// Also name yyparse Pparse, and look for Perror
    #[arg(short = 'p', long, value_name = "P", value_parser = names::prefix)]
    name_prefix: Option<String>,
    /// Also write y.output, which describes the states
    #[arg(short, long)]
    verbose: bool,
    /// As -v, and with itemsets, lookaheads or all, more; none undoes it
    #[arg(short, long, value_name = "THINGS", value_delimiter = ',')]
    report: Vec<String>,
    /// As -v, to FILE
    #[arg(long, value_name = "FILE")]
    report_file: Option<PathBuf>,
    /// Also write the automaton for Graphviz, to y.gv or FILE
    #[arg(short, long, value_name = "FILE", require_equals = true)]
    graph: Option<Option<PathBuf>>,
    /// Also write a page with the states and tables, to y.html or FILE
    #[arg(long, value_name = "FILE", require_equals = true)]
    html: Option<Option<PathBuf>>,
    /// Make the parser trace its moves on standard error
    #[arg(short = 't', long = "debug")]
    trace: bool,
    /// Do not mark copied code with its line in the spec
    #[arg(short = 'l', long)]
    no_lines: bool,
    /// Switch caret (quoting the spec), fixit (fixes for editors) and syntax-only (writing nothing)
    #[arg(short, long = "feature", value_name = "FEATURES", value_parser = feature)]
    #[arg(value_delimiter = ',', num_args = 0..=1, require_equals = true, default_missing_value = "all")]
    features: Vec<(&'static str, bool)>,
    /// Write a bare recogniser, whatever language the grammar's code is in
    #[arg(long)]
    strip_actions: bool,
    #[command(flatten)]
    defines: Defines,
}

/// The feature's short name, and whether it is switched on.
fn feature(text: &str) -> Result<(&'static str, bool), String> {
    const LONG: [&str; 2] = ["diagnostics-show-caret", "diagnostics-parseable-fixits"];
    let (name, on) = text.strip_prefix("no-").map_or((text, true), |name| (name, false));
    let known = ["caret", LONG[0], "fixit", LONG[1], "syntax-only", "all", "none"];
    Ok(match lint::word(name, &known)? {
        "none" => ("all", !on),
        long if long == LONG[0] => ("caret", on),
        long if long == LONG[1] => ("fixit", on),
        name => (name, on),
    })
}

impl Generate {
    /// `matches` tells the order of the flags.
    pub fn run(self, matches: &clap::ArgMatches, session: &mut Session) -> Result<(), Failed> {
        session.style.quotes = self.feature("caret").unwrap_or(true);
        session.style.fixes = self.feature("fixit").unwrap_or(false);
        let details = self.details(matches, session);
        let grammar = self.grammar.clone().unwrap_or_default();
        let mut yacc = self.defines.read_yacc(session, &grammar)?;
        let options = &mut yacc.options;
        options.trace |= self.trace;
        options.line_marks &= !self.no_lines;
        options.prefix = self.name_prefix.clone().or(options.prefix.take());

        let goal = match (self.feature("syntax-only"), self.strip_actions) {
            (Some(true), _) => Goal::Check,
            (_, true) => Goal::Strip,
            (_, false) => Goal::Generate,
        };
        let Session { sources, reporting, diagnostics, .. } = session;
        let output = driver::run(sources, &yacc, goal, &reporting.warnings, diagnostics);
        let output = output.ok_or(Failed)?;
        if goal == Goal::Check {
            return Ok(());
        }

        let options = &yacc.options;
        let in_spec = options.output.as_ref().filter(|_| !self.strip_actions);
        let named = self.output.or(in_spec.map(PathBuf::from));
        let prefix = self.file_prefix.or(options.file_prefix.clone()).unwrap_or("y".to_owned());
        let beside = |extension: &str| match named.as_deref().filter(|path| is_file(path)) {
            Some(path) => path.with_extension(extension),
            None => format!("{prefix}.{extension}").into(),
        };
        let parser_path = named.clone().unwrap_or(format!("{prefix}_tab.rs").into());
        session.expect_rust_at(&parser_path);
        session.report()?;

        let mut outputs = vec![(parser_path, output.parser.ok_or(Failed)?.text)];
        if let Some(details) = details.or(options.report.then(Details::default)) {
            let path = self.report_file.unwrap_or_else(|| beside("output"));
            outputs.push((path, y_output::report(&yacc, &output.analysis, details)));
        }
        for (wanted, extension, format) in
            [(self.graph, "gv", Format::Dot), (self.html, "html", Format::Html)]
        {
            if let Some(path) = wanted {
                let text = automaton(session, &yacc, format)?;
                outputs.push((path.unwrap_or_else(|| beside(extension)), text));
            }
        }
        session.write(outputs)
    }

    /// What the last `-f` that speaks of it says.
    fn feature(&self, name: &str) -> Option<bool> {
        let last = self.features.iter().rfind(|(which, _)| [name, "all"].contains(which));
        last.map(|&(_, on)| on)
    }

    /// What the flags want in `y.output`, if they want one.
    fn details(&self, matches: &clap::ArgMatches, session: &mut Session) -> Option<Details> {
        const THINGS: [&str; 8] =
            ["states", "itemsets", "lookaheads", "solved", "counterexamples", "cex", "all", "none"];
        let mut details = (self.verbose || self.report_file.is_some()).then(Details::default);
        let verbose_at = matches.index_of("verbose").filter(|_| self.verbose);
        for (at, text) in matches.indices_of("report").into_iter().flatten().zip(&self.report) {
            let (name, on) = text.strip_prefix("no-").map_or((&text[..], true), |it| (it, false));
            let thing = lint::word(name, &THINGS).unwrap_or_else(|expected| {
                let message = format!("`--report={text}` is taken for `-v`: {expected}");
                session.diagnostics.push(Diagnostic::warning(Lint::Other, message));
                "states"
            });
            if matches!((thing, on), ("none", true) | ("all" | "states", false)) {
                details = (verbose_at > Some(at)).then(Details::default);
            } else if on || details.is_some() {
                let details = details.get_or_insert_default();
                if matches!(thing, "itemsets" | "all") {
                    details.closures = on;
                }
                if matches!(thing, "lookaheads" | "all") {
                    details.lookaheads = on;
                }
            }
        }
        details
    }
}

/// Whether other outputs can be put beside `path`.
fn is_file(path: &Path) -> bool {
    path != Path::new("-") && !files::is_stream(path)
}

/// What `explain` gives for the grammar's own method.
fn automaton(session: &mut Session, yacc: &Yacc, format: Format) -> Result<String, Failed> {
    // The grammar's problems have been reported.
    let written = Written::from(yacc.clone());
    let mut subject =
        Subject::new(&session.sources, written, &mut Default::default()).ok_or(Failed)?;
    if format == Format::Html {
        subject.arrow = "→";
    }
    session.take(explain::explain(
        &subject,
        explain::Settings::new(Some(Method::Lr(yacc.options.method)), format),
    ))
}
