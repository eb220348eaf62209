//! A railroad diagram for each nonterminal, in which the recursion of a list is a loop.

use railroad::{Choice, Comment, Diagram, Empty, Node, NonTerminal, Optional, Repeat, Sequence};
use railroad::{SimpleEnd, SimpleStart, Stylesheet, Terminal, VerticalGrid};

use super::escape;
use crate::Subject;
use crate::document::{Block, Section};
use grammar::model::SymbolId;

type Track = Box<dyn Node>;

pub fn section(subject: &Subject) -> Section {
    let figure = |head: SymbolId| {
        let (name, mut diagram) = (escape(subject.name(head)), Diagram::new(track(subject, head)));
        let width = Node::width(&diagram);
        diagram.attr("width".to_owned()).or_insert(width.to_string());
        format!(
            "<figure><figcaption><a href=\"#n{head}\"><code>{name}</code></a></figcaption>{diagram}</figure>\n"
        )
    };
    let figures: String = heads(subject).map(figure).collect();
    Section::new(
        "Railroad diagrams",
        vec![Block::Figure(format!("<div class=\"diagrams\">\n{figures}</div>\n"))],
    )
}

/// All of them, as one file.
pub fn drawing(subject: &Subject) -> String {
    let titled =
        |head| [Box::new(Comment::new(subject.name(head).to_owned())), track(subject, head)];
    let all = VerticalGrid::<Track>::new(heads(subject).flat_map(titled).collect());
    let mut diagram = Diagram::new_with_stylesheet(all, &Stylesheet::Light);
    let width = Node::width(&diagram);
    diagram.attr("width".to_owned()).or_insert(width.to_string());
    diagram.to_string()
}

fn heads(subject: &Subject) -> impl Iterator<Item = SymbolId> {
    subject.grammar.nonterminals().filter(|&head| !subject.grammar.is_mid_rule(head))
}

fn choice(subject: &Subject, bodies: &[&[SymbolId]]) -> Track {
    let station = |&symbol: &SymbolId| -> Track {
        let name = subject.name(symbol).to_owned();
        if subject.grammar.is_terminal(symbol) {
            Box::new(Terminal::new(name))
        } else {
            Box::new(NonTerminal::new(name))
        }
    };
    let filled = bodies.iter().filter(|body| !body.is_empty());
    let mut tracks =
        Vec::from_iter(filled.map(|body| Sequence::new(body.iter().map(station).collect())));
    let is_optional = tracks.len() < bodies.len();
    let track: Track = match tracks.len() {
        0 => return Box::new(Empty),
        1 => Box::new(tracks.remove(0)),
        _ => Box::new(Choice::new(tracks)),
    };
    if is_optional { Box::new(Optional::new(track)) } else { track }
}

fn track(subject: &Subject, head: SymbolId) -> Track {
    let grammar = &subject.grammar;
    let real = |&rule| {
        Vec::from_iter(subject.body(rule).iter().copied().filter(|&it| !grammar.is_mid_rule(it)))
    };
    let all = Vec::from_iter(grammar.rules_of(head).iter().map(real));
    let all = Vec::from_iter(all.iter().map(Vec::as_slice));
    let (recursive, bases): (Vec<&[SymbolId]>, Vec<_>) =
        all.iter().partition(|body| body.contains(&head));
    let rests = |strip: &dyn Fn(&[SymbolId]) -> Option<&[SymbolId]>| {
        let rests = recursive.iter().map(|body| strip(body).filter(|rest| !rest.contains(&head)));
        rests.collect::<Option<Vec<_>>>().filter(|rests| !rests.is_empty())
    };
    let (tails, leads) =
        (rests(&|body| body.strip_prefix(&[head])), rests(&|body| body.strip_suffix(&[head])));
    let mut parts: Vec<Track> = match (tails.as_ref().or(leads.as_ref()), tails.is_some()) {
        (None, _) => vec![choice(subject, &all)],
        (Some(rests), is_left) => {
            // The way back is read from right to left, so it may hold one symbol at most.
            let separator = |rest: &&[SymbolId]| {
                let [item] = bases[..] else { return None };
                let between =
                    if is_left { rest.strip_suffix(item) } else { rest.strip_prefix(item) };
                between.filter(|it| it.len() <= 1 && !item.is_empty()).map(<[_]>::to_vec)
            };
            match rests.iter().map(separator).collect::<Option<Vec<_>>>() {
                Some(back) => {
                    let back = choice(subject, &Vec::from_iter(back.iter().map(Vec::as_slice)));
                    vec![Box::new(Repeat::new(choice(subject, &bases), back))]
                }
                None => {
                    let (base, any) = (
                        choice(subject, &bases),
                        Box::new(Optional::new(Repeat::new(choice(subject, rests), Empty))),
                    );
                    if is_left { vec![base, any] } else { vec![any, base] }
                }
            }
        }
    };
    parts.insert(0, Box::new(SimpleStart));
    parts.push(Box::new(SimpleEnd));
    Box::new(Sequence::new(parts))
}
