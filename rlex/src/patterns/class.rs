//! Sets of characters: `[...]`, `[:alpha:]`, `\p{L}`, and escapes.
//!
//! In a byte-wise scanner, the characters U+0000 to U+00FF of a set stand for bytes.

use regex_syntax::hir::{
    Class, ClassBytes, ClassBytesRange, ClassUnicode, ClassUnicodeRange, Hir, HirKind,
};
use shared::escape::{self, Unit};
use shared::{Diagnostic, Lint, Span};
use syntax::lex::{Kind, named_class};

use super::state::Parser;

const NAMED: [(&str, &str); 12] = [
    ("alnum", "09AZaz"),
    ("alpha", "AZaz"),
    ("blank", "\t\t  "),
    ("cntrl", "\0\x1F\x7F\x7F"),
    ("digit", "09"),
    ("graph", "!~"),
    ("lower", "az"),
    ("print", " ~"),
    ("punct", "!/:@[`{~"),
    ("space", "\t\r  "),
    ("upper", "AZ"),
    ("xdigit", "09AFaf"),
];

pub fn range(first: char, last: char) -> ClassUnicode {
    ClassUnicode::new([ClassUnicodeRange::new(first, last)])
}

enum Member {
    Single(char, Span),
    /// A `-` that was not escaped.
    Dash(Span),
    Set(ClassUnicode),
}

impl Parser<'_> {
    pub(super) fn everything(&self) -> ClassUnicode {
        range('\0', if self.context.dialect.unicode { char::MAX } else { '\u{FF}' })
    }

    pub(super) fn complement(&self, set: &ClassUnicode) -> ClassUnicode {
        let mut rest = self.everything();
        rest.difference(set);
        rest
    }

    /// Adds the other case of each letter, if the pattern ignores case here.
    pub(super) fn folded(&self, mut set: ClassUnicode) -> ClassUnicode {
        if self.flags.caseless && self.context.dialect.unicode {
            set.case_fold_simple();
        } else if self.flags.caseless {
            let mut bytes = to_bytes(&set);
            bytes.case_fold_simple();
            set = ClassUnicode::new(
                bytes
                    .iter()
                    .map(|range| ClassUnicodeRange::new(range.start().into(), range.end().into())),
            );
        }
        set
    }

    pub(super) fn set_to_hir(&self, set: ClassUnicode) -> Hir {
        Hir::class(if self.context.dialect.unicode {
            Class::Unicode(set)
        } else {
            Class::Bytes(to_bytes(&set))
        })
    }

    /// What a character of the pattern's text matches: itself, or each of its bytes in turn.
    pub(super) fn units(&mut self, unit: Unit, span: Span) -> Vec<char> {
        match unit {
            Unit::Byte(byte) => vec![char::from(byte)],
            Unit::Char(c) if c.is_ascii() => vec![c],
            Unit::Char(c) => {
                if self.input.sources.file(span.start).encoding.is_legacy() {
                    let message =
                        format!("this file is not UTF-8, but the pattern matches {c:?} in UTF-8");
                    self.warn(
                        Diagnostic::warning(Lint::Other, message)
                            .at(span)
                            .help("save the file as UTF-8; write `\\xE9` for a Latin-1 byte"),
                    );
                }
                if self.context.dialect.unicode {
                    vec![c]
                } else {
                    c.to_string().bytes().map(char::from).collect()
                }
            }
        }
    }

    /// As in lex, an unknown escape is the character itself.
    pub(super) fn escape(&mut self) -> Result<Unit, Diagnostic> {
        let start = self.input.at();
        self.input.skip(1);
        let rest = self.input.rest();
        let is_unicode = rest.starts_with(['u', 'U']) && !rest.starts_with("u{");
        let known =
            if is_unicode && !self.context.dialect.unicode { Ok(None) } else { escape::read(rest) };
        if let Some((unit, length)) = known.map_err(|message| {
            Diagnostic::error(message).at(self.input.since(start).to(self.input.here()))
        })? {
            self.input.skip(length);
            return Ok(unit);
        }
        let c = self.input.next_on_line().ok_or_else(|| {
            Diagnostic::error("a backslash ends the line").at(self.input.since(start))
        })?;
        let meant = match c {
            'd' => "[0-9]",
            's' => "[[:space:]]",
            'w' => "[[:alnum:]_]",
            _ => return Ok(Unit::Char(c)),
        };
        let warning =
            Diagnostic::warning(Lint::Other, format!("in lex, `\\{c}` is just the letter {c}"))
                .at(self.input.since(start));
        let warning = warning.help(format!("for what it means in other tools, write `{meant}`"));
        let meant = if self.in_class { &meant[1..meant.len() - 1] } else { meant };
        self.warn(warning.replace(self.input.since(start), meant));
        Ok(Unit::Char(c))
    }

    /// Reads `\p{Greek}` or `\P{L}`, if that comes next.
    pub(super) fn property(&mut self) -> Result<Option<ClassUnicode>, Diagnostic> {
        let (start, rest) = (self.input.at(), self.input.rest());
        if !rest.starts_with("\\p{") && !rest.starts_with("\\P{") {
            return Ok(None);
        }
        let length =
            rest.find(['}', '\n']).filter(|&at| rest[at..].starts_with('}')).map_or(3, |at| at + 1);
        let span = Span::new(start, start + length);
        if !self.context.dialect.unicode {
            let is_definition = self
                .context
                .definitions
                .get(&self.input.sources[span.inside(1)][2.min(length - 2)..])
                .is_some();
            return if is_definition {
                Ok(None)
            } else {
                Err(Diagnostic::error("`\\p{...}` needs `%option unicode`").at(span))
            };
        }
        let set = match regex_syntax::parse(&format!("\\p{}", &rest[2..length])).map(Hir::into_kind)
        {
            Ok(HirKind::Class(Class::Unicode(set))) => set,
            Ok(HirKind::Literal(literal)) => ClassUnicode::new(
                String::from_utf8_lossy(&literal.0).chars().map(|c| ClassUnicodeRange::new(c, c)),
            ),
            _ => {
                return Err(Diagnostic::error("unknown Unicode property")
                    .at(span)
                    .help("examples: \\p{L}, \\p{Nd}, \\p{Greek}, \\p{XID_Start}"));
            }
        };
        self.input.skip(length);
        self.budget.spend(set.ranges().len(), span)?;
        let set = self.folded(set);
        Ok(Some(if rest.starts_with("\\P") { self.complement(&set) } else { set }))
    }

    /// Reads `[...]`.
    pub(super) fn bracket(&mut self) -> Result<ClassUnicode, Diagnostic> {
        let (open, opener) = (self.input.here(), self.input.token());
        if let Some(name) = named_class(self.input.rest()) {
            let warning = Diagnostic::warning(
                Lint::Other,
                format!("this matches the characters of \":{name}:\""),
            )
            .at(open);
            let meant = format!("[[:{name}:]]");
            let warning = warning.help(format!("a named class goes inside brackets: `{meant}`"));
            self.warn(warning.replace(Span::new(open.start, open.start + name.len() + 4), &meant));
        }
        self.input.take(Kind::OpenClass);
        let negated = opener != open;
        self.in_class = true;
        let members = self.members(open)?;
        self.in_class = false;
        self.budget.spend(members.len(), open)?;
        let (mut ranges, mut ambiguous) = (Vec::new(), Vec::new());
        let single = |member: &Member| match *member {
            Member::Single(c, span) => Some((c, span)),
            Member::Dash(span) => Some(('-', span)),
            Member::Set(_) => None,
        };
        let mut rest = &members[..];
        while let Some(first) = rest.first() {
            let is_range = matches!(rest.get(1), Some(Member::Dash(_)));
            let last = rest.get(2).and_then(single).filter(|_| is_range);
            match (first, single(first), last) {
                (_, Some((low, from)), Some((high, to))) if low > high => {
                    let error = Diagnostic::error("this range runs backwards").at(from.to(to));
                    return Err(error
                        .help("put a `-` that stands for itself first or last in the brackets"));
                }
                (_, Some((low, from)), Some((high, to))) => {
                    if (low, high) == ('A', 'z') {
                        let message =
                            "this range also holds `[`, `\\`, `]`, `^`, `_` and a backquote";
                        let warning = Diagnostic::warning(Lint::Other, message).at(from.to(to));
                        self.warn(
                            warning.help("the letters are `A-Za-z`").replace(from.to(to), "A-Za-z"),
                        );
                    } else if self.flags.caseless && is_ambiguous_without_case(low, high) {
                        ambiguous.push((low..=high, from.to(to)));
                    }
                    ranges.push(ClassUnicodeRange::new(low, high));
                    rest = &rest[2..];
                }
                (Member::Set(set), ..) => ranges.extend(set.iter()),
                (_, only, _) => ranges.extend(only.map(|(c, _)| ClassUnicodeRange::new(c, c))),
            }
            rest = &rest[1..];
        }
        let set = ClassUnicode::new(ranges);
        // The rest of the class may supply the other case, as in `[ -[^-~]`.
        let holds = |c: char| set.iter().any(|range| (range.start()..=range.end()).contains(&c));
        let lone = |c: char| !holds(c.to_ascii_lowercase()) || !holds(c.to_ascii_uppercase());
        let letters = ('a'..='z').chain('A'..='Z');
        let lone: Vec<char> = letters.filter(|&c| !ambiguous.is_empty() && lone(c)).collect();
        if let Some((_, span)) =
            ambiguous.iter().find(|(range, _)| lone.iter().any(|c| range.contains(c)))
        {
            let message = "this range is ambiguous where case is ignored";
            let note = "it matches both cases of each letter in it, and in flex only one";
            self.warn(Diagnostic::warning(Lint::Other, message).at(*span).note(note));
        }
        let set = self.folded(set);
        Ok(if negated { self.complement(&set) } else { set })
    }

    fn members(&mut self, open: Span) -> Result<Vec<Member>, Diagnostic> {
        let mut members = Vec::new();
        while self.input.take(Kind::CloseClass).is_none() {
            let start = self.input.at();
            if let Some(span) = self.input.take(Kind::NamedClass) {
                members.push(Member::Set(self.named(span)?));
                continue;
            } else if self.context.dialect.unicode
                && let Some(set) = self.property()?
            {
                members.push(Member::Set(set));
                continue;
            }
            let unclosed = || {
                Diagnostic::error("this `[` is not closed on its line")
                    .at(open)
                    .help("the character itself is written \"[\"")
                    .replace(open, "\"[\"")
            };
            let unit = if self.input.kind() == Some(Kind::Escape) {
                self.escape()?
            } else {
                let c = self.input.next_on_line().ok_or_else(unclosed)?;
                if c == '-' {
                    members.push(Member::Dash(self.input.since(start)));
                    continue;
                } else if c.is_whitespace() || !self.context.dialect.unicode {
                    self.warn_if_pasted(c, start);
                }
                Unit::Char(c)
            };
            let span = self.input.since(start);
            let units = self.units(unit, span);
            if units.len() > 1 {
                let message = format!(
                    "in brackets, each of the {} bytes of this character matches by itself",
                    units.len()
                );
                let warning = Diagnostic::warning(Lint::Other, message).at(span);
                self.warn(warning.help("`%option unicode` makes patterns match whole characters"));
            }
            members.extend(units.into_iter().map(|c| Member::Single(c, span)));
        }
        Ok(members)
    }

    fn named(&self, span: Span) -> Result<ClassUnicode, Diagnostic> {
        let (inside, name) = (span.inside(2), &self.input.sources[span.inside(2)]);
        let positive = name.trim_start_matches('^');
        let Some((_, bounds)) =
            NAMED.iter().find(|(known, _)| known.eq_ignore_ascii_case(positive))
        else {
            return Err(Diagnostic::error(format!("unknown class `[:{name}:]`"))
                .at(span)
                .suggest_at(
                    Span::new(inside.end - positive.len(), inside.end),
                    positive,
                    NAMED.map(|(name, _)| name),
                ));
        };
        let ranges = bounds
            .as_bytes()
            .chunks(2)
            .map(|pair| ClassUnicodeRange::new(pair[0].into(), pair[1].into()));
        let set = self.folded(ClassUnicode::new(ranges));
        Ok(if positive == name { set } else { self.complement(&set) })
    }
}

/// Whether the range has ASCII letters without their other case, and is not of one case.
fn is_ambiguous_without_case(low: char, high: char) -> bool {
    let holds = |c: char| (low..=high).contains(&c);
    let is_within = |first: char, last: char| first <= low && high <= last;
    ('a'..='z').any(|c| holds(c) != holds(c.to_ascii_uppercase()))
        && !is_within('a', 'z')
        && !is_within('A', 'Z')
}

fn to_bytes(set: &ClassUnicode) -> ClassBytes {
    ClassBytes::new(
        set.iter().map(|range| ClassBytesRange::new(range.start() as u8, range.end() as u8)),
    )
}
