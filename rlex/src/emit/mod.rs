//! Writes `lex_yy.rs`.
//!
//! Needs a spec that was read without errors, and its analysis. The file is in the order in which
//! people need it: the spec's prologue, the entry points, the rules with their actions, the spec's
//! epilogue, and then what only rustc has to read. It holds no item that nothing can reach, so it
//! allows no `dead_code`.

mod actions;
mod borrows;
mod direct;
mod held;
mod interface;
mod library;
mod module;
mod names;
mod plain;
mod tables;
mod yylex;

use rustc_hash::{FxHashMap, FxHashSet};
use shared::output::{Generated, Template, Writer};
use shared::{Diagnostic, Diagnostics, IdVec, Lint, Sources, Span, paste};
use syntax::code::noise::Quiet;
use syntax::code::summary::Role;
use syntax::code::words::Classic;
use syntax::code::{self, Param, Snippet, Summary};

use crate::analysis::Analysis;
use crate::automaton::StateId;
use crate::code::Code;
use crate::link::Grammar;
use crate::optimise;
use crate::read::{RuleId, Spec};
use crate::runtime::Features;
use crate::runtime::automaton::Split;
use direct::Matcher;
use interface::Interface;
use plain::Plain;
use yylex::Rules;

const METHODS: Template<Features> = Template::new(
    "
    #lints
    impl<#lifetime> Scanner<#lifetime> {
        #constructors
        #from_text // if !generic
    }
    // if generic

    #lints
    impl<#lifetime> YYTextScanner<#lifetime> {
        #from_text
    }
    // end

    #lints
    impl#generics #scanner {
        #entry_points

        #rules
    }",
);

/// Actions are written with the habits of C, such as `if (x)`, or `break` after `return`.
const HABITS: &str = "unreachable_code, unused_braces, unused_parens, redundant_semicolons";

const GLUE: Template<Features> = Template::new(
    "
    /// What an action returns, as a token.
    #[allow(clippy::inline_always)]
    #[inline(always)]
    // if grammar
    fn yy_token<T: ::std::convert::Into<Token>>(yy_found: T) -> Token {
        yy_found.into()
    }
    // else
    fn yy_token<T: ::std::convert::Into<yy_scanner::Number>>(yy_found: T) -> i32 {
        yy_found.into().0
    }
    // end

    /// These count as used, whichever of them the program calls.
    #[used]
    static YY_SCANNER_USED: () = {
        let _ = (#roots);
        let _: [YYTextScanner<'static>; 0];
        let _ = (yy_token::<u8>, YYText::as_bytes, YY_TOKENS); // if grammar
        // if !grammar
        let _ = (yy_token::<u8>, YYText::as_bytes);
        let _ = YYLTYPE::to; // if lines
        // end
    };",
);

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
    diagnostics.extend(scanner.unsupported());
    let direct = optimise::direct(analysis, &scanner.skipped());
    let plain = plain::find(&scanner, analysis, direct.as_ref());

    let is_ever_careful = scanner.features.memo || scanner.features.yymore || scanner.may_fail();
    let matcher = direct.as_ref().map(|plan| Matcher::new(&scanner, plan, &plain, is_ever_careful));
    let groups = yylex::groups(&scanner, &plain);
    let features = Features {
        groups: !groups.is_empty(),
        symbols: grammar.is_some() && plain.iter().any(Option::<Plain>::is_some),
        ..matcher.as_ref().map_or(scanner.features, |matcher| matcher.needs(scanner.features))
    };

    let mut out = Writer::new(sources, !spec.options.no_line_marks);
    let items =
        spec.items().chain(grammar.iter().flat_map(|grammar| grammar.items.iter().copied()));
    items.for_each(|items| out.heed_forbidden(items));
    out.nostd = features.nostd;
    out.header("rlex", spec.file);
    spec.prologue.iter().for_each(|code| out.items(code.body));
    names::imports(&mut out, &scanner, &features);

    let interface = Interface::of(&scanner);
    let own = [
        Some("unreachable_pub"),
        features.params.then_some("private_interfaces"),
        interface.is_generic().then_some("dead_code"),
        Some(HABITS),
    ];
    out.blank();
    let (generics, own_type) = interface.header(if features.params && !features.borrows {
        "'_"
    } else {
        scanner.lifetime()
    });
    paste!(&mut out, METHODS, &features, lifetime = scanner.lifetime(), generics = generics, scanner = own_type;
        constructors => interface.constructors(&mut out, &features),
        from_text => interface.of_text(&mut out),
        lints => out.allow(&lints(own.into_iter().flatten())),
        entry_points => interface.entry_points(&mut out, &features),
        rules => Rules { scanner: &scanner, features: &features, plain: &plain, groups: &groups, diagnostics }.emit(&mut out),
    );
    spec.epilogue.iter().for_each(|&code| out.items(code));
    interface.main(&mut out, &features);

    names::tokens(&mut out, &scanner);
    interface.lexer(&mut out, &features);
    actions::items(&mut out, &scanner);
    let conditions = scanner.named_conditions().map(|(_, condition)| condition.name.clone());
    let roots: Vec<String> = interface.roots().into_iter().chain(conditions).collect();
    out.blank();
    paste!(&mut out, GLUE, &features, roots = roots.join(", "));
    module::emit(&mut out, &analysis.automaton, matcher.as_ref(), &features);
    out.facade();
    (!diagnostics.has_errors()).then(|| out.finish())
}

/// `own`, and the groups of clippy's lints. Those are about style, and grow with each release.
fn lints<'a>(own: impl IntoIterator<Item = &'a str>) -> String {
    let groups = ["clippy::all", "clippy::pedantic", "clippy::nursery"];
    own.into_iter().chain(groups).collect::<Vec<_>>().join(", ")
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
    /// The parts of the run-time code that this spec needs, direct code aside.
    features: Features,
    /// Whether the default rule can match.
    has_default: bool,
    /// An expression that calls the spec's `yywrap`, and is true if the input is over.
    wrap_call: Option<String>,
    /// The state in which the default rule has matched, and nothing more can.
    unmatched: Option<StateId>,
    /// If it holds output back, the actions that may add to that, by their code.
    quiet: FxHashMap<Span, Quiet>,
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
        let dfa = &analysis.automaton.dfa;
        let is_final = |state: StateId| dfa.row(state).iter().all(|&next| next == StateId::DEAD);
        let unmatched = dfa
            .states()
            .find(|&state| dfa.accepts[state] == [spec.default_rule()] && is_final(state));
        let has_default = dfa.accepts.iter().any(|rules| rules.contains(&spec.default_rule()));
        let mut features = features(sources, analysis, grammar);
        library::decide(sources, analysis, grammar, wrap_call.as_deref(), &mut features);
        let echoes = has_default && !spec.options.no_default;
        features.wraps = wrap_call.is_some() && code.spells(Classic::Input);
        features.jams = has_default && !echoes;
        features.stretches = echoes && unmatched.is_some() && !is_watched(spec, &features);
        // flex never counts these newlines. Only a scanner with `REJECT` follows it in that.
        features.uncounted = echoes && spec.options.yylineno == Some(true) && features.reject;
        let mut scanner = Scanner {
            sources,
            spec,
            grammar,
            code,
            params,
            items,
            variables,
            callees,
            features,
            has_default,
            wrap_call,
            unmatched,
            quiet: FxHashMap::default(),
        };
        if let Some(quiet) = held::plan(&scanner) {
            scanner.features.puts = grammar.is_some_and(|grammar| grammar.actions_print)
                || quiet.values().any(|action| !action.prints.is_empty());
            (scanner.features.holds, scanner.quiet) = (true, quiet);
        }
        scanner
    }

    fn defines(&self, function: &str) -> bool {
        self.items.iter().any(|code| code.function(function).is_some())
    }

    /// Whether `name` may be something of the spec's own.
    fn may_declare(&self, name: &str) -> bool {
        self.variables.contains(name) || self.items.iter().any(|code| code.mentions(name))
    }

    /// Whether an error can arise between two reads, and must be noticed before the next token.
    fn may_fail(&self) -> bool {
        let spells = |classic: Classic| self.code.spells(classic);
        self.spec.options.no_default || spells(Classic::Input) || spells(Classic::PopState)
    }

    fn token_type(&self) -> &'static str {
        if self.grammar.is_some() { "Token" } else { "i32" }
    }

    fn end_token(&self) -> &'static str {
        if self.grammar.is_some() { "Token::YYEOF" } else { "0" }
    }

    fn is_watched(&self) -> bool {
        is_watched(self.spec, &self.features)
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
}

/// Whether every match must be seen one by one, whatever its action is.
fn is_watched(spec: &Spec, features: &Features) -> bool {
    spec.user_action.is_some() || features.debug || features.reject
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

/// What follows from the spec's options, code and patterns. The rest depends on the form of the code.
fn features(
    sources: &Sources,
    Analysis { code, rules, automaton }: &Analysis,
    grammar: Option<&Grammar>,
) -> Features {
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
    let lines = grammar.is_some() || asks_for_lines;
    let has_split = |test: fn(&Split) -> bool| automaton.splits.iter().any(test);
    Features {
        grammar: grammar.is_some(),
        params: !code.params.is_empty(),
        lines,
        manual: manual && lines,
        yylloc: uses(Classic::Location),
        yymore: options.yymore || uses(Classic::More),
        reject,
        still,
        anchored: rules.spec.rules.iter().any(|rule| rule.pattern.at_line_start),
        context: has_split(|split| *split != Split::Tail(0)),
        head: has_split(|split| matches!(split, Split::Head(_))),
        varies: has_split(|split| matches!(split, Split::Both(_))),
        memo: automaton.backs_up_far(),
        debug: options.debug,
        ends: rules.spec.end_rules.iter().any(|rule| !rule.conditions.is_empty()),
        flush: prints,
        plain: true,
        ..Features::default()
    }
}
