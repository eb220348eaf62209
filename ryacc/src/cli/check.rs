//! `ryacc check`

use std::path::PathBuf;

use grammar::analysis;
use ryacc::driver::{self, Goal};

use super::{Defines, Failed, Session};

#[derive(clap::Args)]
pub struct Check {
    /// The grammar: a .y file, or classroom notation
    #[arg(value_name = "G.y")]
    grammar: PathBuf,
    /// Print the numbers of rules, states and conflicts as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    defines: Defines,
}

impl Check {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        let written = self.defines.read_either(session, &self.grammar)?;
        let Session { sources, diagnostics, reporting, .. } = session;
        let flags = &reporting.warnings;
        let analysis = match &written.yacc {
            Some(yacc) => driver::run(sources, yacc, Goal::Check, flags, diagnostics)
                .map(|output| output.analysis),
            None => analysis::analyse(&written.grammar, &written.options, flags, diagnostics),
        };
        let analysis = analysis.ok_or(Failed)?;
        if self.json {
            let table = &analysis.lr.table;
            let counts = serde_json::json!({
                "rules": analysis.grammar.rules.len() - 1,
                "states": table.rows.len(),
                "shift_reduce": table.shift_reduce(),
                "reduce_reduce": table.reduce_reduce(),
            });
            session.print(format!("{counts}\n"))?;
        }
        Ok(())
    }
}
