//! The index of a `.l` file.

use std::path::{Path, PathBuf};

use rlex::code::Code;
use rlex::read::{Rule, Spec};
use rustc_hash::FxHashSet;
use shared::{Diagnostics, Id, Sources, Span};
use syntax::code::summary::{self, Leaf, Shape};
use syntax::code::{self, Declared, Evidence, Summary};
use syntax::lex::{Directive, Kind, Node};

use super::code::{Form, words};
use super::{Grammar, Mention, Name, Role, Space};
use crate::uri;

pub struct Scanner {
    pub spec: Spec,
    pub code: Code,
    /// Those outside code.
    own: Vec<Mention>,
    words: Vec<Word>,
}

/// What may be a token or a start condition.
struct Word {
    span: Span,
    form: Form,
    /// Whether it is all that a `return` gives, which makes it a token whatever else has its name.
    is_result: bool,
    is_returned: bool,
}

impl Scanner {
    pub fn of(sources: &Sources, file: Span) -> Scanner {
        let spec = rlex::read::read(sources, file, &Default::default(), &mut Diagnostics::new());
        let code = Code::of(sources, &spec, None);
        let mut own = Vec::new();
        let mut previous = "";
        for token in spec.tree.root().tokens() {
            // After `\p`, braces hold the name of a Unicode property.
            let is_property = spec.options.unicode && matches!(previous, r"\p" | r"\P");
            own.extend(mention(sources, token).filter(|_| !is_property));
            previous = token.text(sources);
        }
        let words = code.all().flat_map(|summary| words_of(sources, summary, &code)).collect();
        Scanner { spec, code, own, words }
    }

    pub fn is_rust(&self) -> bool {
        self.code.evidence == Evidence::Rust
    }

    /// Where its `%grammar` leads, if the scanner is at `path`.
    pub fn named_grammar(&self, path: &Path) -> Option<PathBuf> {
        let folder = path.parent().filter(|folder| folder.is_absolute())?;
        Some(uri::normal(&folder.join(&self.spec.grammar.as_ref()?.path.text)))
    }

    /// Whether it includes a header that bison would name after a grammar with this stem.
    pub fn includes_header(&self, sources: &Sources, stem: &str) -> bool {
        let lines = self.spec.prologue.iter().flat_map(|code| sources[code.body].lines());
        let headers =
            lines.filter(|line| line.contains("include")).filter_map(|line| line.split('"').nth(1));
        headers.filter_map(|path| path.rsplit('/').next()?.split('.').next()).any(|it| it == stem)
    }

    /// How many of the grammar's tokens it names.
    pub fn tokens_in(&self, sources: &Sources, grammar: &Grammar) -> usize {
        let tokens =
            self.words.iter().filter_map(|word| grammar.token(sources, word.span, word.form));
        FxHashSet::from_iter(tokens.map(|token| token.name.text)).len()
    }

    pub fn mentions(&self, sources: &Sources, grammar: Option<&Grammar>) -> Vec<Mention> {
        let conditions =
            FxHashSet::from_iter(self.spec.conditions.iter().map(|it| it.name.as_str()));
        let in_code =
            self.words.iter().filter_map(|&Word { span, form, is_result, is_returned }| {
                let text = &sources[span];
                let token = grammar.and_then(|grammar| grammar.token(sources, span, form));
                let is_plain = form == Form::Bare && !(is_result && token.is_some());
                if is_plain && conditions.contains(text) {
                    let name = Name::new(Space::Condition, text);
                    return Some(Mention { span, name, role: Role::Uses, is_literal: false });
                }
                let is_constant = !self.is_rust() || text.starts_with(char::is_uppercase);
                let role = if is_returned { Role::Returns } else { Role::Uses };
                token.filter(|_| !is_plain || is_constant).map(|token| Mention { role, ..token })
            });
        let mut all: Vec<Mention> = in_code.chain(self.own.iter().cloned()).collect();
        all.sort_by_key(|mention| mention.span);
        all
    }

    /// The rules that return a character of their own text, such as `yytext[0]`.
    pub fn rules_giving_text(&self, sources: &Sources) -> impl Iterator<Item = &Rule> {
        let is_text =
            |leaf: &Leaf| ["yytext", "yystr"].iter().any(|it| sources[leaf.span].contains(it));
        // The action of a last rule that ends in `|` is yet to be typed.
        let action = |rule: &Rule| self.code.actions.get(rule.action.index());
        self.spec
            .rules
            .iter()
            .filter(move |rule| action(rule).is_some_and(|it| it.leaves().any(is_text)))
    }
}

fn mention(sources: &Sources, token: Node) -> Option<Mention> {
    let parent = token.parent()?;
    let declares_conditions = || {
        let keyword = parent.child(Kind::Keyword).and_then(|it| Directive::of(it.text(sources)));
        matches!(keyword, Some(Directive::Conditions { .. }))
    };
    let (span, space, role) = match (parent.kind(), token.kind()) {
        (_, Kind::Reference) => (token.span().inside(1), Space::Pattern, Role::Uses),
        (Kind::Definition, Kind::Name) => (token.span(), Space::Pattern, Role::Defines),
        (Kind::Conditions, Kind::Name) => (token.span(), Space::Condition, Role::Uses),
        (Kind::Directive, Kind::Name) if declares_conditions() => {
            (token.span(), Space::Condition, Role::Defines)
        }
        _ => return None,
    };
    Some(Mention { span, name: Name::new(space, &sources[span]), role, is_literal: false })
}

fn words_of(sources: &Sources, summary: &Summary, code: &Code) -> Vec<Word> {
    let mut leaves: Vec<&Leaf> = summary.leaves().collect();
    leaves.sort_by_key(|leaf| leaf.span);
    let bound: FxHashSet<&str> = summary.bound.iter().map(|&name| &sources[name]).collect();
    let classic = FxHashSet::from_iter(summary.words().map(|(_, name)| name.span));
    let mut found = words(sources, summary.code, code.scope.language);
    let captured = summary.names.iter().filter(|it| matches!(it.role, summary::Role::Captured(_)));
    found.extend(captured.map(|name| (name.span, Form::Bare)));
    let is_literal = |shape| matches!(shape, Shape::Literal(code::Kind::Char | code::Kind::Str));
    found.extend(
        leaves.iter().filter(|leaf| is_literal(leaf.shape)).map(|leaf| (leaf.core, Form::Bare)),
    );
    let word = |(span, form): (Span, Form)| {
        let (text, leaf) = (&sources[span], super::at(&leaves, span.start, |leaf| leaf.span));
        let is_result = leaf.is_some_and(|leaf| leaf.core == span);
        let is_own = bound.contains(text)
            || classic.contains(&span)
            || matches!(code.scope.get(text), Some(Declared::Item(_) | Declared::Parameter));
        let is_hidden = form == Form::Bare && is_own && (!is_result || bound.contains(text));
        (!is_hidden).then_some(Word { span, form, is_result, is_returned: leaf.is_some() })
    };
    found.into_iter().filter_map(word).collect()
}
