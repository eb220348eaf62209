//! Turns the code of an action into Rust: the classic words, `BEGIN` and `return`.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, Diagnostics, Span};
use syntax::code::words::{self, Word};
use syntax::code::{Edit, Snippet, returns};
use syntax::yacc::vocabulary::ErrorHook;

use super::Scanner;
use crate::borrows;

/// The methods of `Scanner` that an action calls as if they were functions.
const METHODS: [&str; 17] = [
    "unput",
    "yyless",
    "yymore",
    "yy_push_state",
    "yy_pop_state",
    "yy_top_state",
    "yyrestart",
    "yy_scan_bytes",
    "yy_scan_string",
    "yypush_buffer_state",
    "yypop_buffer_state",
    "yyset_out",
    "yyset_lineno",
    "yyset_debug",
    "yy_set_bol",
    "yy_at_bol",
    "input",
];

/// Names from flex's C interface that have no meaning here, with what to use instead.
const C_ONLY: [(&str, &str); 12] = [
    ("yyin", "`yyrestart(reader)` changes the input"),
    ("yyextra yyget_extra yyset_extra", "`%param { state: &mut State }` passes your own state"),
    (
        "yy_create_buffer YY_NEW_FILE yyset_in",
        "`yypush_buffer_state(reader)` and `yyrestart(reader)` take any `Read`",
    ),
    (
        "yy_switch_to_buffer",
        "`yypush_buffer_state(reader)` and `yypop_buffer_state()` switch inputs",
    ),
    ("yy_delete_buffer", "an input is freed when it is left"),
    ("yy_scan_buffer", "`yy_scan_bytes(slice)` scans without a copy"),
    ("YY_CURRENT_BUFFER", "`yypop_buffer_state()` tells whether there was an input to return to"),
    ("YY_FLUSH_BUFFER yy_flush_buffer", "`yyrestart(reader)` drops what has been read ahead"),
    ("YY_FATAL_ERROR yy_fatal_error", "report the problem, and `yyterminate()` or `panic!`"),
    ("yy_flex_debug", "`yyset_debug(on)` switches the trace of `%option debug`"),
    (
        "yyget_text yyget_leng yyget_lineno yyget_column",
        "use `yytext`, `yyleng`, `yylineno` and `yylloc.first_column`",
    ),
    ("YY_NULL YY_BREAK", "`yyterminate()` ends the input, and `break` the action"),
];

pub struct Rewriter<'a> {
    scanner: &'a Scanner<'a>,
    words: Vec<Word>,
}

impl<'a> Rewriter<'a> {
    pub fn new(scanner: &'a Scanner<'a>) -> Rewriter<'a> {
        let mut words = vec![
            Word::value("yytext", "yyscanner.yytext()"),
            Word::value("yyleng", "yyscanner.yyleng()"),
            Word::value("yylineno", "yyscanner.yylineno()"),
            Word::value("yylloc", "yyscanner.yy_location"),
            Word::value("yyout", "yyscanner.yyout()"),
            Word::value("YY_START", "yyscanner.yy_start()"),
            Word::value("YYSTATE", "yyscanner.yy_start()"),
            Word::command("YY_AT_BOL", "yyscanner.yy_at_bol()"),
            Word::command("ECHO", "yyscanner.echo()"),
            Word::command("yyterminate", format!("return {}", scanner.end_token())),
            Word::command(
                "REJECT",
                "{ yy_again = Some(yyscanner.yy_reject(&yy_scanner::Tables, yy_rule, &mut yy_rejects)); continue 'yy_scan; }",
            ),
        ];
        if let Some(wrap) = &scanner.wrap_call {
            let next = format!(
                "loop {{ match yyscanner.next_byte() {{ Some(yy_byte) => break yy_byte, None if {wrap} => break 0, None => {{}} }}"
            );
            words.push(Word::call("input", format!("({next} }}"), ")"));
        }
        words.extend(METHODS.map(|name| Word::call(name, format!("yyscanner.{name}("), ")")));
        if let Some(grammar) = scanner.grammar {
            words.push(Word::place("yylval", "yylval"));
            let report = ErrorHook::call(grammar.error_hook.as_ref(), "yy_error");
            let rest = format!(")).yy_at(&*yyscanner); {report}; }}");
            words.extend(
                (!scanner.defines("yyerror"))
                    .then(|| Word::call("yyerror", "{ let yy_error = SyntaxError::new(&(", rest)),
            );
        }
        // A parameter or a function of the spec's own is what its name means.
        words.retain(|word| {
            !scanner.params.iter().any(|param| param.name == word.name)
                && !scanner.defines(&word.name)
        });
        Rewriter { scanner, words }
    }

    /// `at_end` is for code that runs without a match, where there is nothing to reject.
    pub fn edits(&self, action: Span, at_end: bool, diagnostics: &mut Diagnostics) -> Vec<Edit> {
        let code = Snippet::rust(self.scanner.sources, action);
        let (mut opening, mut closing) = (Vec::new(), Vec::new());
        self.rewrite_returns(&code, &mut opening, &mut closing, diagnostics);
        let is_classic = |name: &str| self.words.iter().any(|word| word.name == name);
        if is_classic("yytext") && is_classic("yyout") {
            opening.splice(..0, borrows::edits(&code));
        }
        for at in (0..code.len()).filter(|&at| code.is_free_word(at)) {
            match code.text(at) {
                "BEGIN"
                    if !matches!(code.before(at), "return")
                        && !matches!(code.text(at + 1), ";" | "," | "}" | ")" | "") =>
                {
                    let grouped =
                        code.is(at + 1, "(") && code.skip(at + 1) == code.expression_end(at + 1);
                    let (from, to) = if grouped {
                        (at + 2, code.partner(at + 1))
                    } else {
                        (at + 1, code.expression_end(at + 1))
                    };
                    opening.push(Edit::replace(
                        Span::new(code.at(at).start, code.at(from).start),
                        "yyscanner.begin(",
                    ));
                    closing.extend((!grouped).then(|| Edit::insert(code.span(from, to).end, ")")));
                    self.name_conditions(&code, from, to, &mut opening, diagnostics);
                }
                "yy_push_state" if code.is(at + 1, "(") => self.name_conditions(
                    &code,
                    at + 2,
                    code.partner(at + 1),
                    &mut opening,
                    diagnostics,
                ),
                "yylineno" => {
                    let Some(operator) = code.assignment(at + 1) else { continue };
                    let value = at + 1 + operator.len();
                    let start = match operator.trim_end_matches('=') {
                        "" => "yyscanner.yyset_lineno((".to_owned(),
                        operator => {
                            format!("yyscanner.yyset_lineno(yyscanner.yylineno() {operator} (")
                        }
                    };
                    opening.push(Edit::replace(
                        Span::new(code.at(at).start, code.at(value).start),
                        start,
                    ));
                    closing
                        .push(Edit::insert(code.span(value, code.expression_end(value)).end, "))"));
                }
                word @ ("yytext" | "yyleng" | "yyout")
                    if is_classic(word) && code.assignment(at + 1).is_some() =>
                {
                    let help = match word {
                        "yyout" => "`yyset_out(writer)` changes the output",
                        _ => {
                            "`yyless(n)` shortens the token, and `let` makes a variable of your own"
                        }
                    };
                    let error = Diagnostic::error(format!("`{word}` cannot be assigned"));
                    diagnostics.push(error.at(code.at(at)).help(help));
                }
                word => {
                    diagnostics.extend(self.misuse(word, at_end).map(|error| error.at(code.at(at))))
                }
            }
        }
        let replaced: FxHashSet<usize> =
            opening.iter().flat_map(|edit| edit.span.range()).collect();
        let is_untouched =
            |edit: &Edit| !replaced.contains(&edit.span.start) || edit.span.is_empty();
        // Where edits meet, the outer ones open first and close last.
        opening.extend(words::rewrite(&code, &self.words).into_iter().filter(is_untouched));
        opening.extend(closing.into_iter().rev());
        opening
    }

    fn rewrite_returns(
        &self,
        code: &Snippet,
        opening: &mut Vec<Edit>,
        closing: &mut Vec<Edit>,
        diagnostics: &mut Diagnostics,
    ) {
        for statement in returns::find(code) {
            if code.expression_end(statement.at + 1) == statement.at + 1 {
                let error =
                    Diagnostic::error("this `return` needs a token").at(code.at(statement.at));
                diagnostics.push(
                    error.help("`yyterminate()` ends the input, and `continue` goes on scanning"),
                );
            }
            for (from, to) in statement.values {
                let span = code.span(from, to);
                if let Some(token) =
                    self.scanner.grammar.and_then(|grammar| grammar.token(&code.sources[span]))
                {
                    opening.push(Edit::replace(span, format!("Token::{}", token.variant)));
                } else {
                    opening.push(Edit::insert(span.start, "yy_token("));
                    closing.push(Edit::insert(span.end, ")"));
                }
            }
        }
    }

    /// A condition whose name cannot be a constant is still understood as an argument.
    fn name_conditions(
        &self,
        code: &Snippet,
        from: usize,
        to: usize,
        edits: &mut Vec<Edit>,
        diagnostics: &mut Diagnostics,
    ) {
        let conditions = &self.scanner.spec.conditions;
        let name = &code.sources[code.span(from, to)];
        match conditions.iter().position(|condition| condition.name == name) {
            Some(number) if !self.scanner.can_be_constant(name) => {
                edits.push(Edit::replace(code.span(from, to), number.to_string()))
            }
            None if to == from + 1
                && name.starts_with(char::is_uppercase)
                && name != "YY_START"
                && !self.scanner.may_declare(name) =>
            {
                let error =
                    Diagnostic::error(format!("the start condition `{name}` is not declared"))
                        .at(code.at(from));
                diagnostics.push(
                    error.suggest(name, conditions.iter().map(|condition| condition.name.as_str())),
                );
            }
            _ => {}
        }
    }

    fn misuse(&self, word: &str, at_end: bool) -> Option<Diagnostic> {
        let grammar = self.scanner.grammar;
        let error = match word {
            "REJECT" if at_end => Diagnostic::error("there is no match to `REJECT` here"),
            "yylval" if grammar.is_none() => Diagnostic::error("`yylval` needs a grammar")
                .help("name it before the first `%%`: `%grammar \"calc.y\"`"),
            "yyerror" => {
                let hidden = grammar?
                    .error_hook
                    .as_ref()?
                    .params
                    .iter()
                    .find(|param| !self.scanner.params.contains(param))?;
                Diagnostic::error(format!(
                    "`yyerror` takes `{}`, which the scanner is not given",
                    hidden.name
                ))
                .help("declare it with `%param`")
            }
            _ => {
                let (_, instead) =
                    C_ONLY.iter().find(|(names, _)| names.split(' ').any(|name| name == word))?;
                let Scanner { sources, spec, .. } = self.scanner;
                let defines = |code: Snippet| {
                    let is_item = |at| matches!(code.before(at), "!" | "fn" | "const" | "static");
                    (0..code.len()).any(|at| code.is(at, word) && is_item(at))
                };
                if grammar.is_some_and(|grammar| grammar.may_declare(sources, word))
                    || spec.conditions.iter().any(|condition| condition.name == word)
                    || spec.entry.iter().any(|code| defines(Snippet::rust(sources, code.body)))
                {
                    return None;
                }
                Diagnostic::error(format!("`{word}` is not supported")).help(instead)
            }
        };
        (word == "REJECT" || !self.scanner.may_declare(word)).then_some(error)
    }
}
