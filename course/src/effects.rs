//! What an action does to the parse, which is all that `trace` reads of it.

use shared::{Diagnostics, Id, IdVec, Sources, Span};
use syntax::code::summary::{Role, Runs};
use syntax::code::words::{Classic, Tool};
use syntax::code::{Scope, Snippet, Summary, references};
use syntax::yacc::vocabulary::Params;

use grammar::model::RuleId;
use grammar::read::Yacc;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// `YYERROR`
    Raises,
    /// `YYACCEPT`
    Accepts,
    /// `YYABORT` or `YYNOMEM`
    Aborts,
}

#[derive(Clone, Debug, Default)]
pub struct Effects {
    /// It surely runs `yyerrok`.
    pub resumes: bool,
    /// It surely runs `yyclearin`.
    pub clears: bool,
    /// How it surely ends, and by which word.
    pub exit: Option<(Exit, &'static str)>,
    /// What may change the parse, in a way that cannot be told without running the action.
    pub doubts: Vec<Span>,
    /// Where the sure words stand.
    pub sure: Vec<Span>,
    /// The whole, if it is a `%?{ }`. That is among the doubts, too.
    pub predicate: Option<Span>,
}

/// For each of `actions`.
pub fn of(
    sources: &Sources,
    yacc: &Yacc,
    actions: &IdVec<RuleId, Vec<Span>>,
) -> IdVec<RuleId, Effects> {
    // Mistakes in actions are for the generator to report.
    let ignored = &mut Diagnostics::new();
    let (params, language) = (Params::of(sources, &yacc.spec, ignored), yacc.spec.language);
    let scope = Scope::new(sources, (Tool::Yacc, language), yacc.spec.items(), &params.all());
    let mut effects = |code: Span| {
        let found = references::find(&Snippet::new(sources, code, language), ignored);
        Effects::of(&Summary::with_references(sources, code, &scope, found))
    };
    let is_predicate = |rule: RuleId| {
        rule.index() < yacc.grammar.rules.len()
            && yacc.sites[yacc.recipe(rule).own.rule].is_predicate
    };
    let of_rule = |(rule, codes): (RuleId, &Vec<Span>)| match codes[..] {
        [code] if is_predicate(rule) => {
            Effects { doubts: vec![code], predicate: Some(code), ..Effects::default() }
        }
        _ => codes.iter().map(|&code| effects(code)).reduce(Effects::then).unwrap_or_default(),
    };
    actions.enumerate().map(of_rule).collect()
}

impl Effects {
    /// Those of two actions in a row.
    fn then(mut self, next: Effects) -> Effects {
        if self.exit.is_none() {
            (self.resumes, self.clears) =
                (self.resumes || next.resumes, self.clears || next.clears);
            self.exit = next.exit;
            self.doubts.extend(next.doubts);
            self.sure.extend(next.sure);
        }
        self
    }

    fn of(action: &Summary) -> Effects {
        let mut effects = Effects::default();
        for (word, name) in action.words().filter(|(_, name)| name.runs != Runs::Never) {
            let exit = match word.is {
                Classic::Error => Some(Exit::Raises),
                Classic::Accept => Some(Exit::Accepts),
                Classic::Abort | Classic::NoMemory => Some(Exit::Aborts),
                Classic::Errok | Classic::Clearin => None,
                Classic::Lookahead if matches!(name.role, Role::Assigned { .. }) => None,
                Classic::Backup => {
                    effects.doubts.push(name.span);
                    continue;
                }
                _ => continue,
            };
            if name.runs == Runs::Always && word.is != Classic::Lookahead {
                effects.resumes |= word.is == Classic::Errok;
                effects.clears |= word.is == Classic::Clearin;
                effects.exit = effects.exit.or(exit.map(|exit| (exit, word.name)));
                effects.sure.push(name.span);
            } else {
                effects.doubts.push(name.span);
            }
        }
        effects.doubts.extend(action.returns.iter().map(|statement| statement.keyword));
        if action.tries {
            effects.doubts.push(action.code);
        }
        effects
    }
}
