//! `ryacc G.y`

use std::path::PathBuf;

use grammar::y_output;
use ryacc::driver::{self, Goal};
use shared::names;

use super::{Defines, Failed, Session};

#[derive(clap::Args)]
pub struct Generate {
    /// The grammar; - is standard input
    #[arg(value_name = "G.y", required = true)]
    grammar: Option<PathBuf>,
    /// Write the parser to FILE; - is standard output
    #[arg(short, long, value_name = "FILE")]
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
    /// As -v, whatever is asked for
    #[arg(short, long, hide = true)]
    report: Option<String>,
    /// Make the parser trace its moves on standard error
    #[arg(short = 't', long = "debug")]
    trace: bool,
    /// Do not mark copied code with its line in the spec
    #[arg(short = 'l', long)]
    no_lines: bool,
    /// Changes nothing: the tokens are in y_tab.rs
    #[arg(short = 'd')]
    tokens: bool,
    /// As -d, with or without a file
    #[arg(long, alias = "defines", num_args = 0..=1, require_equals = true, hide = true)]
    header: Option<Option<PathBuf>>,
    /// Changes nothing: the output is always named as yacc names it, and has token names and locations
    #[arg(short, long, short_alias = 'k', aliases = ["token-table", "locations"], hide = true)]
    yacc: bool,
    /// Write a bare recogniser, whatever language the grammar's code is in
    #[arg(long)]
    strip_actions: bool,
    #[command(flatten)]
    defines: Defines,
}

impl Generate {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        let mut yacc = self.defines.read_yacc(session, &self.grammar.unwrap_or_default())?;
        let options = &mut yacc.options;
        options.trace |= self.trace;
        options.line_marks &= !self.no_lines;
        options.prefix = self.name_prefix.or(options.prefix.take());
        let (wants_report, named) = (
            self.verbose || self.report.is_some() || options.report,
            self.output.or(options
                .output
                .clone()
                .filter(|_| !self.strip_actions)
                .map(PathBuf::from)),
        );
        let prefix = self.file_prefix.or(options.file_prefix.clone()).unwrap_or("y".to_owned());
        let report_path = named
            .as_ref()
            .filter(|path| path.as_os_str() != "-")
            .map_or(format!("{prefix}.output").into(), |path| path.with_extension("output"));
        let parser_path = named.unwrap_or(format!("{prefix}_tab.rs").into());

        let goal = if self.strip_actions { Goal::Strip } else { Goal::Generate };
        let output = driver::run(
            &session.sources,
            &yacc,
            goal,
            &session.reporting.warnings,
            &mut session.diagnostics,
        )
        .ok_or(Failed)?;
        session.report()?;
        let mut outputs = vec![(parser_path, output.parser.ok_or(Failed)?.text)];
        outputs
            .extend(wants_report.then(|| (report_path, y_output::report(&yacc, &output.analysis))));
        session.write(outputs)
    }
}
