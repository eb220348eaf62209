//! An input of real text, cut up by the automaton of a `.l` file. The actions, in Rust or in C,
//! are not run but read, by [`script`].

mod moves;
mod script;
mod syntax;

use rlex::interpret::Interpreter;
use rlex::read::{ActionId, ConditionId, Spec};
use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Diagnostic, Diagnostics, Id, Lint, Sources, Span};

use super::Token;
use super::names::Places;
use super::run::MAX_MOVES;
use crate::scanner::Study;
use crate::{Format, Subject};
use grammar::model::SymbolId;
use moves::Match;
use script::{Effect, Reader, Returned, Script, Target};

/// The tokens of `input`, which is `file` among the sources, and then the end of input.
pub fn tokens(
    subject: &Subject,
    sources: &Sources,
    scanner: Span,
    input: (&[u8], Span),
    diagnostics: &mut Diagnostics,
) -> Option<Vec<Token>> {
    run(Some(subject), sources, scanner, input, diagnostics).map(|(tokens, _)| tokens)
}

/// `trace` for a scanner by itself.
pub fn scan(
    sources: &Sources,
    scanner: Span,
    input: (&[u8], Span),
    format: Format,
    diagnostics: &mut Diagnostics,
) -> Option<String> {
    let study = Study::new(sources, scanner, diagnostics)?;
    let (_, matches) = run(None, sources, scanner, input, diagnostics)?;
    diagnostics.take(moves::show(&study, input.0, &matches, format))
}

fn run(
    subject: Option<&Subject>,
    sources: &Sources,
    scanner: Span,
    (input, file): (&[u8], Span),
    diagnostics: &mut Diagnostics,
) -> Option<(Vec<Token>, Vec<Match>)> {
    // What is merely doubtful in the scanner is for `rlex --check` to say.
    let mut found = Diagnostics::new();
    let spec = rlex::read::read(sources, scanner, &rlex::read::Options::default(), &mut found);
    let analysis =
        (!found.has_errors()).then(|| rlex::analysis::analyse(sources, &spec, &mut found));
    diagnostics.extend(found.into_iter().filter(Diagnostic::is_error));
    let automaton = analysis??.automaton;
    let mut scan = Scan {
        spec: &spec,
        reader: Reader::new(subject, sources, &spec),
        interpreter: Interpreter::new(&automaton, input),
        places: Places::new(sources, file),
        scripts: FxHashMap::default(),
        saved: FxHashMap::default(),
        pushed: Vec::new(),
        tokens: Vec::new(),
        matches: Vec::new(),
        kept: 0,
        diagnostics,
    };
    let result = scan.all(input.len());
    let end = scan.places.token(SymbolId::END, "$", Span::new(input.len(), input.len()));
    let tokens = scan.tokens.into_iter().chain([end]).collect();
    scan.diagnostics.take(result).map(|()| (tokens, scan.matches))
}

struct Scan<'a> {
    spec: &'a Spec,
    reader: Reader<'a>,
    interpreter: Interpreter<'a>,
    places: Places<'a>,
    /// Of the actions that have run.
    scripts: FxHashMap<ActionId, Script>,
    /// The variables that hold a start condition.
    saved: FxHashMap<String, i32>,
    pushed: Vec<i32>,
    tokens: Vec<Token>,
    matches: Vec<Match>,
    /// How much of the next text is from a `yymore`.
    kept: usize,
    diagnostics: &'a mut Diagnostics,
}

impl Scan<'_> {
    fn all(&mut self, length: usize) -> Result<(), Diagnostic> {
        let mut warned = false;
        loop {
            let scanner = &self.interpreter.scanner;
            let start = 2 * scanner.yy_start() as usize + usize::from(scanner.yy_at_bol());
            let Some(rule) = self.interpreter.next_rule() else { break };
            let (kept, span) = (std::mem::take(&mut self.kept), self.matched());
            let text = self.interpreter.scanner.yytext().get(kept..).unwrap_or_default().to_vec();
            let own = Span::new(span.end.saturating_sub(text.len()), span.end);
            let Token { line, column, .. } = self.places.token(SymbolId::UNDEFINED, "", own);
            self.matches.push(Match {
                start,
                rule,
                text,
                end: span.end,
                line,
                column,
                token: None,
            });
            if self.matches.len() > 16 * length + 1024 || self.tokens.len() > MAX_MOVES {
                let message =
                    format!("the scanner goes round in a circle, or finds over {MAX_MOVES} tokens");
                return Err(Diagnostic::error(message).label(self.here(), "it had got this far"));
            }
            if rule != self.spec.default_rule() {
                if !self.act(self.spec.rules[rule].action, self.spec.rules[rule].span)? {
                    return Ok(());
                }
            } else if !self.text().trim_ascii().is_empty() && !std::mem::replace(&mut warned, true)
            {
                let warning = Diagnostic::warning(
                    Lint::Other,
                    "no rule of the scanner matches this character",
                );
                self.diagnostics
                    .push(warning.label(self.here(), "lex copies it to the output, and goes on"));
            }
        }
        let mut ended = FxHashSet::default();
        loop {
            let condition = ConditionId::new(self.interpreter.scanner.yy_start() as usize);
            let rule = self.spec.end_rules.iter().find(|rule| rule.conditions.contains(&condition));
            match rule.filter(|_| ended.insert(condition)) {
                Some(rule) if self.act(rule.action, rule.span)? => {}
                _ => return Ok(()),
            }
        }
    }

    fn text(&self) -> Vec<u8> {
        self.interpreter.scanner.yytext().to_vec()
    }

    fn matched(&self) -> Span {
        let range = self.interpreter.scanner.span();
        Span::new(range.start, range.end)
    }

    fn here(&self) -> Span {
        self.places.span(self.matched())
    }

    /// Does what an action does. Tells whether the input goes on.
    fn act(&mut self, action: ActionId, pattern: Span) -> Result<bool, Diagnostic> {
        if !self.scripts.contains_key(&action) {
            let script = self.reader.script(self.spec.actions[action], &self.text());
            if let Some(doubt) = &script.doubt {
                let told = |diagnostic: Diagnostic| {
                    diagnostic
                        .label(doubt.span, &doubt.why)
                        .see(self.here(), "it is run for this text")
                };
                let message = "this action is too involved to follow without running it";
                let Some(guess) = &doubt.guess else {
                    return Err(told(Diagnostic::error(message))
                        .help("leave out the scanner, and give the input as the names of tokens"));
                };
                self.diagnostics.push(
                    told(Diagnostic::warning(Lint::Other, message))
                        .note(format!("the trace assumes that {guess}")),
                );
            }
            self.scripts.insert(action, script);
        }
        for effect in self.scripts[&action].effects.clone() {
            let scanner = &mut self.interpreter.scanner;
            let condition = |target: Target| match target {
                Target::Condition(condition) => condition.0 as i32,
                Target::Variable(name) => self.saved.get(&name).copied().unwrap_or(0),
            };
            match effect {
                Effect::Begin(target) => scanner.begin(condition(target)),
                Effect::Push(target) => {
                    self.pushed.push(scanner.yy_start());
                    scanner.begin(condition(target));
                }
                Effect::Pop => match self.pushed.pop() {
                    Some(condition) => scanner.begin(condition),
                    None => {
                        return Err(self.refusal("the stack of start conditions is empty", pattern));
                    }
                },
                Effect::Save(name) => _ = self.saved.insert(name, scanner.yy_start()),
                Effect::Keep(length) => scanner.yyless(length.min(scanner.yyleng())),
                Effect::GiveBack(length) => scanner.yyless(scanner.yyleng().saturating_sub(length)),
                Effect::Unput(byte) => scanner.unput(byte),
                Effect::More => {
                    self.kept = scanner.yyleng();
                    scanner.yymore();
                }
                Effect::SkipPast(end) => {
                    let mut read = Vec::new();
                    while !read.ends_with(end)
                        && let Some(byte) = scanner.next_byte()
                    {
                        read.push(byte);
                    }
                }
                Effect::Refuse => {
                    return Err(self.refusal("the scanner reports an error for this text", pattern));
                }
                Effect::ReturnKeyword => {
                    if let Some(keyword) = self.reader.keyword(&scanner.yytext()) {
                        return Ok(self.give(Some(keyword)));
                    }
                }
                Effect::Return(returned) => return Ok(self.give(returned)),
            }
        }
        Ok(true)
    }

    fn refusal(&self, message: &str, pattern: Span) -> Diagnostic {
        Diagnostic::error(message).at(self.here()).see(pattern, "this rule matches it")
    }

    /// Tells whether it was a token, and not the end of the input.
    fn give(&mut self, returned: Option<Returned>) -> bool {
        const MAX_TEXT: usize = 60;
        let text = self.text();
        let Returned { symbol, name } =
            returned.unwrap_or_else(|| self.reader.byte(text.first().copied().unwrap_or(0)));
        let text = String::from_utf8_lossy(&text);
        let visible =
            |c: char| if c.is_control() { c.escape_default().collect() } else { c.to_string() };
        let mut shown: String = text.chars().take(MAX_TEXT).map(visible).collect();
        shown.extend(text.chars().nth(MAX_TEXT).map(|_| "..."));
        self.matches
            .last_mut()
            .into_iter()
            .for_each(|last| _ = last.token.get_or_insert(name.clone()));
        let token = Token { text: Some(shown), ..self.places.token(symbol, &name, self.matched()) };
        self.tokens.extend((symbol != SymbolId::END).then_some(token));
        symbol != SymbolId::END
    }
}
