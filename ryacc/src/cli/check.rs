//! `ryacc check`

use std::path::PathBuf;

use ryacc::analysis;

use super::{Failed, Session};

#[derive(clap::Args)]
pub struct Check {
    /// The grammar
    #[arg(value_name = "G.y")]
    grammar: PathBuf,
    /// Print the numbers of rules, states and conflicts as JSON
    #[arg(long)]
    json: bool,
}

impl Check {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        let yacc = session.read_yacc(&self.grammar)?;
        if session.diagnostics.has_errors() {
            return Err(Failed);
        }
        let Session { diagnostics, common, .. } = session;
        let analysis =
            analysis::analyse(&yacc.grammar, &yacc.options, &common.warnings, diagnostics)
                .ok_or(Failed)?;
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
