//! `ryacc transform`

use std::path::PathBuf;

use course::transform::transform;
use grammar::topdown::rewrite::Rewrites;

use super::explain::Destination;
use super::{Defines, Failed, Session};

#[derive(clap::Args)]
pub struct Transform {
    /// The grammar: a .y file, or classroom notation
    #[arg(value_name = "G")]
    grammar: PathBuf,
    /// Remove left recursion; with neither flag, both rewrites are made
    #[arg(long)]
    left_recursion: bool,
    /// Factor out common prefixes
    #[arg(long)]
    left_factor: bool,
    /// Write out `X?`, `X*`, `X+` and each `%rule` as plain yacc, with the actions and types
    #[arg(long, conflicts_with_all = ["left_recursion", "left_factor"])]
    expand: bool,
    /// Show each substitution and factoring, in comments before the result
    #[arg(long, conflicts_with = "expand")]
    steps: bool,
    #[command(flatten)]
    destination: Destination,
}

impl Transform {
    pub fn run(self, session: &mut Session) -> Result<(), Failed> {
        if self.expand {
            let yacc = Defines::default().read_yacc(session, &self.grammar)?;
            session.report()?;
            let text = super::expand::expand(&session.sources, &yacc, &mut session.diagnostics);
            session.report()?;
            return self.destination.write(session, text);
        }
        let written = Defines::default().read_either(session, &self.grammar)?;
        session.report()?;
        let both = !self.left_recursion && !self.left_factor;
        let rewrites = Rewrites {
            left_recursion: self.left_recursion || both,
            left_factor: self.left_factor || both,
        };
        let text =
            transform(&written, rewrites, self.steps, &mut session.diagnostics).ok_or(Failed)?;
        session.report()?;
        self.destination.write(session, text)
    }
}
