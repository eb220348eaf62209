//! Reads a grammar in either notation: a `.y` file, or what people type from slides and books.

pub mod classroom;

use grammar::model::{Grammar, RuleId};
use grammar::read::{self, Options, Yacc};
use grammar::topdown::rewrite::Notation;
use shared::{Diagnostic, Diagnostics, IdVec, Sources, Span};
use syntax::yacc::{Declaration, Spec};

/// A grammar in either notation, for the commands that generate no code.
#[derive(Clone, Debug)]
pub struct Written {
    /// Every rule of the file, useless or not.
    pub grammar: Grammar,
    pub options: Options,
    /// The actions that each rule runs, with their braces: those inlined into it, and its own.
    pub actions: IdVec<RuleId, Vec<Span>>,
    /// What each rule goes by: its place in the file from 1, unless the file numbers them.
    pub numbers: IdVec<RuleId, u32>,
    /// The guesses by which classroom notation was read, as sentences with grammar in backticks.
    pub remarks: Vec<String>,
    /// The rest of a `.y` file.
    pub yacc: Option<Yacc>,
}

impl Written {
    pub fn notation(&self) -> Notation {
        if self.yacc.is_some() { Notation::Yacc } else { Notation::Classroom }
    }

    /// Makes the start symbol `name` the first, which is the one that a [`Subject`](crate::Subject) has.
    pub fn prefer_start(&mut self, name: &str) -> Result<(), Diagnostic> {
        let grammar = &mut self.grammar;
        let names = || grammar.starts().map(|start| grammar.name(start.symbol));
        let Some(at) = names().position(|start| start == name) else {
            let help = format!("the grammar has `%start {}`", Vec::from_iter(names()).join(" "));
            return Err(Diagnostic::error(format!("`{name}` is not a start symbol")).help(help));
        };
        let (first, chosen) = (RuleId::ACCEPT, grammar.rules_of(grammar.accept())[at]);
        let body = grammar.rules[first].body.clone();
        grammar.rules[first].body = std::mem::replace(&mut grammar.rules[chosen].body, body);
        Ok(())
    }
}

impl From<Yacc> for Written {
    fn from(yacc: Yacc) -> Written {
        let of_rule = |rule: RuleId| {
            let (recipe, is_mid_rule) =
                (yacc.recipe(rule), yacc.grammar.is_mid_rule(yacc.grammar.rules[rule].head));
            let steps = recipe.steps().skip(if is_mid_rule { recipe.inlined.len() } else { 0 });
            steps.filter_map(|step| yacc.sites[step.rule].action).collect()
        };
        let actions = yacc.grammar.rules.ids().map(of_rule).collect();
        let (grammar, options) = (yacc.grammar.clone(), yacc.options.clone());
        let numbers = grammar.rules.ids().map(|rule| rule.0).collect();
        Written { grammar, options, actions, numbers, remarks: Vec::new(), yacc: Some(yacc) }
    }
}

/// Like [`read::yacc`], but also takes classroom notation.
pub fn either(
    sources: &Sources,
    file: Span,
    defines: &[Declaration],
    diagnostics: &mut Diagnostics,
) -> Option<Written> {
    if !classroom::is_classroom(sources, file) {
        return read::yacc(sources, file, defines, diagnostics).map(Written::from);
    }
    let options = Options::of(&Spec::without_text(file, defines.to_vec()), diagnostics);
    let first = diagnostics.len();
    let (grammar, numbers) = classroom::read(sources, file, diagnostics)?;
    let remark = |warning: &Diagnostic| {
        let labels = warning.labels.iter().filter(|label| !label.text.is_empty());
        let labels = labels.map(|label| format!("; `{}`: {}", &sources[label.span], label.text));
        let line = warning.span().map_or(1, |span| sources.line(span.start));
        format!("line {line}: {}{}", warning.message, String::from_iter(labels))
    };
    let remarks = diagnostics[first..].iter().map(remark).collect();
    let actions = IdVec::filled(Vec::new(), grammar.rules.len());
    Some(Written { grammar, options, actions, numbers, remarks, yacc: None })
}

/// Fails if `file` is in classroom notation, for a command that needs a `.y` file.
pub fn require_yacc(sources: &Sources, file: Span) -> Result<(), Diagnostic> {
    if !classroom::is_classroom(sources, file) {
        return Ok(());
    }
    let message = "this grammar is in classroom notation, and a parser is made from a .y file";
    let help = "`ryacc check`, `explain`, `trace` and `transform` read it as it is";
    Err(Diagnostic::error(message).at(Span::new(file.start, file.start)).help(help))
}
