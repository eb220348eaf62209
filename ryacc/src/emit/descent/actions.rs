//! Writes an action inside a recursive-descent function, with its `$n` and classic words in Rust.

use shared::{Diagnostic, Span, emit};
use syntax::code::words::{self, Word};
use syntax::code::{Edit, Snippet, returns};

use super::Emitter;
use crate::emit::actions;
use crate::emit::values::DEFAULT;
use crate::semantics::{Action, Place, Use};
use grammar::model::{RuleId, SymbolId};

impl Emitter<'_, '_, '_> {
    /// Ends a rule in the function of `head`: runs its action, and gives its value between the two
    /// parts of `around`.
    pub(super) fn action(&mut self, id: RuleId, head: SymbolId, around: (&str, &str)) {
        let parser = self.parser;
        let (rule, action) = (&parser.grammar.rules[id], parser.semantics.actions[id].as_ref());
        let length = rule.body.len();
        if parser.values.locations {
            emit!(
                self.out,
                "let (yy_end, mut yyloc) = (yy.locations.len(), YYLTYPE::of_phrase(&yy.locations, {length}));"
            );
        }
        let mut uses = action.iter().flat_map(|action| &action.uses);
        let assigns = uses.find(|used| used.place == Place::Result && !used.location);
        if let Some((used, ty)) = assigns.and_then(|used| Some((used, used.ty?))) {
            self.out.line_for(
                used.span,
                &format!("let mut yyval: {};", parser.semantics.types.all[ty].text),
            );
        }
        if let Some(action) = action {
            let code = Snippet::rust(parser.sources, action.code);
            let places = action
                .uses
                .iter()
                .map(|used| Edit::replace(used.span, self.place(head, action, used)));
            let accepts = actions::accepts(parser, id, action, &code, &|result| {
                format!("return yy_parser::finish({result})")
            });
            self.code(&code, places.chain(accepts).collect(), ("", ""));
        }
        if parser.values.locations {
            emit!(self.out, "yy.locations.truncate(yy_end - {length});\nyy.locations.push(yyloc);");
        }
        let end =
            action.map_or(rule.span, |action| Span::new(action.code.end - 1, action.code.end));
        let value = match parser.values.stored[rule.head] {
            Some(_) if assigns.is_some() => "yyval",
            Some(_) if parser.semantics.passes_first(parser.grammar, id) => "yy1",
            Some(_) => DEFAULT,
            None if assigns.is_some() => "{ let _yy_unread = yyval; }",
            None if around.0.is_empty() => return,
            None => "()",
        };
        self.out.line_for(end, &format!("{}{value}{}", around.0, around.1));
    }

    /// `edits` are for its `$$` and `@$`.
    pub(super) fn initial_action(&mut self, body: Span, mut edits: Vec<Edit>) {
        edits
            .iter_mut()
            .filter(|edit| edit.text.starts_with("yylval"))
            .for_each(|edit| edit.text.insert_str(0, "yy."));
        let code = Snippet::rust(self.parser.sources, body);
        let accept = Word::command("YYACCEPT", format!("return yy_parser::finish(Ok({DEFAULT}))"));
        edits.extend(words::rewrite(&code, &[accept]));
        self.code(&code, edits, ("{ ", " }"));
    }

    fn code(&mut self, code: &Snippet, mut edits: Vec<Edit>, (open, close): (&str, &str)) {
        let sets_lookahead =
            |&at: &usize| code.is(at, "yychar") && code.is_free_word(at) && code.is_assigned(at);
        self.diagnostics.extend((0..code.len()).filter(sets_lookahead).map(|at| {
            Diagnostic::error("assigning `yychar` is not supported with `parse.method descent`")
                .at(code.at(at))
                .help("`yyclearin` drops the lookahead")
        }));
        // A parameter that the action binds anew can only be copied in.
        let (shadowed, lent): (Vec<_>, Vec<_>) =
            (self.params.iter().filter(|param| self.is_lent(param)).cloned())
                .partition(|param| binds(code, &param.name));
        let mut words = self.classic_words();
        words.extend(lent.iter().map(|param| Word::place(&param.name, &param.name)));
        // Of two edits at one place, the `)` of a `return` must come last.
        edits.extend(words::rewrite(code, &words));
        for found in returns::find(code) {
            edits.push(Edit::replace(code.at(found.at), "return yy_parser::finish("));
            edits.push(Edit::insert(
                code.span(found.at, code.expression_end(found.at + 1)).end,
                ")",
            ));
        }
        let open = format!("{open}{}", crate::emit::actions::fence(code));
        match self.copied(&shadowed).as_str() {
            "" => self.out.code(&open, code.whole, &edits, close),
            copies => self.out.code(
                &format!("{{ {copies}{open}"),
                code.whole,
                &edits,
                &format!("{close} }}"),
            ),
        }
    }

    /// Those of an LR parser, for a parser whose state is all in `yy`.
    fn classic_words(&self) -> Vec<Word> {
        let stop = |why: &str| format!("return Err(yy_parser::Stop::{why})");
        let mut words = vec![
            Word::value("yytext", "yy_parser::Text::from(yy.lexer.text())"),
            Word::value("yyleng", "yy.lexer.text().len()"),
            Word::value("yylineno", "yy.lexer.lineno()"),
            Word::value("yylloc", "yy.lexer.location()"),
            Word::value("yylexer", "yy.lexer"),
            Word::value("yylval", "yy.yylval"),
            Word::value("yynerrs", "yy.errors"),
            Word::value("yychar", "yy.token"),
            Word::value("YYEMPTY", "::std::option::Option::<Token>::None"),
            Word::value("yydebug", "yy.debug"),
            Word::command("yyerrok", "yy.quiet = 0"),
            Word::command("yyclearin", "yy.token = None"),
            Word::command("YYRECOVERING", "(yy.quiet > 0)"),
            Word::command("YYABORT", "return yy_parser::finish(Err(ParseError::Aborted))"),
            Word::command("YYNOMEM", stop("TooDeep")),
            Word::command("YYERROR", format!("{{ yy.errors += 1; {} }}", stop("Raised"))),
        ];
        let names = self
            .parser
            .semantics
            .error_hook
            .iter()
            .map(|hook| hook.name.as_str())
            .chain(["yyerror"]);
        let rest = format!(")).yy_at(&yy.lexer); {} }}", self.report("yy"));
        words
            .extend(names.map(|name| {
                Word::call(name, "{ let yy_error = SyntaxError::new(&(", rest.clone())
            }));
        words.retain(|word| self.params.iter().all(|param| param.name != word.name));
        words
    }

    /// The expression for one `$` or `@`.
    fn place(&self, head: SymbolId, action: &Action, used: &Use) -> String {
        let length = action.frame.len();
        match (used.place, used.ty) {
            (Place::Result, _) => if used.location { "yyloc" } else { "yyval" }.to_owned(),
            (Place::Body(at), _) if used.location => {
                format!("yy.locations[yy_end - {}]", length - at)
            }
            (Place::Below(distance), _) if used.location => {
                format!("yy.locations[yy_end.saturating_sub({})]", length + distance + 1)
            }
            (Place::Body(at), _) => format!("yy{}", at + 1),
            (Place::Below(_), None) => "()".to_owned(),
            (Place::Below(distance), Some(ty)) => {
                format!("(*{})", self.plan.argument(head, (distance, ty)))
            }
        }
    }
}

/// Whether `name` stands where only a pattern or a field can: after `let` or `for`, between the
/// bars of a closure, before `=>`, or alone among the fields of a struct.
fn binds(code: &Snippet, name: &str) -> bool {
    let is_pattern = |at: usize| {
        let statement = (0..at)
            .rev()
            .map(|at| code.text(at))
            .take_while(|text| !matches!(*text, ";" | "=" | "in" | "{" | "}"));
        let after = (at + 1..code.len()).find(|&at| !code.closes(at)).unwrap_or(at);
        statement.into_iter().any(|text| matches!(text, "let" | "for"))
            || (code.before(at) == "|" && matches!(code.text(at + 1), "|" | "," | ":"))
            || (code.before(at) == "," && code.is(at + 1, "|"))
            || (code.joined(after, "=>") && matches!(code.before(at), "(" | "," | "{" | "}"))
            || code.is_shorthand(at)
    };
    (0..code.len()).any(|at| code.is(at, name) && is_pattern(at))
}
