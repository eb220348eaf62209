//! Finds the heads, arrows, alternatives and words of a grammar, line by line.

use rustc_hash::FxHashSet;
use shared::{Diagnostic, Diagnostics, Lint, Sources, Span};
use syntax::yacc::Associativity;

use super::{Form, Production, Sheet, Word};

/// The last three are what Word's Symbol and Wingdings fonts leave in pasted text.
const ARROWS: [&str; 14] = [
    "::=", "-->", "->", "→", "⟶", "➔", "–>", "—>", "−>", "=>", "⇒", "\u{F0AE}", "\u{F0E0}",
    "\u{F0E8}",
];
/// What stands for the arrow in a file that has none of those.
const EQUALS: [&str; 2] = [":=", "="];

/// Whether the word stands for the empty string. Beside other symbols, `λ` is a terminal.
pub fn is_empty_word(text: &str, alone: bool) -> bool {
    matches!(text, "ε" | "ϵ" | "ɛ" | "𝜀" | "𝜖" | "Ɛ" | "%empty" | "\\epsilon" | "\\varepsilon")
        || text.eq_ignore_ascii_case("epsilon")
        || (alone && matches!(text, "λ" | "Λ" | "𝜆" | "∈" | "є" | "Є" | "eps"))
}

/// Whether the first line that is neither a comment nor a directive has a head and an arrow.
pub fn starts_with_rule(text: &str) -> bool {
    let mut lines = text.lines().map(|line| line.trim_matches(is_blank));
    let first = lines.find(|line| !is_comment(line) && !line.starts_with('%'));
    first.and_then(|line| head_and_arrow(line, &ARROWS)).is_some_and(|(head, _)| is_name(head))
}

fn is_comment(line: &str) -> bool {
    let block = line.starts_with("/*") && line.find("*/") == Some(line.len() - 2);
    line.is_empty() || line.starts_with('#') || line.starts_with("//") || block
}

/// What precedes the line's first arrow, less any number such as `(1)`; and where the arrow ends.
fn head_and_arrow<'a>(line: &'a str, arrows: &[&str]) -> Option<(&'a str, usize)> {
    let found = arrows.iter().filter_map(|arrow| Some((line.find(arrow)?, arrow.len())));
    let (at, length) = found.min()?;
    let head = line[..at].trim_matches(is_blank);
    Some((numbered(head).map_or(head, |(_, rest)| rest), at + length))
}

/// The number that `text` starts with, as in `(1)` or `1.`, and what follows it.
fn numbered(text: &str) -> Option<(u32, &str)> {
    let digits = text.strip_prefix('(').unwrap_or(text);
    let after = digits.trim_start_matches(|c: char| c.is_ascii_digit());
    let rest = after.strip_prefix(['.', ')', ':', ' ', '\t'])?;
    Some((digits[..digits.len() - after.len()].parse().ok()?, rest.trim_start_matches(is_blank)))
}

/// What a web page or a PDF leaves between and within words.
fn is_invisible(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2060}'..='\u{2064}' | '\u{FEFF}')
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || is_invisible(c)
}

/// `text` as it was meant.
pub fn plain_text(text: &str) -> String {
    text.chars().filter(|&c| !is_invisible(c)).map(plain).collect()
}

fn is_name(text: &str) -> bool {
    angled(text) == Some(text.len())
        || (text.starts_with(|c: char| c.is_alphanumeric() || c == '_')
            && !text.contains(|c: char| c.is_whitespace() || "|:(){};=".contains(c))
            && !is_empty_word(text, false))
}

/// The length of the `<name>` that `text` starts with, with any primes after it.
fn angled(text: &str) -> Option<usize> {
    let inside = text.strip_prefix(|c| plain(c) == '<')?;
    let end = inside.find(|c| matches!(plain(c), '<' | '>' | '|'))?;
    let rest = inside[end..].strip_prefix(|c| plain(c) == '>')?.trim_start_matches('′');
    let is_name = inside.starts_with(char::is_alphabetic) && !inside[..end].ends_with(' ');
    is_name.then_some(text.len() - rest.len())
}

/// The character that was meant by one that a slide or a word processor put in.
fn plain(c: char) -> char {
    match c {
        '’' | '′' | '´' => '\'',
        '–' | '−' => '-',
        '∗' => '*',
        '∣' | '│' | '｜' => '|',
        '⟨' | '\u{2329}' | '\u{3008}' | '‹' => '<',
        '⟩' | '\u{232A}' | '\u{3009}' | '›' => '>',
        // The Symbol font has ASCII's punctuation, and Greek letters for the Latin ones.
        '\u{F065}' => 'ε',
        '\u{F06C}' => 'λ',
        '\u{F021}'..='\u{F03F}' | '\u{F05B}' | '\u{F05D}' | '\u{F07B}'..='\u{F07D}' => {
            char::from(c as u8)
        }
        _ => c,
    }
}

pub fn read(sources: &Sources, file: Span, diagnostics: &mut Diagnostics) -> Sheet {
    let trial = |slashes| read_with(sources, file, slashes, &mut Diagnostics::new());
    let barred = trial(true);
    let slash = separating_slash(&trial(false), &barred).filter(|_| has_sound_choices(&barred));
    diagnostics.extend(slash.map(|span| {
        let warning = Diagnostic::warning(Lint::Other, "`/` is read as `|`, between alternatives");
        warning.at(span).help("write `'/'` for a terminal")
    }));
    read_with(sources, file, slash.is_some(), diagnostics)
}

/// A grammar with one rule for each nonterminal derives one string at most, so a `/` in it is a bar.
/// So it is if that lets more nonterminals derive anything, or if an `ε` follows it.
fn separating_slash(sheet: &Sheet, barred: &Sheet) -> Option<Span> {
    let mut heads = FxHashSet::default();
    let has_choice = sheet.productions.iter().any(|rule| !heads.insert(&rule.head.text));
    let is_slash = |word: &&Word| {
        let is_other = word.text.contains("//") || word.text.contains('<');
        word.form == Form::Bare && word.text.contains('/') && !is_other
    };
    let mut words = sheet.productions.iter().flat_map(|rule| &rule.body);
    let is_declared = sheet.levels.iter().flat_map(|(_, level)| level).any(|word| word.is("/"));
    let ends_empty = |rule: &Production| {
        rule.body.last().is_some_and(|last| {
            last.is("/") && last.span.end < rule.span.end && rule.prec.is_none()
        })
    };
    let is_bar = || {
        !has_choice
            || sheet.productions.iter().any(ends_empty)
            || productive(barred) > productive(sheet)
    };
    words.find(is_slash).filter(|_| !is_declared && is_bar()).map(|word| word.span)
}

/// How many nonterminals derive a string, by trees that are not absurdly deep.
fn productive(sheet: &Sheet) -> usize {
    const MAX_DEPTH: usize = 50;
    let heads: FxHashSet<&str> = sheet.productions.iter().map(|rule| &*rule.head.text).collect();
    let mut barren = heads.clone();
    for rule in (0..MAX_DEPTH).flat_map(|_| sheet.productions.iter().rev()) {
        if rule.body.iter().all(|word| !barren.contains(&*word.text)) {
            barren.remove(&*rule.head.text);
        }
    }
    heads.len() - barren.len()
}

/// Whether no alternative is there twice, as it is if the slash of `num / num` is taken for a bar.
fn has_sound_choices(sheet: &Sheet) -> bool {
    let mut seen = FxHashSet::default();
    sheet.productions.iter().all(|rule| {
        let body: Vec<&str> = rule.body.iter().map(|word| word.text.as_str()).collect();
        seen.insert((&rule.head.text, body))
    })
}

fn read_with(sources: &Sources, file: Span, slashes: bool, diagnostics: &mut Diagnostics) -> Sheet {
    let rules = || sources[file].lines().map(str::trim).filter(|line| !is_comment(line));
    let has_arrows = rules().any(|line| head_and_arrow(line, &ARROWS).is_some());
    let (arrows, sheet) = (if has_arrows { &ARROWS[..] } else { &EQUALS }, Sheet::default());
    let mut heads = rules().filter_map(|line| head_and_arrow(line, arrows));
    let bnf = heads.any(|(head, _)| head.starts_with(|c| plain(c) == '<'));
    let mut reader = Reader { sources, diagnostics, sheet, arrows, slashes, bnf, open: false };
    let mut start = file.start;
    for line in sources[file].split_inclusive('\n') {
        let end = start + line.trim_end_matches(is_blank).len();
        let span = Span::new(end - line.trim_matches(is_blank).len(), end);
        start += line.len();
        if !is_comment(&sources[span]) {
            let result = reader.line(span);
            reader.diagnostics.take(result);
        }
    }
    reader.sheet
}

struct Reader<'a> {
    sources: &'a Sources,
    diagnostics: &'a mut Diagnostics,
    sheet: Sheet,
    arrows: &'static [&'static str],
    /// Whether `/` stands for `|`.
    slashes: bool,
    /// Whether some head is written `<name>`, on whichever line.
    bnf: bool,
    /// Whether the last line ended with an arrow or a bar, so that the next may hold the body.
    open: bool,
}

impl Reader<'_> {
    fn line(&mut self, span: Span) -> Result<(), Diagnostic> {
        let line = &self.sources[span];
        let from = |offset: usize| Span::new(span.start + offset, span.end);
        if let Some(at) = line.find(|c: char| c.is_control() && !c.is_whitespace()) {
            let at = Span::new(span.start + at, span.start + at);
            return Err(Diagnostic::error("a control character cannot be part of a symbol").at(at));
        }
        let open = std::mem::take(&mut self.open);
        let previous = self.sheet.productions.last().map(|rule| rule.head.clone());
        let bar = line.chars().next().filter(|&c| plain(c) == '|').map(char::len_utf8);
        match (previous, bar, head_and_arrow(line, self.arrows)) {
            _ if line.starts_with('%') && !line.starts_with("%empty") => self.directive(span),
            (Some(head), Some(end), _) | (Some(head), _, Some(("", end))) => {
                self.alternatives(&head, Span::new(span.start, span.start + end), from(end))
            }
            (None, Some(_), _) | (None, _, Some(("", _))) => {
                Err(Diagnostic::error("this alternative belongs to no rule").at(span))
            }
            (_, None, Some((head, end))) => {
                let start = span.start + line[..end].rfind(head).unwrap_or(0);
                let at = Span::new(start, start + head.len());
                if !is_name(head) {
                    return Err(Diagnostic::error("the head of a rule must be one nonterminal")
                        .at(at)
                        .note("only context-free grammars are supported"));
                }
                let head = Word { text: plain_text(head), span: at, form: Form::Bare };
                let arrow = self.sources.trim(Span::new(at.end, span.start + end));
                let first = self.sheet.productions.len();
                self.alternatives(&head, arrow, from(end))?;
                self.sheet.productions[first].number =
                    numbered(&line[..start - span.start]).map(|it| it.0);
                Ok(())
            }
            (Some(head), None, None) if open => {
                self.sheet.productions.pop();
                self.alternatives(&head, span, span)
            }
            (previous, None, None) => {
                let error = Diagnostic::error("this line has no arrow").at(span);
                Err(error.help(match previous {
                    Some(_) => "start it with `|` if it is another alternative, or join it to the line above if it goes on from there",
                    None => "a rule is `A -> x y | z`; a yacc grammar needs `%%` before its rules",
                }))
            }
        }
    }

    fn directive(&mut self, span: Span) -> Result<(), Diagnostic> {
        let mut words = self.words(span);
        let name = words.remove(0);
        let associativity = match name.text.as_str() {
            "%left" => Associativity::Left,
            "%right" => Associativity::Right,
            "%nonassoc" => Associativity::NonAssociative,
            "%precedence" => Associativity::Unspecified,
            "%start" if words.len() == 1 && self.sheet.start.is_none() => {
                self.sheet.start = words.pop();
                return Ok(());
            }
            "%start" => return Err(Diagnostic::error("a grammar has one start symbol").at(span)),
            other => {
                return Err(Diagnostic::error(format!("classroom notation has no `{other}`"))
                    .at(name.span)
                    .help("it has `%left`, `%right`, `%nonassoc`, `%precedence` and `%start`; a yacc grammar needs `%%` before its rules"));
            }
        };
        self.sheet.levels.push((associativity, words));
        Ok(())
    }

    /// `opener` is the arrow or bar before `text`, which an empty body is blamed on.
    fn alternatives(&mut self, head: &Word, opener: Span, text: Span) -> Result<(), Diagnostic> {
        let words = self.words(text);
        self.open = words.last().is_none_or(|word| word.is("|"));
        let bars = words.iter().filter(|word| word.is("|")).map(|word| word.span);
        for (opener, body) in [opener].into_iter().chain(bars).zip(words.split(|word| word.is("|")))
        {
            let span = body.iter().map(|word| word.span).reduce(Span::to).unwrap_or(opener);
            let (body, prec) = match body {
                [body @ .., mark, token] if mark.is("%prec") => (body, Some(token.clone())),
                _ => (body, None),
            };
            self.check_words(body)?;
            let is_empty = |word: &&Word| match word.form {
                Form::Bare => is_empty_word(&word.text, body.len() == 1),
                _ => word.text.is_empty(),
            };
            let body = body.iter().filter(|word| !is_empty(word)).cloned().collect();
            self.sheet.productions.push(Production {
                head: head.clone(),
                body,
                prec,
                span,
                number: None,
            });
        }
        Ok(())
    }

    /// Reports the words that may not have been meant as terminals.
    fn check_words(&mut self, body: &[Word]) -> Result<(), Diagnostic> {
        for (at, word) in body.iter().enumerate().filter(|(_, word)| word.form == Form::Bare) {
            let text = word.text.as_str();
            let terminal = format!("`{text}` is read as a terminal");
            let warning = || Diagnostic::warning(Lint::Other, &terminal).at(word.span);
            let arrow = ARROWS[..4].iter().find(|arrow| text.contains(*arrow));
            let after_separator = at >= 2 && body[at - 2].text.ends_with([',', ';']);
            match arrow {
                Some(arrow) if after_separator || text.contains([',', ';']) => {
                    return Err(Diagnostic::error(
                        "this looks like a second rule on the same line",
                    )
                    .at(word.span)
                    .help(format!("give each rule a line, or write `'{arrow}'` for a terminal")));
                }
                Some(arrow) if text == *arrow => self.diagnostics.push(
                    warning()
                        .help(format!("each rule needs its own line; `'{text}'` is a terminal")),
                ),
                _ if text == "%prec" => {
                    let message = "`%prec` and one terminal go at the end of an alternative";
                    return Err(Diagnostic::error(message).at(word.span));
                }
                _ if text == "//" || (text == "#" && at > 0 && at + 1 < body.len()) => {
                    let help =
                        format!("a comment needs two spaces before it; `'{text}'` is a terminal");
                    self.diagnostics.push(warning().help(help));
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn words(&self, span: Span) -> Vec<Word> {
        let (mut words, mut at) = (Vec::new(), span.start);
        loop {
            let untrimmed = &self.sources[Span::new(at, span.end)];
            let rest = untrimmed.trim_start_matches(is_blank);
            let gap = &untrimmed[..untrimmed.len() - rest.len()];
            let set_off = !words.is_empty() && (plain_text(gap).len() > 1 || gap == "\t");
            if rest.is_empty() || (set_off && (rest.starts_with("# ") || rest.starts_with("//"))) {
                return words;
            }
            at += gap.len();
            if let Some(end) = rest.strip_prefix("/*").and_then(|inside| inside.find("*/")) {
                at += end + 4;
                continue;
            }
            let (text, length, form) = self.word(rest);
            words.push(Word { text, span: Span::new(at, at + length), form });
            at += length;
        }
    }

    /// The word that `rest` starts with, and its length there.
    fn word(&self, rest: &str) -> (String, usize, Form) {
        let spelt = |length: usize, form| (plain_text(&rest[..length]), length, form);
        let angled = |text: &str| angled(text).filter(|_| self.bnf);
        if let Some((inside, length)) = quotation(rest) {
            return (inside.to_owned(), length, Form::Quoted);
        } else if let Some(length) = angled(rest) {
            return spelt(length, Form::Angled);
        }
        let mut chars = rest.char_indices();
        let mut previous = ' ';
        while let Some((at, c)) = chars.next() {
            let opens_quote = c == '"' || !(previous.is_alphanumeric() || plain(previous) == '\'');
            let starts_word =
                angled(&rest[at..]).is_some() || (opens_quote && quotation(&rest[at..]).is_some());
            if rest[at..].starts_with("||") {
                chars.next();
            } else if self.slashes && c == '/' {
                return if at == 0 {
                    ("|".to_owned(), 1, Form::Bare)
                } else {
                    spelt(at, Form::Bare)
                };
            } else if plain(c) == '|' {
                return spelt(if at == 0 { c.len_utf8() } else { at }, Form::Bare);
            } else if c.is_whitespace() || starts_word {
                return spelt(at, Form::Bare);
            }
            previous = c;
        }
        spelt(rest.len(), Form::Bare)
    }
}

/// What is inside the quotes that `text` starts with, and their whole length.
fn quotation(text: &str) -> Option<(&str, usize)> {
    const MAX_LENGTH: usize = 1000;
    let opener = text.chars().next()?;
    let closer = match opener {
        '\'' | '"' => opener,
        '‘' => '’',
        '“' => '”',
        _ => return None,
    };
    let rest = &text[opener.len_utf8()..];
    let (end, _) = rest.char_indices().take(MAX_LENGTH).find(|&(_, c)| c == closer)?;
    let inside = &rest[..end];
    // In `" chars "` the quotes are terminals themselves.
    let spaced = inside.starts_with(' ') && !inside.trim().is_empty();
    (!spaced).then_some((inside, opener.len_utf8() + end + closer.len_utf8()))
}
