//! Random scanner specs, and inputs for them.
//!
//! The actions are Rust and C at once, but for `show`. Features are combined only where flex's
//! manual defines the outcome.

use fastrand::Rng;

use crate::pattern::{self, Pattern};
use crate::{one_in, pick};

const CONDITIONS: [&str; 3] = ["INITIAL", "SHARED", "APART"];

/// What the actions of one spec may do to the input.
#[derive(Clone, Copy, PartialEq)]
enum Trick {
    None,
    Reject,
    More,
    Less,
    InputAndUnput,
}

struct Rule {
    conditions: &'static str,
    at_line_start: bool,
    head: Pattern,
    /// Trailing context.
    tail: Option<Pattern>,
    at_line_end: bool,
    /// `#` stands for the call that shows the token, and `~` for what only flex needs.
    action: String,
}

pub struct Scanner {
    seed: u64,
    caseless: bool,
    counts_lines: bool,
    has_conditions: bool,
    trick: Trick,
    rules: Vec<Rule>,
}

impl Scanner {
    pub fn new(random: &mut Rng) -> Scanner {
        use Trick::{InputAndUnput, Less, More, None, Reject};
        let trick = *pick(random, &[None, None, None, None, Reject, More, Less, InputAndUnput]);
        let mut scanner = Scanner {
            seed: random.u64(..),
            caseless: one_in(random, 5),
            // flex counts the lines of a rejected match again.
            counts_lines: trick != Reject && random.bool(),
            has_conditions: one_in(random, 3),
            trick,
            rules: Vec::new(),
        };
        let is_language = random.bool();
        let mut patterns = if is_language { pattern::language(random) } else { Vec::new() };
        for _ in 0..if is_language { random.usize(..2) } else { random.usize(2..9) } {
            let depth = random.u32(..4);
            patterns.insert(random.usize(..=patterns.len()), Pattern::random(random, depth));
        }
        if random.bool() {
            patterns.push(Pattern::Class(".|\\n", b"?\n"));
        }
        let odds = if random.bool() { u32::MAX } else { patterns.len().max(4) as u32 };
        scanner.rules = patterns.into_iter().map(|head| scanner.rule(random, head, odds)).collect();
        scanner
    }

    /// One rule in `odds` has an anchor, and as many have trailing context.
    fn rule(&self, random: &mut Rng, head: Pattern, odds: u32) -> Rule {
        let lists =
            ["", "", "", "<*>", "<*>", "<INITIAL>", "<SHARED>", "<APART>", "<APART,SHARED>"];
        let conditions = if self.has_conditions { *pick(random, &lists) } else { "" };
        let (at_line_start, at_line_end) = (one_in(random, odds), one_in(random, odds));
        let has_tail = !at_line_end && one_in(random, odds);
        // flex loops where the text before the context is empty, and cuts at the wrong place where
        // both parts vary in length and can overlap.
        let solid = |random: &mut Rng, head| Pattern::Series(vec![Pattern::fixed(random), head]);
        let (head, tail) = match random.u8(..3) {
            _ if matches!(head, Pattern::Class(".|\\n", _)) => {
                let action = self.action(random);
                let (at_line_start, at_line_end) = (false, false);
                return Rule { conditions, at_line_start, head, tail: None, at_line_end, action };
            }
            _ if at_line_end => (solid(random, head), None),
            _ if !has_tail => (head, None),
            0 => (solid(random, head), Some(Pattern::fixed(random))),
            1 => (Pattern::fixed(random), Some(head)),
            _ => (Pattern::run("[ab]", b"ab", 1), Some(Pattern::run("[c0]", b"c0", 1))),
        };
        Rule { conditions, at_line_start, head, tail, at_line_end, action: self.action(random) }
    }

    fn action(&self, random: &mut Rng) -> String {
        let code = match (random.u8(..12), self.trick) {
            (0 | 1, _) => return ";".to_owned(),
            (2, _) => "ECHO;",
            (3 | 4, _) => "# return 7;",
            (5 | 6, _) if self.has_conditions => {
                return format!("{{ # BEGIN({}); }}", pick(random, &CONDITIONS));
            }
            (7..10, Trick::Reject) => "# REJECT;",
            (7 | 8, Trick::More) => "# yymore();",
            (7..10, Trick::Less) => "# yyless((yyleng + 1) / 2); ~ #",
            (7, Trick::InputAndUnput) => "# if (yyleng > 2) { unput('a'); unput('\\n'); }",
            (8, Trick::InputAndUnput) => "# if (input() == 97) { unput('b'); }",
            (9, Trick::InputAndUnput) => "# while (input() > 32) { }",
            _ => "#",
        };
        format!("{{ {code} }}")
    }

    /// Up to the second `%%`. `show` writes the statement that shows a rule's token.
    fn text(&self, show: impl Fn(usize, &str) -> String, for_flex: &str) -> String {
        let (mut random, mut definitions) = (Rng::with_seed(self.seed), Vec::new());
        let line = if self.counts_lines { "yylineno" } else { "0" };
        let mut rules = String::new();
        for (number, rule) in self.rules.iter().enumerate() {
            rules.extend([rule.conditions, if rule.at_line_start { "^" } else { "" }]);
            rules += &rule.head.write(&mut random, &mut definitions);
            if let Some(tail) = &rule.tail {
                rules += &format!("/({})", tail.write(&mut random, &mut definitions));
            }
            let action = rule.action.replace('#', &show(number, line)).replace('~', for_flex);
            rules += &format!("{} {action}\n", if rule.at_line_end { "$" } else { "" });
        }
        let mut text = "%option noyywrap\n".to_owned();
        text += if self.caseless { "%option caseless\n" } else { "" };
        text += if self.counts_lines { "%option yylineno\n" } else { "" };
        if self.has_conditions {
            text += "%s SHARED\n%x APART\n";
            rules += "<APART><<EOF>> return 8;\n";
        }
        text.extend(definitions.iter().enumerate().map(|(at, text)| format!("D{at} {text}\n")));
        format!("{text}%%\n{rules}%%\n")
    }

    pub fn in_rust(&self) -> String {
        self.text(|rule, line| format!("crate::show({rule}, &yytext, {line});"), "")
    }

    pub fn in_c(&self) -> String {
        // After `yyless`, flex takes `^` from the text that was given back.
        let set_bol = "yy_set_bol(yytext[yyleng - 1] == '\\n');";
        let rules = self.text(|rule, line| format!("show({rule}, {line});"), set_bol);
        format!("%{{\nstatic void show(int, int);\n%}}\n{rules}{}", include_str!("support/scan.c"))
    }

    /// About `length` bytes: matches of the rules, whole, cut short or with a byte changed.
    pub fn input(&self, random: &mut Rng, length: usize) -> Vec<u8> {
        let mut input = Vec::new();
        while input.len() < length {
            let (rule, mut text) = (pick(random, &self.rules), Vec::new());
            text.extend(rule.at_line_start.then_some(b'\n'));
            [&rule.head]
                .into_iter()
                .chain(&rule.tail)
                .for_each(|part| part.sample(random, &mut text));
            text.extend(rule.at_line_end.then_some(b'\n'));
            let at = random.usize(..=text.len());
            match random.u8(..16) {
                0 => text.truncate(at),
                1 => text.insert(at, random.u8(..)),
                2 if at < text.len() => text[at] ^= 1 << random.u8(..8),
                3 | 4 if self.caseless => pattern::flip_cases(random, &mut text),
                5..12 => text.push(*pick(random, b"    \n\n;\0")),
                _ => {}
            }
            input.extend(text);
        }
        // flex loses the text that `yymore` kept when it meets a NUL.
        input.retain(|&byte| byte != 0 || self.trick != Trick::More);
        input
    }
}
