//! Writes `yyparse` as a recursive-descent parser, for `%define parse.method descent`.
//!
//! Each nonterminal is a function inside `yyparse` that returns its value. `$n` is a local
//! variable, and `$0` an argument. The grammar has passed [`grammar::topdown::diagnose`].

mod actions;
mod functions;
mod plan;

use shared::output::Writer;
use shared::{Diagnostics, Id, emit, runtime};
use syntax::code::{Param, Signature, Snippet, one_line};
use syntax::yacc::SymbolKey;
use syntax::yacc::vocabulary::ErrorHook;

use super::values::DEFAULT;
use super::{Parser, interface, yyparse};
use grammar::model::SymbolId;
use grammar::read::options::Messages;
use grammar::sets::TokenSet;
use plan::Plan;

struct Emitter<'a, 'w, 's> {
    out: &'w mut Writer<'s>,
    parser: &'a Parser<'a>,
    plan: &'a Plan,
    diagnostics: &'w mut Diagnostics,
    /// The parameters of `yyparse`, as the functions hand them on.
    params: Vec<Param>,
    /// The type that the functions fail with.
    stop: String,
}

pub fn emit(out: &mut Writer, parser: &Parser, diagnostics: &mut Diagnostics) {
    let plan = &Plan::of(parser);
    let types = &parser.semantics.types;
    let start = types.of_symbol[parser.grammar.start()].map_or("()", |ty| &types.all[ty].text);
    let (params, stop) = (parser.semantics.params.all(), format!("yy_parser::Stop<{start}>"));
    let mut emitter = Emitter { out, parser, plan, diagnostics, params, stop };
    emitter.helpers();
    emitter.out.line("\n#[allow(unused_mut, unused_variables, non_snake_case)]");
    yyparse::signature(emitter.out, parser);
    emitter.token_macro();
    emitter.start();
    for head in parser.grammar.nonterminals().filter(|&head| !parser.grammar.is_mid_rule(head)) {
        emitter.function(head);
    }
    out.line("}");
    yyparse::alias(out, parser);
}

/// The private module with the run-time code.
pub fn runtime(out: &mut Writer, parser: &Parser) {
    let features = [("recovery", parser.has_error_rules()), ("locations", parser.values.locations)];
    let features: Vec<&str> =
        features.into_iter().filter(|&(_, on)| on).map(|(name, _)| name).collect();
    let files =
        [grammar::runtime::files::ERRORS, runtime::LOCATION, grammar::runtime::files::DESCENT];
    out.line("\n#[allow(dead_code, unused_imports, unreachable_pub, clippy::all, clippy::pedantic)]\nmod yy_parser {\nuse super::Token;");
    for file in files.into_iter().chain(parser.has_text().then_some(runtime::TEXT)) {
        out.block(&runtime::select(file, &features));
    }
    out.line("");
    interface::token_tables(out, parser);
    out.line("}");
}

impl Emitter<'_, '_, '_> {
    /// Whether the functions take a parameter as a `&mut` to it, so that a change to it lasts. One
    /// that is a `&mut` already is handed on as it is.
    fn is_lent(&self, param: &Param) -> bool {
        let ty = Snippet::rust(self.parser.sources, param.ty);
        !(ty.is(0, "&") && (ty.is(1, "mut") || ty.is(2, "mut")))
    }

    /// `, name: Type` for each, as the functions take them.
    fn declared(&self, params: &[Param]) -> String {
        let declare = |param: &Param| {
            let lent = if self.is_lent(param) { "&mut " } else { "" };
            format!(", {}: {lent}{}", param.name, one_line(self.parser.sources, param.ty))
        };
        params.iter().map(declare).collect()
    }

    /// `, name` for each.
    fn handed(params: &[Param]) -> String {
        params.iter().map(|param| format!(", {}", param.name)).collect()
    }

    /// The arguments of `peek`.
    fn for_scanner(&self) -> String {
        Signature::of(self.parser.sources, &self.parser.semantics.params.scanner()).arguments
    }

    /// Statements that give the lent ones among `params` the types that the spec declares.
    fn copied(&self, params: &[Param]) -> String {
        params
            .iter()
            .filter(|param| self.is_lent(param))
            .map(|param| format!("let {0} = *{0}; ", param.name))
            .collect()
    }

    /// Statements that report the `SyntaxError` in `yy_error`, and keep it as the last one.
    fn report(&self, state: &str) -> String {
        let hook = self.parser.semantics.error_hook.as_ref();
        let copies = self.copied(hook.map_or(&[], |hook| &hook.params));
        format!(
            "{copies}{}; {state}.last_error = Some(yy_error);",
            ErrorHook::call(hook, "yy_error")
        )
    }

    /// The literal that a token without a name is written as.
    fn literal(&self, token: SymbolId) -> Option<String> {
        match &self.parser.semantics.tokens[token.index()].key {
            SymbolKey::Byte(byte) if byte.is_ascii() => Some(format!("{:?}", char::from(*byte))),
            SymbolKey::Char(c) => Some(format!("{c:?}")),
            SymbolKey::Alias(text) => Some(format!("{text:?}")),
            SymbolKey::Byte(_) | SymbolKey::Name(_) => None,
        }
    }

    fn variant(&self, token: SymbolId) -> String {
        format!("Token::{}", self.parser.semantics.tokens[token.index()].variant)
    }

    /// As an expression or a pattern.
    fn token(&self, token: SymbolId) -> String {
        self.literal(token)
            .map_or_else(|| self.variant(token), |literal| format!("yy_token!({literal})"))
    }

    fn tokens(&self, tokens: &TokenSet) -> String {
        let real = tokens.iter().filter(|&token| token != SymbolId::ERROR);
        format!("&[{}]", real.map(|token| self.token(token)).collect::<Vec<_>>().join(", "))
    }

    fn token_macro(&mut self) {
        let arm =
            |token| Some(format!("({}) => {{ {} }};", self.literal(token)?, self.variant(token)));
        let arms: Vec<String> = self.parser.grammar.terminals().filter_map(arm).collect();
        if !arms.is_empty() {
            emit!(self.out, "macro_rules! yy_token {{\n{}\n}}\n", arms.join("\n"));
        }
    }

    /// The methods that call the scanner and `yyerror`, and so depend on the parameters.
    fn helpers(&mut self) {
        let (sources, scanner) = (self.parser.sources, self.parser.semantics.params.scanner());
        let Signature { generics, arguments, .. } = Signature::of(sources, &scanner);
        let lifetimes = |params: &[Param]| Signature::of(sources, params).lifetimes;
        let (lifetimes, all_lifetimes) = (lifetimes(&scanner), lifetimes(&self.params));
        let (declared, all, copies) =
            (self.declared(&scanner), self.declared(&self.params), self.copied(&scanner));
        let located = if self.parser.values.locations {
            "self.locations.push(self.lexer.location());\n"
        } else {
            ""
        };
        let (report, detailed) =
            (self.report("self"), self.parser.options.messages != Messages::Simple);
        emit!(
            self.out,
            "
            #[allow(dead_code, unused_variables, private_interfaces, clippy::all, clippy::pedantic)]
            impl<YYLexer: Lexer> yy_parser::Descent<YYLexer, YYSTYPE> {{
                /// The lookahead, which is read only when it is needed.
                #[inline]
                fn peek{generics}(&mut self{declared}) -> Token {{
                    if let Some(yy_token) = self.token {{
                        return yy_token;
                    }}
                    {copies}*self.token.insert(Lexer::yylex(&mut self.lexer, &mut self.yylval, {arguments}))
                }}

                /// Matches the one token in `yy_wanted`.
                #[inline]
                fn expect<{lifetimes}YYValue>(&mut self, yy_wanted: &'static [Token; 1]{declared}) -> ::std::result::Result<(), yy_parser::Stop<YYValue>> {{
                    if self.peek({arguments}) != yy_wanted[0] {{
                        return self.unexpected(yy_wanted);
                    }}
                    {located}self.advance();
                    Ok(())
                }}

                /// Tells `yyerror` why a function has stopped. Fails if there is no recovering from that.
                #[cold]
                fn report<{all_lifetimes}YYValue>(&mut self, yy_stop: yy_parser::Stop<YYValue>{all}) -> ::std::result::Result<(), yy_parser::Stop<YYValue>> {{
                    let yy_failure = self.lexer.take_error();
                    let (yy_error, yy_outcome) = self.diagnose(yy_stop, yy_failure, {detailed});
                    if let Some(yy_error) = yy_error {{
                        let yy_error = yy_error.yy_at(&self.lexer);
                        {report}
                    }}
                    yy_outcome
                }}
            }}"
        );
    }

    /// The body of `yyparse` proper.
    fn start(&mut self) {
        let Emitter { parser, plan, .. } = *self;
        let (options, start) = (parser.options, parser.grammar.start());
        emit!(
            self.out,
            "let yy = &mut yy_parser::Descent::<YYLexer, YYSTYPE>::new(yylexer, {}, {:?});",
            options.max_depth,
            options.max_stack
        );
        for param in
            self.params.iter().filter(|param| self.is_lent(param)).cloned().collect::<Vec<_>>()
        {
            emit!(self.out, "let {0} = &mut {0};", param.name);
        }
        emit!(self.out, "let yy_outcome = (|| -> ::std::result::Result<_, {}> {{", self.stop);
        parser.semantics.initial.iter().for_each(|action| self.initial_action(action));
        self.out.lines_if(plan.tracks_context, "yy.before(&[Token::YYEOF], false);");
        let beneath: String =
            plan.inherited[start].iter().map(|_| format!(", &mut {DEFAULT}")).collect();
        let (all, scanner) =
            (Self::handed(&self.params), Self::handed(&parser.semantics.params.scanner()));
        emit!(
            self.out,
            "let yy_value = {}(yy{all}{beneath})?;
                yy.expect(&[Token::YYEOF]{scanner})?;
                Ok(yy_value)
            }})();
            return match yy_outcome {{
                Ok(yy_value) => yy.lexer.take_error().map_or(Ok(yy_value), |yy_error| Err(ParseError::Io(yy_error))),
                Err(yy_stop) => match yy.report(yy_stop{all}) {{
                    Err(yy_parser::Stop::Return(yy_result)) => *yy_result,
                    _ => Err(yy.failure()),
                }},
            }};",
            plan.names[start]
        );
    }
}
