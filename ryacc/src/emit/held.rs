//! Lets the scanner hold output back while an LR parser runs, and says when it must let go of it.
//!
//! The parser cannot see its scanner, which may print even if the grammar does not. So every parser
//! releases before a noisy rule, in trouble, and at the end. For other lexers that compiles to nothing.

use shared::output::{Writer, pattern};
use shared::{Id, IdVec, Sources, Span, emit};
use syntax::code::noise::{self, Noise, Quiet};
use syntax::code::summary::{Role, Runs};
use syntax::code::words::{Classic, Tool};
use syntax::code::{Language, Rewrite, Scope};

use crate::semantics::{Inlined, Semantics, TypeId};
use grammar::model::{Grammar, RuleId};
use grammar::read::Yacc;

const RELEASE: &str = "yylexer.yy_release();";

/// For each rule, None if reducing by it is noisy.
pub struct Held(IdVec<RuleId, Option<Quiet>>);

impl Held {
    pub fn of(sources: &Sources, yacc: &Yacc, grammar: &Grammar, semantics: &Semantics) -> Held {
        let Semantics { types, actions, .. } = semantics;
        // A recogniser has none of the spec's code, which may well be C.
        let has_code = !types.all.is_empty() || actions.iter().any(Option::is_some);
        let (items, params) = (|| yacc.spec.items().filter(|_| has_code), semantics.params.all());
        let scope = Scope::new(sources, (Tool::Yacc, Language::Rust), items(), &params);
        let noise = Noise::new(sources, &scope, items(), &params, []);
        let is_silent: IdVec<TypeId, bool> =
            types.all.iter().map(|ty| noise.is_silent_type(&ty.text)).collect();
        let plan = |id: RuleId| {
            let (rule, action) = (&grammar.rules[id], actions[id].as_ref());
            let own = rule.body.iter().chain([&rule.head]).map(|&symbol| types.of_symbol[symbol]);
            let used =
                action.iter().flat_map(|it| it.parts()).flat_map(|it| &it.uses).map(|used| used.ty);
            if grammar.accepts_by(id) || !own.chain(used).flatten().all(|ty| is_silent[ty]) {
                return None;
            }
            // An inlined action is not rewritten, so it must have nothing to hold or to release for.
            let is_mute = |Inlined { action, .. }: &Inlined| {
                let mut ends = [Classic::Accept, Classic::Abort].into_iter();
                !action.may_return()
                    && !ends.any(|word| action.summary.spells(word))
                    && (noise.quiet(sources, &action.summary))
                        .is_some_and(|it| it.prints.is_empty() && it.calls.is_empty())
            };
            let inlined = action.iter().flat_map(|action| &action.inlined);
            if !inlined.filter(|it| it.action.has_code()).all(is_mute) {
                return None;
            }
            let Some(action) = action.filter(|it| it.has_code()).map(|it| &it.summary) else {
                return Some(Quiet::default());
            };
            let mut quiet = noise.quiet(sources, action).filter(|_| !action.may_return())?;
            // Then the action can stay as it was written.
            let is_sure =
                |&call: &Span| action.names_in(call).iter().any(|it| it.runs == Runs::Always);
            if quiet.prints.is_empty() && quiet.calls.iter().any(is_sure) {
                return None;
            }
            for name in action.uses(Classic::Accept).chain(action.uses(Classic::Abort)) {
                quiet.calls.push(if let Role::Called(call) = name.role {
                    call.whole
                } else {
                    name.span
                });
            }
            Some(quiet)
        };
        Held(grammar.rules.ids().map(plan).collect())
    }

    /// Whether an action has a `print!` that can be held.
    pub fn prints(&self) -> bool {
        self.0.iter().flatten().any(|quiet| !quiet.prints.is_empty())
    }

    /// For the start of `yyparse`.
    pub fn macros(&self, out: &mut Writer) {
        for definition in noise::print_macros(out.sources, self.0.iter().flatten(), "yylexer") {
            out.line(&definition);
        }
    }

    /// Comes before the `match` on the rule.
    pub fn release(&self, out: &mut Writer) {
        let noisy = Vec::from_iter(self.0.ids().filter(|&rule| self.0[rule].is_none()));
        let runs = noisy.chunk_by(|a, b| a.index() + 1 == b.index()).map(|run| match run {
            [first, .., last] => format!("{first}..={last}"),
            _ => run[0].to_string(),
        });
        emit!(out, "if let {} = yy_rule {{ {RELEASE} }}", pattern(&Vec::from_iter(runs)));
    }

    pub fn rewrite(&self, sources: &Sources, rule: RuleId, rewrite: &mut Rewrite) {
        self.0[rule].iter().for_each(|quiet| quiet.rewrite(sources, rewrite, RELEASE));
    }
}
