//! Writes `lex_yy.rs`: the spec's own code, `yylex`, and a private module with the run-time code.

mod actions;
mod borrows;
mod direct;
mod plain;
mod tables;
mod yylex;

use rustc_hash::FxHashSet;
use shared::output::{Generated, Writer};
use shared::{Diagnostic, Diagnostics, IdVec, Lint, Sources, Span, emit, names, runtime};
use syntax::code::summary::Role;
use syntax::code::words::Classic;
use syntax::code::{self, Param, Snippet, Summary};

use crate::analysis::Analysis;
use crate::automaton::StateId;
use crate::code::Code;
use crate::link::Grammar;
use crate::optimise;
use crate::read::{RuleId, Spec};
use crate::runtime::matcher::Split;

pub fn generate(
    sources: &Sources,
    analysis: &Analysis,
    grammar: Option<&Grammar>,
    diagnostics: &mut Diagnostics,
) -> Option<Generated> {
    let spec = analysis.rules.spec;
    diagnostics.take(analysis.code.evidence.refuse_c(sources))?;
    diagnostics.extend(spec.options.not_generated.iter().cloned());
    let scanner = Scanner::new(sources, analysis, grammar, diagnostics);
    let direct = optimise::direct(analysis, &scanner.skipped());
    let plain = plain::find(&scanner, analysis, direct.as_ref());

    let mut out = Writer::new(sources, !spec.options.no_line_marks);
    out.header("rlex", spec.file);
    spec.prologue.iter().for_each(|code| out.items(code.body));
    scanner.names(&mut out);
    out.qualifies = true;
    yylex::emit(&mut out, &scanner, direct.is_some(), &plain, diagnostics);
    out.qualifies = false;
    spec.epilogue.iter().for_each(|&code| out.items(code));

    out.line("\n#[allow(dead_code, unused_imports, unreachable_pub, clippy::all, clippy::pedantic)]\nmod yy_scanner {");
    for file in crate::runtime::FILES.into_iter().chain([runtime::TEXT]) {
        out.block(&runtime::select(file, &scanner.features));
    }
    match grammar {
        // Where the parser is in another module, this is the line that rustc quotes first.
        Some(_) => out.line(
            "\nuse super::YYLTYPE as Location; // Not found? Name the parser's module: %grammar \"calc.y\" y_tab",
        ),
        None if scanner.has("lines") => out.block(&runtime::select(runtime::LOCATION, &[])),
        None => {}
    }
    out.line("\nconst COUNTS_LINES: bool = false;\nconst KEEPS_LOCATION: bool = true;\n");
    tables::emit(&mut out, &analysis.automaton);
    if let Some(direct) = &direct {
        let is_ever_careful = ["memo", "yymore", "fails"].into_iter().any(|name| scanner.has(name));
        direct::emit(&mut out, direct, &scanner.skipped(), &plain, is_ever_careful);
        out.block(&runtime::select(crate::runtime::VECTOR, &[]));
    }
    out.line("}");
    (!diagnostics.has_errors()).then(|| out.finish())
}

/// What the parts of the emitter must know of a spec.
struct Scanner<'a> {
    sources: &'a Sources,
    spec: &'a Spec,
    grammar: Option<&'a Grammar>,
    code: &'a Code,
    params: &'a [Param],
    items: Vec<Snippet<'a>>,
    /// The names that the spec's code binds, and its parameters.
    variables: FxHashSet<&'a str>,
    /// The names that it calls.
    callees: FxHashSet<&'a str>,
    /// The parts of the run-time code that this spec needs.
    features: Vec<&'static str>,
    /// An expression that calls the spec's `yywrap`, and is true if the input is over.
    wrap_call: Option<String>,
    /// The state in which the default rule has matched, and nothing more can.
    unmatched: Option<StateId>,
}

impl<'a> Scanner<'a> {
    fn new(
        sources: &'a Sources,
        analysis: &'a Analysis<'a>,
        grammar: Option<&'a Grammar>,
        diagnostics: &mut Diagnostics,
    ) -> Scanner<'a> {
        let spec = analysis.rules.spec;
        let (code, params) = (&analysis.code, &analysis.code.params[..]);
        diagnostics.extend(faulty_params(sources, spec));
        let bound = code.all().flat_map(|code| &code.bound).map(|&name| &sources[name]);
        let variables = bound.chain(params.iter().map(|param| param.name.as_str())).collect();
        let names = code.all().flat_map(|code| &code.names).filter(|name| name.word.is_none());
        let called = names.filter(|name| matches!(name.role, Role::Called(_)));
        let callees = called.map(|name| &sources[name.span]).collect();
        let items: Vec<Snippet> = spec.items().map(|span| Snippet::rust(sources, span)).collect();
        let wrap_call = wrap_call(spec, &items, params, diagnostics);
        for code in spec.stray.iter().filter(|code| !Snippet::rust(sources, code.body).is_blank()) {
            let error = Diagnostic::error("code between rules would never run").at(code.span);
            diagnostics.push(error.help("items go before the first `%%`; code before the first rule runs on each call of `yylex`"));
        }
        let features = features(sources, analysis, grammar);
        let dfa = &analysis.automaton.dfa;
        let is_final = |state: StateId| dfa.row(state).iter().all(|&next| next == StateId::DEAD);
        let unmatched = dfa
            .states()
            .find(|&state| dfa.accepts[state] == [spec.default_rule()] && is_final(state));
        Scanner {
            sources,
            spec,
            grammar,
            code,
            params,
            items,
            variables,
            callees,
            features,
            wrap_call,
            unmatched,
        }
    }

    fn has(&self, feature: &str) -> bool {
        self.features.contains(&feature)
    }

    fn defines(&self, function: &str) -> bool {
        self.items.iter().any(|code| code.function(function).is_some())
    }

    /// Whether `name` may be something of the spec's own.
    fn may_declare(&self, name: &str) -> bool {
        self.variables.contains(name) || self.items.iter().any(|code| code.mentions(name))
    }

    /// A constant would turn `let name = ...` into a pattern, and hide `None` or a constructor.
    fn can_be_constant(&self, name: &str) -> bool {
        let is_taken = matches!(name, "None" | "Some" | "Ok" | "Err") || name.starts_with("yy");
        let is_own = self.variables.contains(name) || self.callees.contains(name);
        !is_taken && !is_own && names::identifier(name) == name
    }

    fn end_token(&self) -> &'static str {
        if self.grammar.is_some() { "Token::YYEOF" } else { "0" }
    }

    /// Whether every match must be seen one by one, whatever its action is.
    fn is_watched(&self) -> bool {
        self.spec.user_action.is_some() || self.has("debug") || self.has("reject")
    }

    /// Each action, after the rules that share it.
    fn actions(&self) -> Vec<(Vec<RuleId>, &'a Summary)> {
        let (rules, actions) = (&self.spec.rules, &self.code.actions);
        let ids: Vec<RuleId> = rules.ids().collect();
        ids.chunk_by(|&a, &b| rules[a].action == rules[b].action)
            .map(|ids| (ids.to_vec(), &actions[rules[ids[0]].action]))
            .collect()
    }

    /// The rules for which nothing at all is done.
    fn skipped(&self) -> IdVec<RuleId, bool> {
        let is_watched = self.is_watched();
        self.spec
            .rules
            .iter()
            .map(|rule| !is_watched && self.code.actions[rule.action].is_blank)
            .chain([false])
            .collect()
    }

    /// Brings the grammar's items, the tokens and the start conditions into scope.
    fn names(&self, out: &mut Writer) {
        out.line("\n#[allow(unused_imports)]\npub use self::yy_scanner::{Lexeme as YYLexeme, Scanner, Text as YYText};");
        if self.grammar.is_none() && self.has("lines") {
            out.line("#[allow(unused_imports)]\npub use self::yy_scanner::Location as YYLTYPE;");
        }
        if let Some((grammar, link)) = self.grammar.zip(self.spec.grammar.as_ref()) {
            let owns_parser = self.items.iter().any(|code| code.declares_module("y_tab"));
            let named = link.module.as_ref().map(|module| module.text.as_str());
            let module = match named.or(owns_parser.then_some("y_tab")) {
                None => "super".to_owned(),
                Some(path) => match path.split("::").next().unwrap_or_default() {
                    "" | "crate" | "super" | "self" => path.to_owned(),
                    first if self.items.iter().any(|code| code.declares_module(first)) => {
                        format!("self::{path}")
                    }
                    _ => format!("super::{path}"),
                },
            };
            out.line("#[allow(unused_imports, clippy::wildcard_imports)]");
            out.line_for(link.path.span, &format!("use {{self::yy_tokens::*, {module}::*}};"));
            out.line(
                "\n#[allow(dead_code, non_upper_case_globals, unreachable_pub)]\nmod yy_tokens {",
            );
            for token in &grammar.tokens {
                if let Some(name) = token.name.as_deref().filter(|name| {
                    name.starts_with(char::is_uppercase) && self.can_be_constant(name)
                }) {
                    emit!(out, "pub const {name}: super::Token = super::Token::{};", token.variant);
                }
            }
            out.line("}");
        }
        out.line("");
        for (id, condition) in self
            .spec
            .conditions
            .enumerate()
            .filter(|(_, condition)| self.can_be_constant(&condition.name))
        {
            emit!(
                out,
                "/// A start condition.\n#[allow(dead_code, non_upper_case_globals)]\npub const {}: i32 = {id};",
                condition.name
            );
        }
    }
}

fn faulty_params(sources: &Sources, spec: &Spec) -> Vec<Diagnostic> {
    let fault = |&body: &Span| match spec.grammar {
        None => code::params(sources, body).err(),
        Some(_) => Some(
            Diagnostic::error("a scanner with a `%grammar` takes its parameters from there")
                .at(body)
                .help("move this to the grammar, as `%param` or `%lex-param`"),
        ),
    };
    spec.params.iter().filter_map(fault).collect()
}

/// `yywrap` may take the scanner, and after it the parameters.
fn wrap_call(
    spec: &Spec,
    items: &[Snippet],
    params: &[Param],
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let mut names = spec
        .options
        .prefix
        .as_deref()
        .into_iter()
        .chain(["yy"])
        .map(|prefix| format!("{prefix}wrap"));
    let (function, name) =
        names.find_map(|name| Some((items.iter().find_map(|code| code.function(&name))?, name)))?;
    if spec.options.no_wrap {
        diagnostics.push(
            Diagnostic::warning(Lint::Other, "with `%option noyywrap`, this is never called")
                .at(function.name),
        );
        return None;
    }
    let arguments: Vec<&str> = ["yyscanner"]
        .into_iter()
        .chain(params.iter().map(|param| param.name.as_str()))
        .take(function.params.len())
        .collect();
    Some(format!("i32::from({name}({})) != 0", arguments.join(", ")))
}

/// The names of the `// if` regions to keep in the run-time code.
fn features(
    sources: &Sources,
    Analysis { code, rules, automaton }: &Analysis,
    grammar: Option<&Grammar>,
) -> Vec<&'static str> {
    let options = &rules.spec.options;
    let uses = |classic: Classic| code.spells(classic);
    let adds_to_line = |code: &Summary| {
        let adds =
            |role| matches!(role, Role::Assigned { operator, .. } if &sources[operator] == "+=");
        code.uses(Classic::Line).any(|name| adds(name.role))
    };
    let counts = options.yylineno.or(options.lex_compat.then_some(true));
    let manual = counts.map_or_else(|| code.statements().any(adds_to_line), |counts| !counts);
    let reject = rules.rejects.contains(&true);
    let still = rules.rejects.ids().any(|rule| rules.pattern(rule).can_stand_still());
    let asks_for_lines = counts == Some(true)
        || [Classic::Line, Classic::SetLine, Classic::Location].into_iter().any(uses);
    let prints = code.all().any(|code| code.prints)
        || uses(Classic::Out)
        || options.main
        || grammar.is_some_and(|grammar| grammar.prints);
    let features = [
        ("alone", grammar.is_none()),
        ("lines", grammar.is_some() || asks_for_lines),
        ("manual", manual && (grammar.is_some() || asks_for_lines)),
        ("yylloc", uses(Classic::Location)),
        ("yymore", options.yymore || uses(Classic::More)),
        ("reject", reject),
        ("still", still),
        ("choices", reject || still),
        ("varies", automaton.splits.iter().any(|split| matches!(split, Split::Both(_)))),
        ("memo", automaton.backs_up_far()),
        ("debug", options.debug),
        // Not a region: an error, or a change of input, must be noticed before the next token.
        ("fails", options.no_default || [Classic::Input, Classic::PopState].into_iter().any(uses)),
        ("flush", prints),
    ];
    features.into_iter().filter(|&(_, on)| on).map(|(name, _)| name).collect()
}
