//! A `.l` file as written, with the place of everything in it: the typed view of its tree.

use std::sync::Arc;

use shared::{IdVec, Span, id};
use syntax::code::Language;
use syntax::lex::Tree;
use syntax::yacc::Word;

use super::Options;
use crate::patterns::Pattern;

id! {
    /// A rule with a pattern, in the order of the file. The one after the last is the default rule.
    pub RuleId
}

id! {
    /// A start condition, numbered as `YY_START` reports it.
    pub ConditionId
}

id! {
    /// An action. Rules joined by `|` share one.
    pub ActionId
}

impl ConditionId {
    pub const INITIAL: ConditionId = ConditionId(0);
}

#[derive(Clone, Debug)]
pub struct Spec {
    pub file: Span,
    /// The rules by which the ends of code were found.
    pub language: Language,
    pub options: Options,
    /// Each `%option` line, from the `%` to its end.
    pub option_lines: Vec<Span>,
    pub grammar: Option<GrammarLink>,
    /// The bodies of `%param`.
    pub params: Vec<Span>,
    /// The block of `%user-action`, with its braces.
    pub user_action: Option<Span>,
    /// Code in the definitions section.
    pub prologue: Vec<Code>,
    /// The first `%%`.
    pub mark: Span,
    /// Code before the first rule, which runs on each entry to `yylex`.
    pub entry: Vec<Code>,
    /// `%{ ... %}` between rules, which lex gives no meaning.
    pub stray: Vec<Code>,
    pub conditions: IdVec<ConditionId, Condition>,
    pub rules: IdVec<RuleId, Rule>,
    pub end_rules: Vec<EndRule>,
    /// The code of each action, with its braces but without `%{` and `%}`. It may be empty.
    pub actions: IdVec<ActionId, Span>,
    /// Everything after the second `%%`.
    pub epilogue: Option<Span>,
    /// [`Tree::token_at`] leads from any span here to the comments and punctuation around it.
    pub tree: Arc<Tree>,
}

#[derive(Clone, Copy, Debug)]
pub struct Code {
    /// With any `%{` and `%}`, or `%top{` and `}`.
    pub span: Span,
    pub body: Span,
}

impl Code {
    pub(super) fn of_block(span: Span) -> Code {
        Code { span, body: span.inside(2) }
    }
}

/// `%grammar "calc.y" module`
#[derive(Clone, Debug)]
pub struct GrammarLink {
    pub path: Word,
    pub module: Option<Word>,
}

#[derive(Clone, Debug)]
pub struct Condition {
    pub name: String,
    pub exclusive: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// The pattern, without its `<conditions>`.
    pub span: Span,
    /// Where it is active, in rising order.
    pub conditions: Vec<ConditionId>,
    pub pattern: Pattern,
    pub action: ActionId,
}

/// An `<<EOF>>` rule.
#[derive(Clone, Debug)]
pub struct EndRule {
    pub span: Span,
    /// Where it applies; no two such rules share a condition.
    pub conditions: Vec<ConditionId>,
    pub action: ActionId,
}

impl Spec {
    /// As yet with nothing of what `tree` holds.
    pub(super) fn new(tree: Arc<Tree>, language: Language, options: Options) -> Spec {
        let file = tree.root().span();
        let nowhere = Span::new(file.start, file.start);
        let initial = Condition { name: "INITIAL".to_owned(), exclusive: false, span: nowhere };
        Spec {
            file,
            language,
            options,
            option_lines: Vec::new(),
            grammar: None,
            params: Vec::new(),
            user_action: None,
            prologue: Vec::new(),
            mark: nowhere,
            entry: Vec::new(),
            stray: Vec::new(),
            conditions: vec![initial].into(),
            rules: IdVec::new(),
            end_rules: Vec::new(),
            actions: IdVec::new(),
            epilogue: None,
            tree,
        }
    }

    /// The rule that matches one character when no other matches.
    pub fn default_rule(&self) -> RuleId {
        RuleId(self.rules.len() as u32)
    }

    /// The code that stands at the top level of the generated file.
    pub fn items(&self) -> impl Iterator<Item = Span> {
        self.prologue.iter().map(|code| code.body).chain(self.epilogue)
    }

    /// All embedded code.
    pub fn code(&self) -> impl Iterator<Item = Span> {
        let in_rules = self.entry.iter().chain(&self.stray).map(|code| code.body);
        let declared = self.params.iter().copied().chain(self.user_action);
        self.items().chain(declared).chain(in_rules).chain(self.actions.iter().copied())
    }
}
