//! Fills in a [`Summary`] from tokens alone, for code that cannot be parsed as Rust.
//!
//! It takes one pass whatever the code is. A name counts as bound from its `let` to the end.

use std::ops::Range;

use rustc_hash::FxHashSet;
use shared::{Span, names};

use super::references::Referent;
use super::summary::{
    Access, Call, Capture, Ending, Leaf, Name, Return, Role, Runs, Setting, Shape,
};
use super::words::{Effect, Form, Word};
use super::{Kind, Language, Scope, Snippet, Summary, macros, parse};

/// The keywords of C and Rust that start a statement with a condition or a loop in it.
pub const BRANCHES: [&str; 8] = ["if", "else", "while", "for", "do", "switch", "match", "loop"];

/// The classic word that a name is, given whether it stands as a statement.
type Lookup<'a> = dyn Fn(&str, bool) -> Option<&'static Word> + 'a;

pub fn action(code: &Snippet, scope: &Scope, summary: &mut Summary) {
    let word = |name: &str, is_effect| scope.word(name, is_effect);
    range(code, 0..code.len(), &word, Setting::Action, summary);
    summary.calls_unknown = !summary.is_blank;
    if scope.language == Language::Rust && !summary.is_blank {
        summary.ending = Ending::MayDiverge;
    }
}

pub fn range(
    code: &Snippet,
    range: Range<usize>,
    word: &Lookup,
    setting: Setting,
    summary: &mut Summary,
) {
    let result =
        summary.references.iter().find(|it| it.referent == Referent::Result && !it.location);
    let mut skim = Skim {
        result: result.map_or(usize::MAX, |reference| reference.span.start),
        code,
        ends: expression_ends(code, range.clone()),
        first: range.start,
        word,
        setting,
        summary,
        bound: FxHashSet::default(),
        returned: FxHashSet::default(),
        branch_end: 0,
        may_have_left: false,
    };
    let mut macro_end = 0;
    for at in range.filter(|&at| code.kind(at) == Some(Kind::Word)) {
        let text = code.text(at);
        if text == "macro_rules" {
            macro_end = macro_end.max(code.skip(at + 3));
        }
        match text {
            _ if at >= skim.branch_end && BRANCHES.contains(&text) => {
                skim.branch_end = statement_end(code, at)
            }
            "return" if at < macro_end => skim.summary.returns_in_macro = true,
            "return" => skim.give(at),
            "break" | "continue" | "goto" => skim.may_have_left = true,
            _ if code.is(at + 1, "!") && code.opens(at + 2) => skim.macro_call(at),
            _ => skim.name(at),
        }
    }
}

/// The position after the statement of C or Rust at `from`, with any `else` that belongs to it.
pub fn statement_end(code: &Snippet, from: usize) -> usize {
    let branches = BRANCHES.contains(&code.text(from));
    let mut end = from + 1;
    for at in code.level(from) {
        end = code.skip(at);
        let closes = code.is(at, ";") || (branches && code.is(at, "{"));
        let goes_on = code.is(end, "else") || (code.is(from, "do") && code.is(end, "while"));
        // A macro may stand without a semicolon.
        if (closes && !goes_on) || (!branches && code.is(end, "return")) {
            break;
        }
    }
    end
}

/// For each position in `range`, that of the `;`, `,` or closing bracket which ends the expression.
fn expression_ends(code: &Snippet, range: Range<usize>) -> Vec<usize> {
    let mut ends: Vec<usize> = (range.start..=range.end).collect();
    for at in range.clone().rev() {
        if !code.closes(at) && !matches!(code.text(at), ";" | ",") {
            ends[at - range.start] = ends[code.skip(at).min(range.end) - range.start];
        }
    }
    ends
}

struct Skim<'s, 'a> {
    code: &'s Snippet<'a>,
    /// From the position `first` on.
    ends: Vec<usize>,
    first: usize,
    word: &'s Lookup<'s>,
    setting: Setting,
    summary: &'s mut Summary,
    bound: FxHashSet<&'a str>,
    /// Where the values of the `return`s so far end.
    returned: FxHashSet<usize>,
    /// Before this position, the code is under a condition.
    branch_end: usize,
    may_have_left: bool,
    /// Where the first `$$` is.
    result: usize,
}

impl Skim<'_, '_> {
    fn expression(&self, from: usize) -> Span {
        self.code.span(from, self.ends.get(from - self.first).copied().unwrap_or(from))
    }

    fn call(&self, start: usize, open: usize) -> Call {
        let (code, close) = (self.code, self.code.partner(open));
        let arguments = code.span(open + 1, close - usize::from(code.before(close) == ","));
        Call { whole: code.span(start, close + 1), arguments }
    }

    fn give(&mut self, at: usize) {
        self.may_have_left = true;
        let (code, span) = (self.code, self.expression(at + 1));
        // A second `return` in one expression follows a missing `;`, which is left to rustc.
        if self.setting != Setting::Action || !self.returned.insert(span.end) {
            return;
        }
        let shape = match code.kind(at + 1).filter(|_| span == code.at(at + 1)) {
            Some(Kind::Word) if !self.bound.contains(code.text(at + 1)) => Shape::Name,
            Some(kind @ (Kind::Number | Kind::Char | Kind::Str)) => Shape::Literal(kind),
            _ => Shape::Computed,
        };
        let value = Some(span).filter(|span| !span.is_empty());
        let leaves =
            Vec::from_iter(value.map(|span| Leaf { span, core: span, shape, is_converted: false }));
        self.summary.returns.push(Return { keyword: code.at(at), value, leaves });
    }

    fn macro_call(&mut self, at: usize) {
        let code = self.code;
        if names::is_keyword(code.text(at)) || code.partner(at + 2) == code.len() {
            return;
        }
        let mut start = at;
        while start >= 2 && code.joined(start - 2, "::") {
            start -= if code.kind(start.wrapping_sub(3)) == Some(Kind::Word) { 3 } else { 2 };
        }
        let (call, known) = (self.call(start, at + 2), macros::known(code.text(at)));
        self.summary.prints |= matches!(known, Some((macros::Macro::Prints, _)));
        self.summary.macros.extend(known.is_none().then_some((code.at(at), call.whole)));
        let is_statement = code.is(at + 2, "{");
        for string in code.level(at + 3).filter(|&at| code.kind(at) == Some(Kind::Str)) {
            for span in macros::captures(code.text(string), code.at(string)) {
                let role = Role::Captured(Capture { call, takes_names: false, is_statement });
                self.record(string, span, role, Access::Read);
            }
        }
    }

    fn name(&mut self, at: usize) {
        let (code, text) = (self.code, self.code.text(at));
        let after = |operator: &str| at >= 2 && code.joined(at - 2, operator);
        let is_typed = code.is(at + 1, ":") && !code.joined(at + 1, "::");
        let binds = match code.before(at) {
            "let" => matches!(code.text(at + 1), "=" | ";") || is_typed,
            _ if !text.starts_with(char::is_lowercase) => false,
            "mut" => code.before(at - 1) != "&",
            "for" => true,
            "|" => matches!(code.before(at - 1), "(" | "=" | "move"),
            "(" | "," => is_typed,
            _ => false,
        };
        let is_member = code.before(at) == "." && !after("..") || after("::");
        let is_label = is_typed && matches!(code.before(at), "{" | "pub");
        if binds && text != "mut" {
            self.summary.bound.push(code.at(at));
            self.bound.extend(Some(text).filter(|_| matches!(code.before(at), "let" | "mut")));
        } else if !(is_member
            || is_label
            || code.joined(at + 1, "::")
            || names::is_keyword(text)
            || matches!(code.before(at), "fn" | "$"))
        {
            let access = match self.assignment(self.after_fields(at)) {
                Some(_) => Access::Assigned,
                None if code.before(at) == "mut" => Access::Lent,
                None => Access::Read,
            };
            self.record(at, code.at(at), self.role(at), access);
        }
    }

    fn after_fields(&self, at: usize) -> usize {
        (at + 1..).step_by(2).find(|&at| !self.code.is(at, ".")).unwrap_or(at)
    }

    /// The length of the assignment operator at `at`.
    fn assignment(&self, at: usize) -> Option<usize> {
        let operators = ["=", "+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "<<=", ">>="];
        let compares = self.code.joined(at, "==") || self.code.joined(at, "=>");
        operators.into_iter().find(|it| self.code.joined(at, it) && !compares).map(str::len)
    }

    fn role(&self, at: usize) -> Role {
        let code = self.code;
        if parse::takes_operand(code, at) {
            let arguments = self.expression(at + 1);
            Role::Called(Call { whole: code.at(at).to(arguments), arguments })
        } else if code.is(at + 1, "(") && code.partner(at + 1) < code.len() {
            Role::Called(self.call(at, at + 1))
        } else if let Some(length) = self.assignment(at + 1) {
            let operator = code.span(at + 1, at + 1 + length);
            Role::Assigned { operator, value: self.expression(at + 1 + length) }
        } else if code.is(at + 1, ".")
            && code.kind(at + 2) == Some(Kind::Word)
            && !code.is(at + 3, "(")
        {
            Role::Member(code.at(at + 2))
        } else {
            Role::Read
        }
    }

    fn record(&mut self, at: usize, span: Span, role: Role, access: Access) {
        let (code, text) = (self.code, &self.code.sources[span]);
        let is_effect = matches!(code.before(at), "" | ";" | "{" | "}" | ")" | ">" | ":" | "else");
        let is_token = |word: &Word| word.can_be_token() && code.before(at) == "return";
        let word = (self.word)(text, is_effect || matches!(role, Role::Called(_)))
            .filter(|word| role.suits(word) && !is_token(word) && self.setting != Setting::Item)
            .filter(|word| word.form == Form::Call || !self.bound.contains(text));
        let is_sure = at >= self.branch_end && !self.may_have_left;
        self.may_have_left |= word.is_some_and(|word| word.effect == Effect::Leaves);
        self.summary.names.push(Name {
            span,
            word,
            role,
            setting: self.setting,
            runs: if is_sure { Runs::Always } else { Runs::Sometimes },
            // If that is too hopeful, rustc will say so.
            has_result: if self.result < span.start { Runs::Always } else { Runs::Never },
            access,
            lasts: code.whole.end,
            is_fleeting: true,
            frame: None,
        });
    }
}
