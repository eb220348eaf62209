//! Writes an action inside a recursive-descent function, with its `$n` and classic words in Rust.

use shared::{Diagnostic, emit};
use syntax::code::summary::{Access, Name, Setting};
use syntax::code::words::Classic;
use syntax::code::{Edit, Meaning, Rewrite, Summary};

use super::Emitter;
use crate::emit::actions;
use crate::emit::context::handed;
use crate::semantics::{Action, Place, Use};
use grammar::model::{RuleId, SymbolId};

const TEXT: &str = "yy::Text::from(yy.lexer.text())";

impl Emitter<'_, '_, '_> {
    /// Ends a rule in the function of `head`: runs its action, and gives its value between the two
    /// parts of `around`.
    pub(super) fn action(&mut self, id: RuleId, head: SymbolId, around: (&str, &str)) {
        let cx = self.cx;
        let (rule, action) = (&cx.grammar.rules[id], cx.semantics.actions[id].as_ref());
        let length = rule.body.len();
        if cx.values.locations {
            emit!(
                self.out,
                "let (_yy_end, mut _yyloc) = (yy.locations.len(), yy::cover(&yy.locations, {length}));"
            );
        }
        let assigns = action.and_then(Action::result);
        if let Some((used, ty)) = assigns.and_then(|used| Some((used, used.ty?))) {
            self.out.line_for(
                used.span,
                &format!("let mut _yyval: {};", cx.semantics.types.all[ty].text),
            );
        }
        if let Some(action) = action.filter(|action| action.has_code()) {
            let mut rewrite = Rewrite::new(cx.sources, &action.summary);
            action
                .uses
                .iter()
                .for_each(|used| rewrite.replace(used.span, self.place(head, action, used)));
            actions::attempts(cx, &action.summary, "_yyloc", &mut rewrite);
            let edits =
                self.with_words(&action.summary, rewrite, |name| actions::accepted(cx, id, name));
            actions::block(self.out, &action.summary, &edits);
        }
        if cx.values.locations {
            emit!(
                self.out,
                "yy.locations.truncate(_yy_end - {length});\nyy.locations.push(_yyloc);"
            );
        }
        let end = action.map_or(rule.span, |action| action.end);
        let value = match cx.values.stored[rule.head] {
            Some(ty) => actions::result(cx, id, ty),
            None if assigns.is_some() => "{ let _yy_unread = _yyval; }".to_owned(),
            None if around.0.is_empty() => return,
            None => "()".to_owned(),
        };
        self.out.line_for(end, &format!("{}{value}{}", around.0, around.1));
    }

    pub(super) fn initial_action(&mut self, action: &Summary) {
        let cx = self.cx;
        let mut rewrite = Rewrite::new(cx.sources, action);
        let location =
            if self.cx.has.locations { "yy.locations[0]" } else { "(*&mut yy.lexer.location())" };
        let places = ("yy.yylval", location);
        actions::own_references(
            self.cx,
            &action.references,
            places,
            &mut rewrite,
            self.diagnostics,
        );
        actions::attempts(cx, action, location, &mut rewrite);
        let edits = self.with_words(action, rewrite, |_| actions::accepted_at_once(cx));
        actions::enclosed(self.out, action, &edits, ("{", "};"));
    }

    /// Adds the classic words, the parameters and the `return`s to `rewrite`. `accepted` gives the
    /// value that a `YYACCEPT` returns.
    fn with_words(
        &mut self,
        action: &Summary,
        mut rewrite: Rewrite,
        accepted: impl Fn(&Name) -> String,
    ) -> Vec<Edit> {
        let given = action.uses(Classic::Lookahead).filter(|name| name.access == Access::Assigned);
        self.diagnostics.extend(given.map(|name| {
            Diagnostic::error("assigning `yychar` is not supported with `parse.method descent`")
                .at(name.span)
                .help("`yyclearin` drops the lookahead")
        }));
        for value in action.returns.iter().filter_map(|statement| statement.value) {
            rewrite.around(value, value, "yy::finish(", ")");
        }
        let lent: Vec<&str> = self
            .params
            .iter()
            .filter(|param| self.is_lent(param))
            .map(|param| &*param.name)
            .collect();
        for name in action.names.iter().filter(|name| name.setting != Setting::Item) {
            let text = &self.cx.sources[name.span];
            if lent.contains(&text) {
                rewrite.name(name, &Meaning::Value(format!("(*{text})")));
            }
        }
        rewrite.bind_text(TEXT);
        rewrite.words(|classic, name| match classic {
            Classic::Accept => Some(Meaning::Command(format!(
                "return yy::finish({}Ok({}))",
                self.result,
                accepted(name)
            ))),
            _ => self.meaning(classic),
        });
        rewrite.finish()
    }

    /// Those of an LR parser, for a parser whose state is all in `yy`.
    fn meaning(&self, classic: Classic) -> Option<Meaning> {
        let (value, command) = (|rust: &str| Meaning::Value(rust.into()), Meaning::Command);
        let stop = |why: &str| format!("return yy::stop(yy::Trouble::{why})");
        Some(match classic {
            Classic::Text => value(TEXT),
            Classic::Str => value(&format!("(&*{TEXT}.to_str())")),
            Classic::Length => value("yy.lexer.text().len()"),
            Classic::Line => value("yy.lexer.lineno()"),
            Classic::Location => value("yy.lexer.location()"),
            Classic::Lexer => value("yy.lexer"),
            Classic::Value => value("yy.yylval"),
            Classic::Errors => value("yy.errors.count"),
            Classic::Lookahead => value("yy.token"),
            Classic::NoLookahead => value("::std::option::Option::<Token>::None"),
            Classic::Debug => value("yy.debug"),
            Classic::Errok => command("yy.errors.resume()".into()),
            Classic::Clearin => command("yy.clear()".into()),
            Classic::Recovering => command("yy.errors.is_on()".into()),
            Classic::Abort => command("return yy::finish(yy::abort())".into()),
            Classic::NoMemory => command(stop("TooDeep")),
            Classic::Error => command(stop("Raised")),
            Classic::Report => Meaning::Call(
                "{ let yy_error = yy_said!(yy.lexer; ".into(),
                format!("); yy.report(yy_error{}) }}", handed(self.hook_params())),
            ),
            _ => return None,
        })
    }

    /// The expression for one `$` or `@`.
    fn place(&self, head: SymbolId, action: &Action, used: &Use) -> String {
        let length = action.frame.len();
        match (used.place, used.ty) {
            (Place::Result, _) => if used.location { "_yyloc" } else { "_yyval" }.to_owned(),
            (Place::Body(at), _) if used.location => {
                format!("yy.locations[_yy_end - {}]", length - at)
            }
            (Place::Below(distance), _) if used.location => {
                format!("yy.locations[_yy_end.saturating_sub({})]", length + distance + 1)
            }
            (Place::Body(at), _) => format!("_yy{}", at + 1),
            (Place::Inlined(_), _) => unreachable!("nothing is inlined in a top-down grammar"),
            (Place::Below(_), None) => "()".to_owned(),
            (Place::Below(distance), Some(ty)) => {
                format!("(*{})", self.plan.argument(head, (distance, ty)))
            }
        }
    }
}
