//! Reads a scanner's action, in Rust or in C, for what it does to the stream of tokens.
//!
//! Statements that always run and are of a plain form are followed exactly. Anything else that
//! could change the tokens is a [`Doubt`], which is never passed over in silence.

use rlex::read::{ConditionId, Spec};
use rustc_hash::{FxHashMap, FxHashSet};
use shared::escape;
use shared::{Id, Sources, Span};
use syntax::code::words::{self, Tool};
use syntax::code::{BRANCHES, Snippet, statement_end};
use syntax::yacc::vocabulary;

use super::syntax::{character, helpers};
use crate::Subject;
use crate::trace::names::Spellings;
use grammar::model::SymbolId;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Returned {
    pub symbol: SymbolId,
    pub name: String,
}

#[derive(Clone, Debug)]
pub enum Target {
    Condition(ConditionId),
    /// One that was assigned `YY_START`.
    Variable(String),
}

#[derive(Clone, Debug)]
pub enum Effect {
    /// Without a token: the first byte of the text.
    Return(Option<Returned>),
    /// Returns if the text is a [`Reader::keyword`].
    ReturnKeyword,
    Begin(Target),
    Push(Target),
    Pop,
    Save(String),
    /// `yyless(n)`
    Keep(usize),
    /// `yyless(yyleng - n)`
    GiveBack(usize),
    Unput(u8),
    More,
    SkipPast(&'static [u8]),
    /// Calls `yyerror`, or ends the program.
    Refuse,
}

#[derive(Clone, Debug)]
pub struct Doubt {
    pub span: Span,
    pub why: String,
    /// What the effects assume, if there is a likely answer.
    pub guess: Option<String>,
}

#[derive(Clone, Debug, Default)]
pub struct Script {
    pub effects: Vec<Effect>,
    pub doubt: Option<Doubt>,
}

/// What a stretch of code can do, with the functions and macros that it calls.
#[derive(Default)]
struct Reach {
    returns: bool,
    reads: bool,
    steers: bool,
    /// The tokens that it names, in order.
    tokens: Vec<Returned>,
}

pub struct Reader<'a> {
    /// None for a scanner by itself, whose tokens are only names.
    subject: Option<&'a Subject>,
    sources: &'a Sources,
    spec: &'a Spec,
    /// For a grammar in classroom notation.
    spellings: Option<Spellings<'a>>,
    names: FxHashMap<String, SymbolId>,
    numbers: FxHashMap<i32, SymbolId>,
    /// The body of each function and macro of the scanner, and whether it is a macro.
    helpers: FxHashMap<&'a str, (Span, bool)>,
    /// The tokens that no action names, by the word that they seem to stand for.
    keywords: FxHashMap<String, SymbolId>,
}

impl<'a> Reader<'a> {
    pub fn new(subject: Option<&'a Subject>, sources: &'a Sources, spec: &'a Spec) -> Reader<'a> {
        let (mut names, mut numbers) = (FxHashMap::default(), FxHashMap::default());
        match subject.map(|subject| (subject, &subject.written.yacc)) {
            None => {}
            Some((subject, Some(yacc))) => {
                for (token, info) in
                    subject.grammar.terminals().zip(vocabulary::tokens(&yacc.spec, &yacc.symbols))
                {
                    names.extend(info.spellings().map(|name| (name, token)));
                    numbers.insert(info.number, token);
                }
            }
            // A classroom grammar says `id` where a scanner says `ID`.
            Some((subject, None)) => {
                let spelt = |&token: &SymbolId| {
                    [subject.name(token).to_uppercase(), subject.name(token).to_owned()]
                        .map(|name| (name, token))
                };
                names.extend(
                    subject
                        .terminals
                        .iter()
                        .filter(|&&token| token > SymbolId::UNDEFINED)
                        .flat_map(spelt),
                );
            }
        }
        names.entry("EOF".to_owned()).or_insert(SymbolId::END);
        let helpers = spec
            .items()
            .flat_map(|span| helpers(&Snippet::new(sources, span, spec.language)))
            .collect();
        let keywords = subject.map(|subject| keywords(subject, sources, spec)).unwrap_or_default();
        Reader {
            subject,
            sources,
            spec,
            spellings: subject.filter(|it| it.written.yacc.is_none()).map(Spellings::of),
            names,
            numbers,
            helpers,
            keywords,
        }
    }

    fn known(&self, symbol: SymbolId) -> Returned {
        Returned { symbol, name: self.subject.map_or("$", |it| it.name(symbol)).to_owned() }
    }

    /// The token for identifiers, if one has a usual name for that.
    fn identifier(&self) -> Option<Returned> {
        let usual = ["IDENTIFIER", "IDENT", "ID", "NAME", "T_IDENTIFIER", "T_ID", "VARIABLE"];
        usual.into_iter().find_map(|name| Some(self.known(*self.names.get(name)?)))
    }

    /// What a scanner that looks words up in a table would make of `text`.
    pub fn keyword(&self, text: &[u8]) -> Option<Returned> {
        self.keywords
            .get(&String::from_utf8_lossy(text).to_lowercase())
            .map(|&token| self.known(token))
    }

    pub fn byte(&self, byte: u8) -> Returned {
        let name = escape::yacc_character(byte);
        let symbol = match &self.spellings {
            _ if byte == 0 => Some(SymbolId::END),
            None => self.numbers.get(&byte.into()).copied(),
            Some(spellings) => spellings.get(&name),
        };
        symbol.map_or(Returned { symbol: SymbolId::UNDEFINED, name }, |symbol| self.known(symbol))
    }

    /// `text` is the first that the action is run for.
    pub fn script(&self, action: Span, text: &[u8]) -> Script {
        let code = Snippet::new(self.sources, action, self.spec.language);
        let (mut script, mut at) = (Script::default(), 0);
        let mut possible: Vec<Returned> = Vec::new();
        while at < code.len() && !matches!(script.effects.last(), Some(Effect::Return(_))) {
            if matches!(code.text(at), "{" | "}" | ";") {
                at += 1;
                continue;
            }
            let (from, to) = (at, statement_end(&code, at));
            at = to;
            let words: Vec<&str> =
                (from..to).map(|at| code.text(at)).filter(|word| !"();".contains(word)).collect();
            if let Some(effect) = self.plain(&words) {
                script.effects.push(effect);
                continue;
            }
            let reach = self.reach(&code, from, to);
            let branches = BRANCHES.contains(&code.text(from));
            let mut doubt = |why: &str, guess: Option<String>| {
                let is_worse =
                    script.doubt.as_ref().is_none_or(|old| old.guess.is_some() && guess.is_none());
                if is_worse {
                    script.doubt = Some(Doubt { span: code.at(from), why: why.to_owned(), guess });
                }
            };
            if reach.reads {
                let ends: [(&[u8], &'static [u8]); 5] =
                    [(b"/*", b"*/"), (b"(*", b"*)"), (b"//", b"\n"), (b"#", b"\n"), (b"--", b"\n")];
                let end = ends.into_iter().find(|&(start, _)| start == text).map(|(_, end)| end);
                doubt(
                    "this reads the input itself",
                    end.map(|end| format!("it skips a comment, up to `{}`", end.escape_ascii())),
                );
                script.effects.extend(end.map(Effect::SkipPast));
            } else if reach.returns && !branches {
                let is_word =
                    text.first().is_some_and(|&byte| byte.is_ascii_alphabetic() || byte == b'_');
                // Of a helper's returns, the last is mostly the usual case.
                let token =
                    reach.tokens.last().cloned().or_else(|| self.identifier().filter(|_| is_word));
                let looks_up = is_word
                    && token
                        .as_ref()
                        .is_some_and(|token| Some(token) == self.identifier().as_ref());
                let unless = if looks_up { ", or a keyword that no action names" } else { "" };
                doubt(
                    "this works out which token to return",
                    token.as_ref().map(|token| format!("it returns `{}`{unless}", token.name)),
                );
                script.effects.extend(looks_up.then_some(Effect::ReturnKeyword));
                script.effects.push(Effect::Return(token));
            } else if reach.returns || reach.steers {
                let why = if branches {
                    "what is scanned or returned depends on this"
                } else {
                    "this changes what is scanned next"
                };
                doubt(why, branches.then(|| "this statement does nothing".to_owned()));
                let is_exhaustive = reach.returns
                    && (from..to).any(|at| matches!(code.text(at), "else" | "default" | "match"));
                possible = if is_exhaustive { reach.tokens } else { Vec::new() };
            }
        }
        if let (Some(token), Some(Doubt { guess: Some(guess), .. })) =
            (possible.pop(), &mut script.doubt)
            && !matches!(script.effects.last(), Some(Effect::Return(_)))
        {
            *guess = format!("it returns `{}`", token.name);
            script.effects.push(Effect::Return(Some(token)));
        }
        // An action that reports an error and still returns a token leaves the rest to the parser.
        if matches!(script.effects.last(), Some(Effect::Return(Some(token))) if token.symbol != SymbolId::END)
        {
            script.effects.retain(|effect| !matches!(effect, Effect::Refuse));
        }
        script
    }

    /// The effect of a statement, given without its parentheses, that has one of the plain forms.
    fn plain(&self, words: &[&str]) -> Option<Effect> {
        let words = words.strip_prefix(&["yyscanner", "."]).unwrap_or(words);
        let words = words.strip_suffix(&[",", "yyscanner"]).unwrap_or(words);
        Some(match *words {
            ["return", ref value @ ..] => Effect::Return(self.value(value)?),
            ["yyterminate", ..] => Effect::Return(Some(self.known(SymbolId::END))),
            ["BEGIN" | "begin", name] => Effect::Begin(self.target(name)?),
            ["yy_push_state", name] => Effect::Push(self.target(name)?),
            ["yy_pop_state", ..] => Effect::Pop,
            [.., name, "=", "YY_START" | "YYSTATE"] if !BRANCHES.contains(&words[0]) => {
                Effect::Save(name.to_owned())
            }
            ["yyless", count] => Effect::Keep(count.parse().ok()?),
            ["yyless", "yyleng", "-", count] => Effect::GiveBack(count.parse().ok()?),
            ["unput", literal] => Effect::Unput(character(literal)?),
            ["yymore"] => Effect::More,
            ["yyerror" | "exit" | "abort" | "panic", ..] | [.., "process", ":", ":", "exit", _]
                if !BRANCHES.contains(&words[0]) =>
            {
                Effect::Refuse
            }
            _ => return None,
        })
    }

    fn target(&self, name: &str) -> Option<Target> {
        let conditions = &self.spec.conditions;
        let named = conditions
            .ids()
            .find(|&id| conditions[id].name == name || id.index().to_string() == name);
        let is_saved = || {
            let code = self
                .spec
                .actions
                .iter()
                .map(|&span| Snippet::new(self.sources, span, self.spec.language));
            let saves = |code: &Snippet, at| {
                code.is(at, name)
                    && code.is(at + 1, "=")
                    && matches!(code.text(at + 2), "YY_START" | "YYSTATE")
            };
            code.into_iter().any(|code| (0..code.len()).any(|at| saves(&code, at)))
        };
        named
            .map(Target::Condition)
            .or_else(|| is_saved().then(|| Target::Variable(name.to_owned())))
    }

    /// What a `return` gives, if it is plain. The inner `None` is the first byte of the text.
    fn value(&self, words: &[&str]) -> Option<Option<Returned>> {
        let any = || Some(Returned { symbol: SymbolId::UNDEFINED, name: words.join(" ") });
        self.token(words).or_else(|| self.subject.is_none().then(any))
    }

    fn token(&self, words: &[&str]) -> Option<Option<Returned>> {
        const NOISE: &str = "as i32 u8 int char unsigned Token from into token yy parser : .";
        let mut words = words.to_vec();
        if words.len() > 1 {
            words.retain(|word| {
                !NOISE.split(' ').any(|noise| noise == *word) || self.names.contains_key(*word)
            });
        }
        let word = match words[..] {
            ["*", "yytext"] | ["yytext", "[", "0", "]"] | ["yytext", "as_bytes", "[", "0", "]"] => {
                return Some(None);
            }
            // The first character is the first byte, unless the grammar has longer ones.
            ["yytext", "to_str" | "to_string", "chars", "next", "unwrap"]
                if self.names.keys().all(|name| !name.starts_with('\'')) =>
            {
                return Some(None);
            }
            ["-", _] => "0",
            [word] | ["b", word] => word.trim_start_matches("r#"),
            _ => return None,
        };
        let numbered = |number: i32| match u8::try_from(number) {
            Ok(byte) => Some(self.byte(byte)),
            Err(_) => self.numbers.get(&number).map(|&token| self.known(token)),
        };
        let is_constant =
            !word.contains(char::is_lowercase) && word.starts_with(char::is_alphabetic);
        let stranger = is_constant && !self.helpers.contains_key(word);
        let token = (self.names.get(word).map(|&token| self.known(token)))
            .or_else(|| character(word).map(|byte| self.byte(byte)))
            .or_else(|| word.parse().ok().and_then(numbered))
            .or_else(|| {
                stranger.then(|| Returned { symbol: SymbolId::UNDEFINED, name: word.to_owned() })
            });
        token.map(Some)
    }

    fn reach(&self, code: &Snippet, from: usize, to: usize) -> Reach {
        let (mut reach, mut seen) = (Reach::default(), FxHashSet::default());
        let mut pending = vec![(code.span(from, to), true)];
        while let Some((span, inline)) = pending.pop() {
            let code = Snippet::new(self.sources, span, self.spec.language);
            // Tokens that the statement names itself count for more than those of its helpers.
            let collects = reach.tokens.is_empty();
            for at in 0..code.len() {
                let word = code.text(at);
                let is_call = code.is(at + 1, "(") || !word.contains(char::is_lowercase);
                let is_own =
                    is_call && (code.before(at) != "." || code.is(at.wrapping_sub(2), "yyscanner"));
                reach.returns |= inline && word == "return";
                let effect = words::find(word, Tool::Lex).filter(|_| is_own).map(|it| it.effect);
                reach.reads |= effect == Some(words::Effect::Consumes);
                reach.steers |=
                    matches!(effect, Some(words::Effect::Steers | words::Effect::Leaves));
                let literal = character(word)
                    .filter(|_| code.before(at) == "return")
                    .map(|byte| self.byte(byte));
                let token = self
                    .names
                    .get(word)
                    .filter(|&&token| token != SymbolId::END)
                    .map(|&token| self.known(token));
                reach.tokens.extend(token.or(literal).filter(|_| collects));
                if let Some(&(body, is_macro)) =
                    self.helpers.get(word).filter(|_| seen.insert(word))
                {
                    pending.push((body, inline && is_macro));
                }
            }
        }
        reach
    }
}

/// `while` may be `WHILE`, `T_WHILE` or `WHILE_P`.
fn keywords(subject: &Subject, sources: &Sources, spec: &Spec) -> FxHashMap<String, SymbolId> {
    let code = spec.actions.iter().map(|&span| Snippet::new(sources, span, spec.language));
    let named: FxHashSet<&str> =
        code.flat_map(|code| (0..code.len()).map(move |at| code.text(at))).collect();
    let spelling = |&token: &SymbolId| {
        let symbol = &subject.grammar.symbols[token];
        let parts = symbol
            .name
            .split('_')
            .filter(|part| !matches!(*part, "T" | "K" | "KW" | "TK" | "TOK" | "P"));
        let word = symbol.alias.clone().unwrap_or_else(|| parts.collect::<Vec<_>>().join("_"));
        (token > SymbolId::UNDEFINED && !named.contains(symbol.name.as_str()))
            .then(|| (word.to_lowercase(), token))
    };
    subject.terminals.iter().filter_map(spelling).collect()
}
