//! Random scanner specs, and inputs for them.
//!
//! Features are combined only where flex's manual defines the outcome. Where we differ from flex on
//! purpose, the twin for flex spells our meaning out: see [`Scanner::in_c`].

use fastrand::Rng;

use crate::grammar::Language;
use crate::pattern::{self, Alphabet, BEYOND_ASCII, Pattern, Speller};
use crate::{one_in, pick};

const CONDITIONS: [&str; 3] = ["INITIAL", "SHARED", "APART"];
/// The condition with an `<<EOF>>` rule, and what that returns.
pub const OWN_END: (i32, i32) = (2, 8);
/// What a rule returns where there is no grammar.
pub const TOKEN: i32 = 7;

/// What the actions of one spec may do to the input.
#[derive(Clone, Copy, PartialEq)]
enum Trick {
    None,
    Reject,
    More,
    Less,
    InputAndUnput,
}

/// A statement of an action.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    /// Prints the rule's number, the line and the text.
    Show,
    Echo,
    Return,
    Begin(i32),
    Reject,
    More,
    /// Keeps the first half of the text.
    Less,
    /// After a text of over two bytes, puts `a` and a newline back.
    Unput,
    /// Takes a byte, and puts `b` back for an `a`.
    Swap,
    /// Takes bytes up to a blank or a control character.
    Skip,
    /// A statement for `support/tokens.y`.
    Give(&'static str),
}

struct Rule {
    conditions: &'static str,
    at_line_start: bool,
    head: Pattern,
    /// Trailing context.
    tail: Option<Pattern>,
    at_line_end: bool,
    /// None is `|`.
    action: Option<Vec<Step>>,
}

pub struct Scanner {
    seed: u64,
    pub alphabet: Alphabet,
    /// Whether it gives its tokens to the parser of `support/tokens.y`.
    has_grammar: bool,
    caseless: bool,
    pub counts_lines: bool,
    has_conditions: bool,
    trick: Trick,
    rules: Vec<Rule>,
}

impl Scanner {
    pub fn new(random: &mut Rng, has_grammar: bool) -> Scanner {
        use Trick::{InputAndUnput, Less, More, None, Reject};
        let trick = *pick(random, &[None, None, None, None, Reject, More, Less, InputAndUnput]);
        let mut scanner = Scanner {
            seed: random.u64(..),
            alphabet: if one_in(random, 4) { Alphabet::Unicode } else { Alphabet::Bytes },
            has_grammar,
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
            let pattern = Pattern::random(random, scanner.alphabet, depth);
            patterns.insert(random.usize(..=patterns.len()), pattern);
        }
        let odds = if random.bool() { u32::MAX } else { patterns.len().max(4) as u32 };
        scanner.rules = patterns.into_iter().map(|head| scanner.rule(random, head, odds)).collect();
        if random.bool() {
            let any = scanner.rule(random, Pattern::class(".|\\n", b"?\n"), u32::MAX);
            scanner.rules.push(any);
        }
        for at in 1..scanner.rules.len() {
            // flex takes trailing context in a rule with `|` for context that varies in length.
            let is_plain = |rule: &Rule| rule.tail.is_none() && !rule.at_line_end;
            if scanner.rules[at - 1..=at].iter().all(is_plain) && one_in(random, 12) {
                scanner.rules[at - 1].action = Option::None;
            }
        }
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
            _ if at_line_end => (solid(random, head), None),
            _ if !has_tail => (head, None),
            0 => (solid(random, head), Some(Pattern::fixed(random))),
            1 => (Pattern::fixed(random), Some(head)),
            _ => (Pattern::run("[ab]", b"ab", 1), Some(Pattern::run("[c0]", b"c0", 1))),
        };
        let action = Some(self.random_action(random));
        Rule { conditions, at_line_start, head, tail, at_line_end, action }
    }

    fn random_action(&self, random: &mut Rng) -> Vec<Step> {
        // An action that only returns is not copied, but becomes part of the direct code.
        let gives = [
            "return K0;",
            "return K1;",
            "return (K2);",
            "return K3;",
            "return yytext[0];",
            "return yytext[0];",
            "return '=';",
            "yylval = LENGTH_OF_TEXT; return LENGTH;",
        ];
        let last = match (random.u8(..12), self.trick) {
            _ if self.has_grammar && random.bool() => {
                return vec![Step::Give(pick::<&str>(random, &gives))];
            }
            (0 | 1, _) => return Vec::new(),
            (2, _) => return vec![Step::Echo],
            (3 | 4, _) if self.has_grammar => Step::Give(pick::<&str>(random, &gives)),
            (3 | 4, _) => Step::Return,
            (5 | 6, _) if self.has_conditions => Step::Begin(random.i32(0..3)),
            (7..10, Trick::Reject) => Step::Reject,
            (7 | 8, Trick::More) => Step::More,
            (7..10, Trick::Less) => return vec![Step::Show, Step::Less, Step::Show],
            (7, Trick::InputAndUnput) => Step::Unput,
            (8, Trick::InputAndUnput) => Step::Swap,
            (9, Trick::InputAndUnput) => Step::Skip,
            _ => return vec![Step::Show],
        };
        vec![Step::Show, last]
    }

    /// The number that the action of `rule` shows, and its steps; none for the default rule.
    pub fn action(&self, rule: usize) -> Option<(usize, &[Step])> {
        (rule..self.rules.len()).find_map(|at| Some((at, self.rules[at].action.as_deref()?)))
    }

    fn statement(&self, step: Step, rule: usize, language: Language) -> String {
        let line = if self.counts_lines { "yylineno" } else { "0" };
        let is_c = language == Language::C;
        let code = match step {
            Step::Show if is_c => return format!("show({rule}, {line});"),
            Step::Show => return format!("crate::show({rule}, &yytext, {line});"),
            Step::Echo => "ECHO;",
            Step::Return => return format!("return {TOKEN};"),
            Step::Begin(condition) => return format!("BEGIN({});", CONDITIONS[condition as usize]),
            Step::Reject => "REJECT;",
            Step::More => "yymore();",
            // After `yyless`, flex takes `^` from the text that was given back.
            Step::Less if is_c => "yyless((yyleng + 1) / 2); yy_set_bol(yytext[yyleng - 1] == 10);",
            Step::Less => "yyless((yyleng + 1) / 2);",
            Step::Unput => "if (yyleng > 2) { unput('a'); unput('\\n'); }",
            Step::Swap => "if (input() == 97) { unput('b'); }",
            Step::Skip => "while (input() > 32) { }",
            Step::Give(code) => code,
        };
        code.replace("LENGTH_OF_TEXT", if is_c { "yyleng" } else { "yyleng as i32" })
    }

    /// Up to the last of the random rules.
    fn text(&self, language: Language) -> String {
        let for_flex = language == Language::C;
        let encodes = for_flex && self.alphabet == Alphabet::Unicode;
        let random = Rng::with_seed(self.seed);
        let (mut speller, mut rules) =
            (Speller { random, for_flex, encodes, definitions: Vec::new() }, String::new());
        for (number, rule) in self.rules.iter().enumerate() {
            rules.extend([rule.conditions, if rule.at_line_start { "^" } else { "" }]);
            rules += &rule.head.write(&mut speller);
            match &rule.tail {
                Some(tail) => rules += &format!("/({})", tail.write(&mut speller)),
                None if rule.at_line_end => rules += "$",
                None if encodes && rule.head.matches_replacement() => rules += "|[\\x80-\\xff]",
                None => {}
            }
            let statement = |&step: &Step| self.statement(step, number, language) + " ";
            rules += &match rule.action.as_deref() {
                None => " |\n".to_owned(),
                Some([]) => " ;\n".to_owned(),
                Some(steps) => {
                    format!(" {{ {}}}\n", steps.iter().map(statement).collect::<String>())
                }
            };
        }
        let mut text = "%option noyywrap\n".to_owned();
        text += if self.caseless { "%option caseless\n" } else { "" };
        text += if self.counts_lines { "%option yylineno\n" } else { "" };
        if self.has_conditions {
            text += "%s SHARED\n%x APART\n";
            let last = if self.has_grammar { 0 } else { OWN_END.1 };
            rules += &format!("<{}><<EOF>> return {last};\n", CONDITIONS[OWN_END.0 as usize]);
        }
        let definitions = speller.definitions.iter().enumerate();
        text.extend(definitions.map(|(at, text)| format!("D{at} {text}\n")));
        format!("{text}%%\n{rules}")
    }

    /// With a function `run`, which gives the last token or the outcome of the parse.
    pub fn in_rust(&self) -> String {
        let unicode = if self.alphabet == Alphabet::Unicode { "%option unicode\n" } else { "" };
        let (link, run) = if self.has_grammar {
            ("%grammar \"tokens.y\" y_tab\n", "yyparse(&mut scanner).is_err().into()".to_owned())
        } else {
            let each = format!("{TOKEN} => print!(\"({TOKEN})\"), last => return last");
            ("", format!("loop {{ match scanner.yylex() {{ {each} }} }}"))
        };
        let rules = self.text(Language::Rust);
        format!(
            "{unicode}{link}{rules}%%\npub fn run(mut scanner: Scanner<'_>) -> i32 {{ {run} }}\n"
        )
    }

    /// A program that scans each file that it is given. flex knows only bytes, so characters are
    /// spelt out in UTF-8. Its default rule takes one byte and counts no line, so last rules stand
    /// in for ours where that differs.
    pub fn in_c(&self) -> String {
        let parser = if self.has_grammar { "#include \"y.tab.c\"\n" } else { "" };
        let mut rules = self.text(Language::C);
        if self.alphabet == Alphabet::Unicode {
            rules += &format!("<*>{BEYOND_ASCII} ECHO;\n");
        }
        if self.counts_lines {
            rules += "<*>\\n ECHO;\n";
        }
        let main = include_str!("support/scan.c");
        format!("%{{\n{parser}static void show(int, int);\n%}}\n{rules}%%\n{main}")
    }

    /// About `length` bytes: matches of the rules, whole, cut short or with a byte changed.
    pub fn input(&self, random: &mut Rng, length: usize) -> Vec<u8> {
        let mut input = Vec::new();
        while input.len() < length {
            let (rule, mut text) = (pick(random, &self.rules), Vec::new());
            text.extend(rule.at_line_start.then_some(b'\n'));
            for part in [&rule.head].into_iter().chain(&rule.tail) {
                part.sample(random, self.alphabet, &mut text);
            }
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
        // flex loses the text that `yymore` kept when it meets a NUL, and a NUL token ends a parse.
        input.retain(|&byte| byte != 0 || self.trick != Trick::More && !self.has_grammar);
        input
    }
}
