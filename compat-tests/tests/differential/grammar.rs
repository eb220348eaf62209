//! Random grammars, written with Rust or C actions, and inputs for them.

use fastrand::Rng;

use crate::{one_in, pick};

/// The members of the `%union`. In Rust the last is on the heap and moves.
const TAGS: [&str; 3] = ["small", "large", "boxed"];

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    Rust,
    C,
}

#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Token(usize),
    Nonterminal(usize),
    Error,
    MidRule,
}

struct Rule {
    head: usize,
    body: Vec<Symbol>,
    prec: Option<usize>,
}

pub struct Grammar {
    /// Decides the actions, so that they are the same in both languages.
    seed: u64,
    /// The name and number of each token.
    tokens: Vec<(String, i32)>,
    nonterminals: usize,
    rules: Vec<Rule>,
    precedence: Vec<(&'static str, Vec<usize>)>,
    /// For each token and then each nonterminal; none if all values are integers.
    tags: Option<Vec<Option<&'static str>>>,
    locations: bool,
    /// `%define`s that change the tables.
    defines: String,
    /// Whether actions log `yynerrs`, which bison can count twice under lookahead correction.
    pub shows_count: bool,
}

impl Grammar {
    pub fn new(random: &mut Rng) -> Grammar {
        let (characters, named) = (random.i32(2..6), random.i32(0..4));
        let tokens: Vec<(String, i32)> = (0..characters)
            .map(|at| (format!("'{}'", char::from(b'a' + at as u8)), 97 + at))
            .chain((0..named).map(|at| (format!("T{at}"), 258 + at)))
            .collect();
        let nonterminals = random.usize(2..8);
        let tag = |random: &mut Rng| (!one_in(random, 3)).then(|| *pick(random, &TAGS));
        let tags = (!one_in(random, 3))
            .then(|| (0..tokens.len() + nonterminals).map(|_| tag(random)).collect());
        let mut ranked: Vec<usize> = (0..tokens.len()).filter(|_| !one_in(random, 3)).collect();
        random.shuffle(&mut ranked);
        let precedence = (ranked.chunks(random.usize(1..3)))
            .map(|level| {
                let kinds = ["%left", "%left", "%right", "%nonassoc", "%precedence"];
                (*pick(random, &kinds), level.to_vec())
            })
            .collect();
        let defines = match random.u8(..10) {
            0 => "%define lr.default-reduction consistent\n",
            1 => "%define lr.default-reduction accepting\n",
            _ => "",
        };
        let mut grammar = Grammar {
            seed: random.u64(..),
            tokens,
            nonterminals,
            rules: Vec::new(),
            precedence,
            tags,
            locations: one_in(random, 4),
            defines: defines.to_owned(),
            shows_count: true,
        };
        grammar.add_rules(random);
        grammar
    }

    /// The start symbol shifts a token first, so that `$0` always exists.
    fn add_rules(&mut self, random: &mut Rng) {
        let body = vec![Symbol::Token(0), Symbol::Nonterminal(1)];
        self.rules.push(Rule { head: 0, body, prec: None });
        let recovers = !one_in(random, 4);
        for head in 1..self.nonterminals {
            for alternative in 0..random.usize(1..6) {
                let body = self.body(random, head, alternative == 0, recovers);
                let prec = one_in(random, 8).then(|| random.usize(..self.tokens.len()));
                self.rules.push(Rule { head, body, prec });
            }
        }
        if random.bool() {
            random.shuffle(&mut self.rules[1..]);
        }
    }

    /// The shapes that real grammars have, and some that they do not. A first alternative mentions
    /// only later nonterminals, so that derivations can end.
    fn body(&self, random: &mut Rng, head: usize, first: bool, recovers: bool) -> Vec<Symbol> {
        let token = |random: &mut Rng| Symbol::Token(random.usize(..self.tokens.len()));
        let later = |random: &mut Rng| match head + 1 < self.nonterminals {
            true => Symbol::Nonterminal(random.usize(head + 1..self.nonterminals)),
            false => token(random),
        };
        let any = |random: &mut Rng| match random.u8(..5) {
            0..3 => token(random),
            _ if first => later(random),
            _ => Symbol::Nonterminal(random.usize(1..self.nonterminals)),
        };
        let own = Symbol::Nonterminal(head);
        let mut body = match random.u8(..if first { 7 } else { 16 }) {
            0 => vec![],
            1 | 2 => vec![later(random)],
            3 => vec![token(random)],
            7 | 8 => vec![own, token(random), own],
            9 => vec![own, later(random)],
            10 => vec![token(random), own, token(random)],
            11 if recovers => vec![Symbol::Error, token(random)],
            12 if recovers => vec![any(random), Symbol::Error],
            13 if recovers => vec![Symbol::Error],
            _ => (0..random.usize(1..5)).map(|_| any(random)).collect(),
        };
        if !body.is_empty() && one_in(random, 6) {
            body.insert(random.usize(..body.len()), Symbol::MidRule);
        }
        body
    }

    fn name(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(token) => self.tokens[token].0.clone(),
            Symbol::Nonterminal(number) => format!("n{number}"),
            Symbol::Error => "error".to_owned(),
            Symbol::MidRule => unreachable!("a mid-rule action has no name"),
        }
    }

    /// The empty tag is the one type of a grammar without a `%union`.
    fn tag(&self, symbol: Symbol) -> Option<&'static str> {
        match (&self.tags, symbol) {
            (None, _) => Some(""),
            (Some(tags), Symbol::Token(token)) => tags[token],
            (Some(tags), Symbol::Nonterminal(number)) => tags[self.tokens.len() + number],
            (Some(_), Symbol::Error) => None,
            (Some(_), Symbol::MidRule) => Some("large"),
        }
    }

    /// Every symbol's declaration, and then the rules.
    fn text(&self, mut action: impl FnMut(&Rule, usize) -> String) -> String {
        let mut text = self.defines.clone();
        let tokens = (0..self.tokens.len()).map(|token| ("%token", Symbol::Token(token)));
        let others = (0..self.nonterminals).rev().map(|at| ("%type", Symbol::Nonterminal(at)));
        for (directive, symbol) in tokens.chain(others) {
            match self.tag(symbol).filter(|tag| !tag.is_empty()) {
                Some(tag) => text += &format!("{directive} <{tag}> {}\n", self.name(symbol)),
                None if directive == "%token" => text += &format!("%token {}\n", self.name(symbol)),
                None => {}
            }
        }
        for (kind, level) in &self.precedence {
            let names: Vec<&str> = level.iter().map(|&token| &*self.tokens[token].0).collect();
            text += &format!("{kind} {}\n", names.join(" "));
        }
        text += "%%\n";
        for rule in &self.rules {
            text += &format!("n{}:", rule.head);
            for (at, &symbol) in rule.body.iter().enumerate() {
                let is_action = symbol == Symbol::MidRule;
                text += " ";
                text += &if is_action { action(rule, at) } else { self.name(symbol) };
            }
            text.extend(rule.prec.map(|token| format!(" %prec {}", self.tokens[token].0)));
            text += &format!(" {} ;\n", action(rule, rule.body.len()));
        }
        text
    }

    /// Without any code.
    pub fn bare(&self) -> String {
        self.text(|rule, at| if at < rule.body.len() { "{ }" } else { "" }.to_owned())
    }

    /// With actions that log their arguments, and a function that parses one input. The helpers
    /// that it calls are in `support/`.
    pub fn program(&self, language: Language) -> String {
        let (mut random, mut number) = (Rng::with_seed(self.seed), 0);
        let rules = self.text(|rule, at| {
            number += 1;
            self.action(&mut random, language, rule, at, number)
        });
        let carried = |tag: &&str| {
            (0..self.tokens.len()).any(|token| self.tag(Symbol::Token(token)) == Some(tag))
        };
        let places: Vec<String> = match self.tags {
            Some(_) => TAGS.into_iter().filter(carried).map(|tag| format!(".{tag}")).collect(),
            None => vec![String::new()],
        };
        let typed = |union: &'static str| if self.tags.is_some() { union } else { "" };
        let locations = if self.locations { "%locations" } else { "" };
        if language == Language::Rust {
            let union = typed("%union { small: i32, large: i64, boxed: crate::Boxed }");
            let sets: String =
                places.iter().map(|at| format!("(*yylval){at} = value.into(); ")).collect();
            format!(
                "{union} {locations}\n%parse-param {{ run: &crate::Run }}\n\
                 %define parse.max-depth 4000\n{rules}%%\n\
                 parser!(|yylval, value| {{ {sets} }});\n\
                 fn yyerror(error: &SyntaxError) {{ report(error) }}\n"
            )
        } else {
            let union = typed("%union { int small, large, boxed; }");
            let sets: String = places.iter().map(|at| format!("yylval{at} = value; ")).collect();
            format!(
                "%{{\n#include \"run.h\"\n%}}\n{union} %locations\n%define parse.error custom\n\
                 {rules}%%\nPARSER({sets})\n"
            )
        }
    }

    /// The action after `at` symbols of `rule`; perhaps none.
    fn action(
        &self,
        random: &mut Rng,
        language: Language,
        rule: &Rule,
        at: usize,
        number: usize,
    ) -> String {
        let is_mid_rule = at < rule.body.len();
        let head = if is_mid_rule { Symbol::MidRule } else { Symbol::Nonterminal(rule.head) };
        let passes_first =
            rule.body.first().is_some_and(|&first| self.tag(first) == self.tag(head));
        let must_assign = self.tag(head).is_some() && (is_mid_rule || !passes_first);
        if !is_mid_rule && !must_assign && random.bool() {
            return String::new();
        }
        let mut arguments: Vec<String> = (0..at)
            .filter(|&at| self.tag(rule.body[at]).is_some() && !one_in(random, 4))
            .map(|at| format!("${}", at + 1))
            .collect();
        if self.tags.is_none() && rule.head > 0 && one_in(random, 4) {
            arguments.push("$0".to_owned());
        }
        if self.locations {
            arguments.extend(["@$.first_line".to_owned(), "@$.last_line".to_owned()]);
            arguments.extend((at > 0).then(|| format!("@{}.first_line", random.usize(1..=at))));
        }
        if one_in(random, 6) {
            arguments.extend(self.shows_count.then(|| "yynerrs".to_owned()));
            arguments.push("YYRECOVERING()".to_owned());
        }
        let assigns = must_assign || (self.tag(head).is_some() && !one_in(random, 4));
        let odds = if rule.body.contains(&Symbol::Error) { 6 } else { 40 };
        let control = match random.u8(..odds) {
            0 | 1 => "yyerrok;",
            2 => "yyclearin;",
            3 => "yyerrok; yyclearin;",
            // bison gives the `error` token a stale location after YYERROR.
            4 | 6 | 7 if !self.locations => "YYERROR;",
            8 if rule.head == 0 || self.tags.is_none() => "YYACCEPT;",
            9 => "YYABORT;",
            _ => "",
        };
        let is_rust = language == Language::Rust;
        let mut code = if is_rust {
            let list: String = arguments.iter().map(|text| format!("&{text}, ")).collect();
            format!("let value = run.act({number}, &[{list}]);")
        } else {
            let list: String = arguments.iter().map(|text| format!("{text}, ")).collect();
            format!("int value = act({number}, (int[]){{ {list}-1 }});")
        };
        if assigns {
            code += if is_rust { " $$ = value.into();" } else { " $$ = value;" };
        }
        let (run, open, close) = if is_rust { ("run.", "", "") } else { ("", "(", ")") };
        code += &format!(" if {open}{run}is_spent(){close} {{ YYABORT; }}");
        if !control.is_empty() {
            code += &format!(" if {open}{run}steers(value){close} {{ {control} }}");
        }
        let tag = if is_mid_rule && self.tags.is_some() { "<large>" } else { "" };
        format!("{tag}{{ {} }}", if is_rust { code.replace("value", "_value") } else { code })
    }

    /// Token numbers: a sentence, or one with some mistakes.
    pub fn input(&self, random: &mut Rng) -> Vec<i32> {
        let (mut input, mut pending) = (Vec::new(), vec![Symbol::Nonterminal(0)]);
        let mut expansions = random.usize(..40);
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Token(token) => input.push(self.tokens[token].1),
                Symbol::Error => input.push(pick(random, &self.tokens).1),
                Symbol::MidRule => {}
                Symbol::Nonterminal(head) => {
                    expansions = expansions.saturating_sub(1);
                    let ends = |rule: &Rule| {
                        let recurses =
                            |&symbol| matches!(symbol, Symbol::Nonterminal(n) if n <= head);
                        !rule.body.iter().any(recurses)
                    };
                    let fits = |rule: &&Rule| rule.head == head && (expansions > 0 || ends(rule));
                    let rules: Vec<&Rule> = self.rules.iter().filter(fits).collect();
                    pending.extend(pick(random, &rules).body.iter().rev());
                }
            }
        }
        for _ in 0..*pick(random, &[0, 0, 1, 1, 2, 5]) {
            let at = random.usize(1..=input.len());
            match random.u8(..12) {
                0..5 if at < input.len() => _ = input.remove(at),
                // A number that is no token's.
                5 => input.insert(at, 999),
                _ => input.insert(at, pick(random, &self.tokens).1),
            }
        }
        input
    }
}
