//! Writes `yyparse` as a recursive-descent parser, for `%define parse.method descent`.
//!
//! Each nonterminal is a function inside `yyparse` that returns its value. `$n` is a local
//! variable, and `$0` an argument. The grammar has passed [`grammar::topdown::diagnose`].

mod actions;
mod functions;
mod lists;
mod plan;

use shared::output::{Template, Writer};
use shared::{Diagnostics, Id, emit, paste};
use syntax::code::{Param, Signature, Snippet, one_line};
use syntax::yacc::SymbolKey;

use super::context::handed;
use super::values::DEFAULT;
use super::{Context, entries, interface, results};
use grammar::model::SymbolId;
use grammar::runtime::files::Features;
use grammar::sets::TokenSet;
use plan::Plan;

const START: Template<Features> = Template::new(include_str!("../templates/descent.rs.in"));
const METHODS: Template<()> = Template::new(include_str!("../templates/descent_methods.rs.in"));

struct Emitter<'a, 'w, 's> {
    out: &'w mut Writer<'s>,
    cx: &'a Context<'a>,
    plan: &'a Plan,
    diagnostics: &'w mut Diagnostics,
    /// The parameters of `yyparse`, as the functions hand them on.
    params: Vec<Param>,
    /// The type that the functions fail with.
    stop: String,
    /// The paths before `Ok` and before `Some`. These functions are there to be read, so they have
    /// none unless the spec may hide the prelude.
    result: &'static str,
    option: &'static str,
}

pub fn emit(out: &mut Writer, cx: &Context, diagnostics: &mut Diagnostics) {
    let plan = &Plan::of(cx);
    let start = entries::result_type(cx);
    let (params, stop) = (cx.semantics.params.all(), format!("yy::Stop<{start}>"));
    let hides = cx.yacc.spec.items().any(|it| Snippet::rust(cx.sources, it).may_hide_prelude());
    let (result, option) =
        if hides { ("::std::result::Result::", "::std::option::Option::") } else { ("", "") };
    let mut emitter = Emitter { out, cx, plan, diagnostics, params, stop, result, option };
    entries::open(emitter.out, cx);
    emitter.start();
    for head in cx.grammar.nonterminals().filter(|&head| !cx.grammar.is_mid_rule(head)) {
        emitter.function(head);
    }
    entries::close(emitter.out, cx);
    emitter.methods();
}

impl Emitter<'_, '_, '_> {
    /// Whether the functions take a parameter as a `&mut` to it, so that a change to it lasts. One
    /// that is a `&mut` already is handed on as it is.
    fn is_lent(&self, param: &Param) -> bool {
        let ty = Snippet::rust(self.cx.sources, param.ty);
        !(ty.is(0, "&") && (ty.is(1, "mut") || ty.is(2, "mut")))
    }

    /// `, name: Type` for each, as the functions take them.
    fn declared(&self, params: &[Param]) -> String {
        let declare = |param: &Param| {
            let lent = if self.is_lent(param) { "&mut " } else { "" };
            format!(", {}: {lent}{}", param.name, one_line(self.cx.sources, param.ty))
        };
        params.iter().map(declare).collect()
    }

    /// The arguments of `peek`.
    fn for_scanner(&self) -> String {
        Signature::of(self.cx.sources, &self.cx.semantics.params.scanner()).arguments
    }

    /// Statements that give the lent ones among `params` the types that the spec declares.
    fn copied(&self, params: &[Param]) -> String {
        params
            .iter()
            .filter(|param| self.is_lent(param))
            .map(|param| format!("let {0} = *{0}; ", param.name))
            .collect()
    }

    /// The parameters of `yyerror`.
    fn hook_params(&self) -> &[Param] {
        let hooks = self.cx.semantics.error_hook.iter().chain(&self.cx.semantics.syntax_hook);
        hooks.map(|hook| &hook.params[..]).max_by_key(|params| params.len()).unwrap_or_default()
    }

    /// A closure for the run-time code to call `yyerror` by.
    fn reporter(&self) -> String {
        format!("|yy, yy_error| yy.report(yy_error{})", handed(self.hook_params()))
    }

    /// The literal that a token without a name is written as.
    fn literal(&self, token: SymbolId) -> Option<String> {
        match &self.cx.semantics.tokens[token.index()].key {
            SymbolKey::Byte(byte) if byte.is_ascii() => Some(format!("{:?}", char::from(*byte))),
            SymbolKey::Char(c) => Some(format!("{c:?}")),
            SymbolKey::Alias(text) => Some(format!("{text:?}")),
            SymbolKey::Byte(_) | SymbolKey::Name(_) => None,
        }
    }

    fn variant(&self, token: SymbolId) -> String {
        format!("Token::{}", self.cx.semantics.tokens[token.index()].variant)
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
        let rules = &self.cx.grammar.rules;
        let arm =
            |token| Some(format!("({}) => {{ {} }};", self.literal(token)?, self.variant(token)));
        let is_used = |token: &SymbolId| rules.iter().any(|rule| rule.body.contains(token));
        let arms: Vec<String> =
            self.cx.grammar.terminals().filter(is_used).filter_map(arm).collect();
        if !arms.is_empty() {
            emit!(self.out, "macro_rules! yy_token {{\n{}\n}}\n", arms.join("\n"));
        }
    }

    /// The methods that call the scanner and `yyerror`, and so depend on the parameters.
    fn methods(&mut self) {
        let (cx, hooked) = (self.cx, self.hook_params().to_vec());
        let scanner = cx.semantics.params.scanner();
        let Signature { generics, lifetimes, arguments, .. } = cx.signature(&scanner);
        self.out.blank();
        paste!(self.out, METHODS, &(),
            outer = cx.generics(&[]),
            yystype = cx.lasting("YYSTYPE"),
            generics = generics,
            value = format!("{lifetimes}YYValue"),
            params = self.declared(&scanner),
            arguments = arguments,
            copied = self.copied(&scanner),
            handed = handed(&scanner),
            hook_generics = cx.signature(&hooked).generics,
            hook_params = self.declared(&hooked),
            hook_copied = self.copied(&hooked),
            hook = cx.report();
            attributes => interface::allow(self.out, cx, &self.params, ""),
        );
    }

    /// The body of `yyparse` proper.
    fn start(&mut self) {
        let Emitter { cx, plan, option, .. } = *self;
        results::macros(self.out, cx);
        self.token_macro();
        let lent = self.params.iter().filter(|param| self.is_lent(param));
        let lent: Vec<String> = lent.map(|it| format!("let {0} = &mut {0};", it.name)).collect();
        let call = |start: SymbolId| {
            let beneath = format!(", &mut {DEFAULT}").repeat(plan.inherited[start].len());
            Some(format!("{}(yy{}{beneath})?", plan.names[start], handed(&self.params)))
        };
        paste!(self.out, START, &cx.has,
            yystype = cx.lasting("YYSTYPE"),
            max_depth = cx.options.max_depth,
            max_stack = format!("{option}{:?}", cx.options.max_stack),
            lent = lent.join("\n"),
            stop = self.stop,
            start = entries::result(cx, call),
            handed = cx.scanner_arguments(),
            ok = format!("{}Ok", self.result),
            reporter = self.reporter();
            first => {
                self.out.lines_if(cx.has.entries, "yy.entry = yy_entry;");
                cx.semantics.initial.iter().for_each(|action| self.initial_action(action));
                self.out.lines_if(plan.tracks_context, "yy.before(&[Token::YYEOF], false);");
            },
        );
    }
}
