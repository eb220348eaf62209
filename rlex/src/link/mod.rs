//! `%grammar`: what a scanner knows of its grammar, and whether the two agree.

mod library;
mod tokens;
mod values;

pub use tokens::missing;

use rustc_hash::FxHashMap;
use shared::{Diagnostic, Diagnostics, Lint, Sources, Span};
use syntax::code::words::Tool;
use syntax::code::{Language, Scope, Snippet, Summary};
use syntax::yacc;
use syntax::yacc::symbols::Symbols;
use syntax::yacc::vocabulary::{self, ErrorHook, Params, TokenInfo};

use crate::analysis::Analysis;
use crate::read::Spec;

pub struct Grammar {
    pub tokens: Vec<TokenInfo>,
    pub params: Params,
    pub error_hook: Option<ErrorHook>,
    /// Whether its code may leave a prompt in the buffer of standard output.
    pub prints: bool,
    /// Whether its actions do.
    pub actions_print: bool,
    /// The types of `yylval` and of its fields, as [`syntax::code::noise`] takes them.
    pub value_types: Vec<(String, String)>,
    pub library: library::Library,
    /// The names that its items declare.
    pub scope: Scope,
    /// Its prologues and epilogue, which the scanner can see.
    pub items: Vec<Span>,
    returns_in_macro: bool,
    /// Where a declaration can be added.
    declarations_end: Option<usize>,
    by_name: FxHashMap<String, usize>,
    /// By token number, where each value that the grammar reads is to be put.
    wanted: FxHashMap<i32, values::Place>,
}

impl Grammar {
    /// Reports the grammar's errors, and leaves its warnings to ryacc.
    pub fn read(sources: &Sources, file: Span, diagnostics: &mut Diagnostics) -> Option<Grammar> {
        let mut found = Diagnostics::new();
        let spec = yacc::read(sources, file, &mut found);
        let grammar = (!found.has_errors()).then(|| {
            let symbols = Symbols::of(&spec, &mut found);
            let tokens = vocabulary::tokens(&spec, &symbols);
            let params = Params::of(sources, &spec, &mut found);
            let prefix = spec.define("api.prefix").flatten().map(|prefix| prefix.text.as_str());
            let error_hook = ErrorHook::of(sources, &spec, prefix, &params);
            let names = (tokens.iter().enumerate())
                .flat_map(|(at, token)| token.spellings().map(move |name| (name, at)));
            let scope = Scope::new(sources, (Tool::Yacc, Language::Rust), spec.items(), &[]);
            let code =
                Vec::from_iter(spec.code().map(|code| Summary::of_items(sources, code, &scope)));
            Grammar {
                prints: code.iter().any(|code| code.prints),
                actions_print: (code.iter())
                    .any(|code| code.prints && spec.items().all(|items| items != code.code)),
                value_types: values::types(sources, &spec, &symbols, &tokens),
                returns_in_macro: code.iter().any(|code| code.returns_in_macro),
                declarations_end: spec.declare("").map(|edit| edit.span.start),
                by_name: names.collect(),
                wanted: values::wanted(sources, (&spec, &scope), &symbols, &tokens),
                library: library::Library::of(sources, &spec, &symbols, &tokens),
                scope,
                tokens,
                params,
                error_hook,
                items: spec.items().collect(),
            }
        });
        let is_sound = !found.has_errors();
        diagnostics.extend(found.into_iter().filter(Diagnostic::is_error));
        grammar.filter(|_| is_sound)
    }

    /// The token that `name` means. It may be any of its spellings.
    pub fn token(&self, name: &str) -> Option<&TokenInfo> {
        self.by_name.get(name).map(|&at| &self.tokens[at])
    }

    /// Whether `name` may be a token or an item of the grammar's.
    pub fn may_declare(&self, sources: &Sources, name: &str) -> bool {
        self.token(name).is_some()
            || self.items.iter().any(|&span| Snippet::rust(sources, span).mentions(name))
    }

    /// Warns where the scanner and the grammar do not fit together.
    pub fn check(&self, sources: &Sources, analysis: &Analysis) -> Vec<Diagnostic> {
        let mut warnings = self.check_tokens(sources, analysis);
        warnings.extend(self.check_values(sources, &analysis.code));
        warnings.extend(self.misplaced_hooks(sources, analysis.rules.spec));
        warnings
    }

    /// C's linker finds `yyerror` and `yywrap` in either spec. Here each belongs in one.
    fn misplaced_hooks(&self, sources: &Sources, spec: &Spec) -> impl Iterator<Item = Diagnostic> {
        let (scanner, grammar): (Vec<Span>, _) = (spec.items().collect(), &self.items);
        let find = |items: &[Span], name: &str| {
            items.iter().find_map(|&span| Some(Snippet::rust(sources, span).function(name)?.name))
        };
        let warning = |span: Span, caller: &str, home: &str| {
            let message = format!("the {caller} does not call this `{}`", &sources[span]);
            Diagnostic::warning(Lint::Other, message)
                .at(span)
                .help(format!("move it to the {home}"))
        };
        let error = find(&scanner, "yyerror").filter(|_| self.error_hook.is_none());
        let wrap = find(grammar, "yywrap").filter(|_| find(&scanner, "yywrap").is_none());
        let error = error.map(|span| warning(span, "parser", ".y file"));
        error.into_iter().chain(wrap.map(|span| warning(span, "scanner", ".l file")))
    }
}
