//! The layout of a `.l` file: a line for each definition and rule, with the patterns of the first
//! and the actions of the second in one column.

use shared::Sources;
use syntax::lex::{Directive, Kind, Node};

use super::actions::Actions;
use super::columns::{INDENT, width};
use super::page::{Page, Place};

/// The widest pattern, with its conditions, that the column of the actions makes room for.
const MAX_PATTERN: usize = 40;
/// Likewise, for the name of a definition.
const MAX_NAME: usize = 24;
const NAME_GAP: usize = 2;

pub fn print<'a>(sources: &'a Sources, root: Node, actions: &'a Actions) -> Page<'a> {
    let names = root.all(Kind::Definition).filter_map(|it| it.child(Kind::Name));
    let names = names.map(|name| width(name.text(sources))).filter(|&width| width <= MAX_NAME);
    let patterns = names.max().unwrap_or(0) + NAME_GAP;
    let mut printer = Printer { sources, page: Page::new(sources, actions), patterns, depth: 0 };
    printer.children(root);
    printer.page
}

struct Printer<'a> {
    sources: &'a Sources,
    page: Page<'a>,
    /// The column of the patterns of definitions.
    patterns: usize,
    /// How many scopes are open.
    depth: usize,
}

impl Printer<'_> {
    /// Recurses only as deep as scopes nest, which is bounded.
    fn children(&mut self, parent: Node) {
        let mut previous = None;
        for node in parent.children().filter(|it| !matches!(it.kind(), Kind::Space | Kind::Newline))
        {
            match node.kind() {
                Kind::Pattern => self.token(node, parent, previous),
                _ if node.is_token() => self.token(node, parent, previous),
                // In flex, `%optionnodefault` is not `%option nodefault`.
                Kind::Setting => {
                    let is_glued = previous.is_some_and(|it| it.span().end == node.span().start);
                    let first = if is_glued { Place::Glued } else { Place::Next };
                    let places = [first].into_iter().chain(std::iter::repeat(Place::Glued));
                    let tokens = node.tokens().filter(|it| !it.kind().is_trivia());
                    tokens
                        .zip(places)
                        .for_each(|(token, place)| self.page.put(token.span(), place));
                }
                _ => self.children(node),
            }
            previous = Some(node);
        }
    }

    fn token(&mut self, token: Node, parent: Node, previous: Option<Node>) {
        let (span, page) = (token.span(), &mut self.page);
        let line = Place::Line(INDENT * self.depth);
        let follows = |kind| previous.is_some_and(|it| it.kind() == kind);
        let starts_rule = if follows(Kind::Conditions) { Place::Glued } else { line };
        let place = match (parent.kind(), token.kind()) {
            // For flex, only indentation makes it a comment among the rules.
            (_, Kind::Comment) => {
                let depth = self.depth.max(usize::from(!page.margin(span).is_empty()));
                return page.comment(span, Some(INDENT * depth));
            }
            (_, Kind::Mark) => {
                page.end_comments();
                page.blank = Some(true);
                page.put(span, Place::Line(0));
                return page.blank = Some(true);
            }
            (_, Kind::Epilogue) => return page.epilogue(span, false),
            (_, Kind::Ignored) => Place::Next,
            (Kind::Action, _) => {
                page.widen(MAX_PATTERN);
                Place::Action { may_drop: false }
            }
            (_, Kind::CodeLine | Kind::PercentBlock | Kind::LineMark | Kind::Keyword) => {
                Place::Line(0)
            }
            (Kind::Definition, Kind::Name) => Place::Line(0),
            (Kind::Definition, _) => {
                let column = self.patterns.max(page.column() + NAME_GAP);
                Place::Column(column)
            }
            (Kind::Directive, Kind::Comma) => Place::Glued,
            (Kind::Directive, Kind::Block) => {
                let directive = previous.and_then(|it| Directive::of(it.text(self.sources)));
                if directive == Some(Directive::Top) { Place::Glued } else { Place::Next }
            }
            (Kind::Conditions, Kind::Less) => line,
            (Kind::Conditions, _) => Place::Glued,
            (_, Kind::OpenScope) => {
                page.put(span, starts_rule);
                return self.depth += 1;
            }
            (_, Kind::CloseScope) => {
                self.depth -= 1;
                Place::Line(INDENT * self.depth)
            }
            (Kind::Rule, _) => starts_rule,
            _ => Place::Next,
        };
        page.put(span, place);
    }
}
