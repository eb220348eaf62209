//! Writes `yylex` with the actions in it, and the other ways to call it.

use shared::output::{Writer, pattern};
use shared::{Diagnostics, Id, IdVec, Span, emit, escape};
use syntax::code::summary::{Access, Role};
use syntax::code::words::Classic;
use syntax::code::{Signature, Summary};

use super::Scanner;
use super::actions;
use super::plain::Plain;
use crate::read::RuleId;

/// Lints that the shape of generated code would raise, whatever the actions are.
const ALLOW: &str = "#[allow(dead_code, unreachable_code, unused_braces, unused_labels, unused_parens, redundant_semicolons)]\n\
    #[allow(private_interfaces, clippy::all, clippy::pedantic)]";

pub fn emit(
    out: &mut Writer,
    scanner: &Scanner,
    has_direct: bool,
    plain: &IdVec<RuleId, Option<Plain>>,
    diagnostics: &mut Diagnostics,
) {
    let signature = Signature::of(scanner.sources, scanner.params);
    let (token, converter) = match scanner.grammar {
        Some(_) => ("Token", "Into<Token>>(yy_found: T) -> Token {\nyy_found.into()"),
        None => ("i32", "Into<yy_scanner::Number>>(yy_found: T) -> i32 {\nyy_found.into().0"),
    };
    emit!(
        out,
        "\n#[allow(dead_code, clippy::pedantic)]\n#[inline(always)]\nfn yy_token<T: ::std::convert::{converter}\n}}"
    );
    actions::items(out, scanner);
    let emitter = Emitter { scanner, plain, signature, token };
    emit!(out, "\n{ALLOW}\nimpl<'yy> Scanner<'yy> {{");
    emitter.entry_points(out);
    emitter.scan(out, diagnostics);
    next_rule(out, has_direct);
    out.line("}");
    emitter.lexer_trait(out);
    emitter.main(out);
}

/// Takes one token: by direct code if possible, and else by table.
fn next_rule(out: &mut Writer, has_direct: bool) {
    out.line("\n#[inline(always)]\nfn yy_next(&mut self, yy_first: &mut u8) -> usize {");
    if has_direct {
        out.line("let (yy_rule, yy_start, yy_end) = yy_scanner::direct(self, yy_first);");
        out.line("self.yy_input.start = yy_start;\nself.yy_input.next = yy_end;\nyy_rule");
    } else {
        out.line("let _ = yy_first;\nself.yy_match(&yy_scanner::Tables)");
    }
    out.line("}");
}

struct Emitter<'a> {
    scanner: &'a Scanner<'a>,
    plain: &'a IdVec<RuleId, Option<Plain<'a>>>,
    signature: Signature,
    /// What `yylex` returns.
    token: &'static str,
}

impl Emitter<'_> {
    /// `yylval` as a parameter and as an argument, where there is one.
    fn yylval(&self) -> (&'static str, &'static str) {
        if self.scanner.grammar.is_some() {
            (", yylval: &mut YYSTYPE", "yylval, ")
        } else {
            ("", "")
        }
    }

    fn entry_points(&self, out: &mut Writer) {
        let Signature { generics, params, arguments, .. } = &self.signature;
        let (token, (yylval, value)) = (self.token, self.yylval());
        let (conditions, end) = (self.scanner.spec.conditions.len(), self.scanner.end_token());
        let (failure, value_type) = if self.scanner.grammar.is_some() {
            ("Token::YYUNDEF", "YYSTYPE")
        } else {
            ("0", "()")
        };
        let fresh_value = if self.scanner.grammar.is_some() { "&mut yy_value, " } else { "" };
        emit!(
            out,
            "/// Scans `yy_reader` in constant memory. It needs no buffering of its own.
            pub fn new<R: ::std::io::Read + 'yy>(yy_reader: R) -> Self {{
                Scanner::yy_new(yy_scanner::Input::of_reader(yy_reader), {conditions})
            }}

            /// Scans `yy_bytes` without copying them.
            pub fn from_bytes(yy_bytes: &'yy [u8]) -> Self {{
                Scanner::yy_new(yy_scanner::Input::of_slice(yy_bytes), {conditions})
            }}

            /// The next token. As in flex, an I/O error ends the program with status 2.
            #[inline]
            pub fn yylex{generics}(&mut self{yylval}{params}) -> {token} {{
                self.try_yylex({value}{arguments}).unwrap_or_else(|yy_error| yy_scanner::fatal(&yy_error))
            }}

            /// The next token, or what stopped the scanner.
            #[inline]
            pub fn try_yylex{generics}(&mut self{yylval}{params}) -> ::std::io::Result<{token}> {{
                let yy_found = self.yy_scan(&mut None, {value}{arguments});
                if yy_found == {failure} {{ self.take_error().map_or(Ok(yy_found), ::std::result::Result::Err) }} else {{ Ok(yy_found) }}
            }}

            /// The next token with its value, text and span; `None` at the end.
            pub fn next_token{generics}(&mut self{params}) -> ::std::option::Option<::std::io::Result<YYLexeme<{token}, {value_type}>>> {{
                #[allow(unused_mut)]
                let mut yy_value: {value_type} = ::std::default::Default::default();
                match self.try_yylex({fresh_value}{arguments}) {{
                    Ok({end}) => None,
                    yy_found => Some(yy_found.map(|yy_found| YYLexeme::yy_new(self, yy_found, yy_value))),
                }}
            }}"
        );
        if self.scanner.params.is_empty() {
            out.line("\n/// The tokens up to the end of the input.");
            let item = format!("::std::io::Result<YYLexeme<{token}, {value_type}>>");
            emit!(
                out,
                "pub fn tokens(&mut self) -> impl ::std::iter::Iterator<Item = {item}> + use<'_, 'yy> {{"
            );
            out.line("::std::iter::from_fn(move || self.next_token())\n}");
        }
        if let Some(prefix) =
            self.scanner.spec.options.prefix.as_deref().filter(|&prefix| prefix != "yy")
        {
            emit!(
                out,
                "\n/// `yylex`\n#[allow(non_snake_case)]\npub fn {prefix}lex{generics}(&mut self{yylval}{params}) -> {token} {{\nself.yylex({value}{arguments})\n}}"
            );
        }
    }

    fn scan(&self, out: &mut Writer, diagnostics: &mut Diagnostics) {
        let spec = self.scanner.spec;
        let yylval = self.yylval().0.replace(", ", ", #[allow(unused_variables)] ");
        out.line("\n/// Where the token comes from a table, `yy_symbol` gets the parser's number for it.");
        emit!(
            out,
            "#[inline]\nfn yy_scan{}(&mut self, yy_symbol: &mut ::std::option::Option<usize>{yylval},",
            self.signature.generics
        );
        out.params(self.scanner.params.iter().map(|param| (&param.name, param.ty)));
        emit!(out, ") -> {} {{\nlet yyscanner = self;\nlet _ = &yy_symbol;", self.token);
        actions::statements(out, self.scanner);
        for entry in &self.scanner.code.entry {
            out.code("", entry.code, &actions::edits(self.scanner, entry, true, diagnostics), "");
        }
        // The second loop lets `break` end an action, as it does in lex.
        if self.scanner.has("reject") {
            out.line("let (mut yy_again, mut yy_rejects) = (None, yyscanner.yy_before_match(&yy_scanner::Tables));");
            out.line("'yy_scan: loop { loop {\nlet mut yy_first = 0;\nlet yy_rule = yy_again.take().unwrap_or_else(|| {");
            out.line("yy_rejects = yyscanner.yy_before_match(&yy_scanner::Tables);\nyyscanner.yy_next(&mut yy_first)\n});");
        } else {
            out.line("loop { loop {\nlet mut yy_first = 0;\nlet yy_rule = yyscanner.yy_next(&mut yy_first);");
        }
        self.before_action(out, diagnostics);
        out.line("match yy_rule {");
        for (rules, code) in self.scanner.actions() {
            let plain = self.plain[rules[0]];
            if matches!(plain, Some(Plain::Keyword(_))) {
                continue;
            }
            rules.iter().for_each(|&rule| emit!(out, "// {}", self.show(rule)));
            match plain {
                Some(_) => self.first_byte(out, &pattern(&rules), code.code),
                None => self.action(out, &pattern(&rules), code, false, diagnostics),
            }
        }
        self.keywords(out);
        emit!(out, "// Any other character.\n{} => {{", spec.default_rule());
        self.default_action(out);
        out.line("}");
        self.end_of_input(out, diagnostics);
        out.line("yy_scanner::STARVED => {}");
        emit!(
            out,
            "_ => return {},",
            if self.scanner.grammar.is_some() { "Token::YYUNDEF" } else { "0" }
        );
        out.line("}\n} }\n}");
    }

    fn show(&self, rule: RuleId) -> String {
        escape::comment(&self.scanner.sources[self.scanner.spec.rules[rule].span])
    }

    fn first_byte(&self, out: &mut Writer, pattern: &str, code: Span) {
        emit!(out, "{pattern} => {{");
        out.lines_if(
            self.scanner.grammar.is_some(),
            "*yy_symbol = Some(Token::yy_symbol_of_byte(yy_first));",
        );
        out.line_for(code, "return yy_token(yy_first);");
        out.line("}");
    }

    /// One arm for all keywords, since a jump to the arm of each would be hard to predict.
    fn keywords(&self, out: &mut Writer) {
        let spec = self.scanner.spec;
        let token = |rule: RuleId| match self.plain[rule] {
            Some(Plain::Keyword(token)) => Some(token),
            _ => None,
        };
        let rules: Vec<RuleId> = spec.rules.ids().filter(|&rule| token(rule).is_some()).collect();
        let (Some(first), Some(last)) = (rules.first(), rules.last()) else { return };
        let (rows, length) = (first.index()..=last.index(), last.index() - first.index() + 1);
        emit!(out, "// Keywords.\n{} => {{", pattern(&rules));
        emit!(out, "static YY_KEYWORDS: [(Token, u16); {length}] = [");
        for rule in rows.map(RuleId::new) {
            match token(rule) {
                Some(token) => out.line_for(
                    spec.actions[spec.rules[rule].action],
                    &format!("Token::{}.yy_paired(),", token.variant),
                ),
                None => out.line("Token::YYUNDEF.yy_paired(),"),
            }
        }
        emit!(out, "];\nlet yy_found = YY_KEYWORDS[yy_rule - {first}];");
        out.line("*yy_symbol = Some(usize::from(yy_found.1));\nreturn yy_found.0;\n}");
    }

    fn default_action(&self, out: &mut Writer) {
        let options = &self.scanner.spec.options;
        if options.no_default {
            return out.line("yyscanner.yy_jam();");
        }
        if let Some(state) = self.scanner.unmatched.filter(|_| !self.scanner.is_watched()) {
            emit!(out, "yyscanner.yy_take_unmatched(&yy_scanner::Tables, {state});");
        }
        // flex never counts these newlines. Only a scanner with `REJECT` follows it in that.
        let counts_as_flex = options.yylineno == Some(true) && self.scanner.has("reject");
        out.lines_if(counts_as_flex, "yyscanner.yy_uncount_lines();");
        out.line("yyscanner.echo();");
    }

    fn before_action(&self, out: &mut Writer, diagnostics: &mut Diagnostics) {
        let Scanner { spec, sources, code, .. } = *self.scanner;
        let keeps_location = |action: &Summary| {
            action
                .uses(Classic::Location)
                .any(|name| name.access != Access::Read && !matches!(name.role, Role::Receiver(_)))
        };
        if self.scanner.has("yylloc") && !code.user_action.as_ref().is_some_and(keeps_location) {
            out.line("yyscanner.yy_location = yyscanner.yy_input.location();");
        }
        if self.scanner.has("debug") {
            out.line("yyscanner.yy_trace(yy_rule, &[");
            out.list(spec.rules.iter().map(|rule| sources.line(rule.span.start)));
            out.line("]);");
        }
        if let Some(action) = &code.user_action {
            out.code(
                "if yy_rule < yy_scanner::END ",
                action.code,
                &actions::edits(self.scanner, action, false, diagnostics),
                "",
            );
        }
    }

    fn action(
        &self,
        out: &mut Writer,
        pattern: &str,
        action: &Summary,
        at_end: bool,
        diagnostics: &mut Diagnostics,
    ) {
        if action.is_blank {
            return emit!(out, "{pattern} => {{}}");
        }
        emit!(out, "{pattern} => {{");
        out.code("", action.code, &actions::edits(self.scanner, action, at_end, diagnostics), "");
        out.line("}");
    }

    /// An `<<EOF>>` action that neither returns nor changes anything would run for ever in flex.
    fn end_of_input(&self, out: &mut Writer, diagnostics: &mut Diagnostics) {
        let (spec, end) = (self.scanner.spec, self.scanner.end_token());
        out.line("yy_scanner::END => {");
        if let Some(wrap) = &self.scanner.wrap_call {
            emit!(out, "if !({wrap}) {{\ncontinue;\n}}");
        }
        out.line("let yy_before = yyscanner.yy_situation();");
        // A loop of one turn, so that `break` and `continue` both lead to the test after it.
        out.line("for _ in 0..1 {\nmatch yyscanner.yy_start() {");
        for rule in spec.end_rules.iter().filter(|rule| !rule.conditions.is_empty()) {
            let conditions: Vec<String> =
                rule.conditions.iter().map(|condition| condition.index().to_string()).collect();
            self.action(
                out,
                &conditions.join(" | "),
                &self.scanner.code.actions[rule.action],
                true,
                diagnostics,
            );
        }
        emit!(
            out,
            "_ => {{}}\n}}\n}}\nif yyscanner.yy_situation() == yy_before {{\nreturn {end};\n}}\n}}"
        );
    }

    fn lexer_trait(&self, out: &mut Writer) {
        let Signature { generics, params, arguments, .. } = &self.signature;
        for owner in ["Scanner<'_>", "&mut Scanner<'_>"]
            .into_iter()
            .filter(|_| self.scanner.grammar.is_some())
        {
            emit!(
                out,
                "\n{ALLOW}
                impl Lexer for {owner} {{
                    #[inline(always)]
                    fn yylex{generics}(&mut self, yylval: &mut YYSTYPE{params}) -> Token {{
                        self.yy_scan(&mut None, yylval, {arguments})
                    }}
                    #[inline(always)]
                    fn yy_symbol{generics}(&mut self, yylval: &mut YYSTYPE{params}) -> usize {{
                        let mut yy_symbol = None;
                        let yy_found = self.yy_scan(&mut yy_symbol, yylval, {arguments});
                        yy_symbol.unwrap_or_else(|| yy_found.yy_symbol())
                    }}
                    #[inline]
                    fn text(&self) -> &[u8] {{ Scanner::yytext(self).as_bytes() }}
                    fn lineno(&self) -> usize {{ Scanner::yylineno(self) }}
                    #[inline]
                    fn location(&self) -> YYLTYPE {{ Scanner::yylloc(self) }}
                    fn take_error(&mut self) -> ::std::option::Option<::std::io::Error> {{ Scanner::take_error(self) }}
                }}"
            );
        }
    }

    /// Parameters start as their defaults.
    fn main(&self, out: &mut Writer) {
        if !self.scanner.spec.options.main || self.scanner.defines("main") {
            return;
        }
        out.line("\n#[allow(dead_code)]\nfn main() {\nlet mut yyscanner = Scanner::new(::std::io::stdin());");
        if self.scanner.grammar.is_some() {
            out.line("let yylval = &mut ::std::default::Default::default();");
        }
        for param in self.scanner.params {
            let borrow = if self.scanner.sources[param.ty].starts_with('&') { "&mut " } else { "" };
            out.line_for(
                param.ty,
                &format!("let {} = {borrow}::std::default::Default::default();", param.name),
            );
        }
        emit!(
            out,
            "while yyscanner.yylex({}{}) != {} {{}}\n}}",
            self.yylval().1,
            self.signature.arguments,
            self.scanner.end_token()
        );
    }
}
