//! The layout of a `.y` file: a line for each declaration and alternative, with the `:`, `|` and `;`
//! of all rules in one column, and their actions in another.

use shared::Sources;
use syntax::yacc::{Kind, Node};

use super::actions::Actions;
use super::columns::{INDENT, MAX_HEAD, width};
use super::page::{Page, Place};

/// The furthest end of a body that the column of the actions makes room for.
const MAX_BODY: usize = 53;
/// Alternatives of one symbol that share a line go on another past this column.
const MAX_SHARED: usize = 100;

pub fn print<'a>(sources: &'a Sources, root: Node, actions: &'a Actions) -> Page<'a> {
    let heads = root.all(Kind::Rule).map(|rule| head_width(sources, rule));
    let widest = heads.max().unwrap_or(0);
    let page = Page::new(sources, actions);
    let mut printer =
        Printer { sources, page, widest, bar: 0, heads_stand_alone: false, lacks_end: false };
    for node in root.children() {
        if !node.kind().is_trivia() {
            printer.end_rule();
        }
        match node.kind() {
            Kind::Declaration => printer.declaration(node),
            Kind::Rule | Kind::Definition => printer.rule(node),
            Kind::Mark => {
                printer.page.end_comments();
                printer.page.blank = Some(true);
                printer.page.put(node.span(), Place::Line(0));
                printer.page.blank = Some(true);
            }
            Kind::Epilogue => printer.page.epilogue(node.span(), true),
            _ => printer.put(node, Place::Glued),
        }
    }
    printer.end_rule();
    printer.page
}

fn parts(node: Node<'_>) -> impl Iterator<Item = Node<'_>> {
    node.children().filter(|child| !child.kind().is_trivia())
}

fn head_width(sources: &Sources, rule: Node) -> usize {
    let head = parts(rule).take_while(|part| part.kind() != Kind::Alternative);
    head.map(|part| width(part.text(sources)) + usize::from(part.kind() == Kind::Tag)).sum()
}

/// Whether an alternative is one symbol and no more.
fn is_single(alternative: Node) -> bool {
    parts(alternative).skip(1).map(Node::kind).eq([Kind::Symbol])
}

struct Printer<'a> {
    sources: &'a Sources,
    page: Page<'a>,
    /// Of the heads of the rules.
    widest: usize,
    /// The column of `:`, `|` and `;` in the present rule.
    bar: usize,
    heads_stand_alone: bool,
    lacks_end: bool,
}

impl Printer<'_> {
    /// A token, or trivia, which finds its own place.
    fn put(&mut self, token: Node, place: Place) {
        match token.kind() {
            Kind::Space => {}
            Kind::Comment => self.page.comment(token.span(), None),
            Kind::LineMark => self.page.comment(token.span(), Some(0)),
            Kind::Comma | Kind::Label | Kind::Open | Kind::Close | Kind::Suffix => {
                self.page.put(token.span(), Place::Glued)
            }
            _ => self.page.put(token.span(), place),
        }
    }

    fn declaration(&mut self, declaration: Node) {
        let mut place = Place::Line(0);
        for token in declaration.tokens() {
            let is_first = place == Place::Line(0);
            self.put(token, if token.kind() == Kind::Equals { Place::Glued } else { place });
            if is_first {
                self.page.hang = self.page.column() + 1;
            }
            place = match token.kind() {
                Kind::Equals => Place::Glued,
                kind if kind.is_trivia() => place,
                _ => Place::Flowing,
            };
        }
        self.page.hang = 0;
    }

    /// A rule gets one `;`, at its end. The head of a `%rule` is too long to share a line.
    fn rule(&mut self, rule: Node) {
        let last = rule.all(Kind::Alternative).last().unwrap_or(rule).span();
        let mut previous = None;
        self.lacks_end = true;
        self.heads_stand_alone = self.widest > MAX_HEAD || rule.kind() == Kind::Definition;
        self.bar = if self.heads_stand_alone { INDENT } else { self.widest + 1 };
        if self.heads_stand_alone {
            self.page.blank = Some(true);
        }
        self.page.hang = 0;
        for node in rule.children() {
            match node.kind() {
                Kind::Head | Kind::Directive if node.span().start == rule.span().start => {
                    self.put(node, Place::Line(0))
                }
                Kind::Parameters => self.element(node, Place::Glued),
                Kind::Alternative => self.alternative(node, previous.replace(node)),
                // One that shares a line is put in afresh, so that a comment after it stays there.
                Kind::Semicolon
                    if !self.lacks_end
                        || node.span() < last
                        || self.page.breaks(node.span()) == 0 => {}
                Kind::Semicolon => {
                    (self.lacks_end, self.page.blank) = (false, Some(false));
                    self.put(node, Place::Line(self.bar));
                }
                _ => self.put(node, Place::Next),
            }
        }
    }

    /// After the comments that follow a rule have been seen.
    fn end_rule(&mut self) {
        if std::mem::take(&mut self.lacks_end) {
            self.page.insert_line(self.bar, ";");
        }
        if std::mem::take(&mut self.heads_stand_alone) {
            self.page.blank = Some(true);
        }
    }

    fn alternative(&mut self, alternative: Node, previous: Option<Node>) {
        let last = parts(alternative).filter(|part| part.kind() != Kind::Modifier).last();
        let action = last.filter(|last| last.kind() == Kind::Action).map(Node::span);
        let (mut place, mut has_code) = (Place::Next, false);
        for part in alternative.children() {
            match part.kind() {
                Kind::Colon | Kind::Bar => {
                    self.put(part, self.place_of_bar(alternative, previous));
                    self.page.hang = self.bar + 2;
                    continue;
                }
                _ if Some(part.span()) == action => {
                    // The width of a mid-rule action depends on the column, and so cannot decide it.
                    self.page.widen(if has_code { 0 } else { MAX_BODY });
                    self.element(part, Place::Action { may_drop: true });
                }
                kind if kind.is_trivia() => {
                    self.put(part, place);
                    continue;
                }
                _ => self.element(part, place),
            }
            (place, has_code) = (Place::Flowing, has_code || part.kind() == Kind::Action);
        }
    }

    fn place_of_bar(&self, alternative: Node, previous: Option<Node>) -> Place {
        let text = alternative.text(self.sources).split_whitespace();
        let end = self.page.column() + text.map(width).sum::<usize>() + 2;
        let shares_line = |previous: Node| {
            let between = &self.sources.text()[previous.span().end..alternative.span().start];
            is_single(previous) && is_single(alternative) && !between.contains(['\n', ';', '/'])
        };
        match previous {
            Some(previous) if shares_line(previous) && end <= MAX_SHARED => Place::Next,
            None if !self.heads_stand_alone => Place::Column(self.bar),
            _ => Place::Line(self.bar),
        }
    }

    /// A symbol, an action or a modifier.
    fn element(&mut self, element: Node, mut place: Place) {
        let mut has_code = false;
        for token in element.tokens() {
            // A tag touches the action that follows it, and no other.
            let is_lead = element.kind() == Kind::Action && !has_code;
            has_code |= token.kind() == Kind::Code;
            self.put(token, place);
            place = match token.kind() {
                kind if kind.is_trivia() => place,
                Kind::Open => Place::Glued,
                Kind::Tag if is_lead => Place::Glued,
                Kind::Directive if token.text(self.sources) == "%?" => Place::Glued,
                _ => Place::Next,
            };
        }
    }
}
