//! Our own specs, damaged at random.

use compat_tests::rounds;
use fastrand::Rng;
use shared::{Sources, Span};
use syntax::yacc::Element;
use syntax::{lex, yacc};

use crate::{Read, Spec, own_specs, read};

const PIECES: &str =
    r#"{ } " ' /* */ // ( ) [ ] < > %% %{ %} % | ; : \ $ # = é “ r#" (?x: (?# {2, <A>{ %prec"#;

fn piece(random: &mut Rng) -> &'static str {
    random.choice(PIECES.split(' ').collect::<Vec<_>>()).unwrap()
}

#[test]
fn any_mutation_prints_back_to_its_bytes() {
    let specs = [own_specs(".y"), own_specs(".l")].concat();
    let mut with_errors = 0;
    for seed in rounds(1000) {
        let mut random = Rng::with_seed(seed);
        let (name, text) = random.choice(&specs).unwrap();
        let mut bytes = text.clone().into_bytes();
        for _ in 0..random.usize(1..10) {
            let at = random.usize(..=bytes.len());
            let end = bytes.len().min(at + random.usize(..20));
            match random.u8(..20) {
                0 => bytes.truncate(at),
                1 => bytes.insert(at, random.u8(1..0x80)),
                2..6 => _ = bytes.drain(at..end),
                6..8 => _ = bytes.splice(at..at, *b"\r\n"),
                _ => _ = bytes.splice(at..at, piece(&mut random).bytes()),
            }
        }
        let read = read(name, &bytes);
        let saved = read.sources.files()[0].bytes(&read.print());
        let is_mixed = saved.is_none() && str::from_utf8(&bytes).is_err();
        assert!(saved == Some(bytes) || is_mixed, "seed {seed}");
        assert_eq!(read.print(), read.sources[read.file], "seed {seed}");
        with_errors += usize::from(read.found.has_errors());
    }
    assert!(with_errors > 300, "only {with_errors} mutants have errors");
}

/// What the typed view says of one rule, without its place.
struct View {
    /// What may be damaged.
    span: Span,
    says: String,
}

fn views(read: &Read) -> Vec<View> {
    match &read.spec {
        Spec::Grammar(spec) => {
            spec.rules.iter().map(|it| grammar_rule(&read.sources, spec, it)).collect()
        }
        Spec::Scanner(spec) => {
            spec.rules.iter().map(|it| scanner_rule(&read.sources, spec, it)).collect()
        }
    }
}

fn grammar_rule(sources: &Sources, spec: &yacc::Spec, rule: &yacc::Rule) -> View {
    let mut says = rule.head.key.to_string();
    for alternative in &rule.alternatives {
        says += &format!(" | {:?}", alternative.prec.as_ref().map(|prec| &prec.key));
        for element in &alternative.elements {
            says += &match element {
                Element::Symbol { symbol, .. } => format!(" {}", symbol.key),
                Element::Shorthand { term, .. } => format!(" {}", &sources[term.span()]),
                Element::Action(action) => format!(" {}", &sources[action.code]),
            };
        }
    }
    let node = spec.tree.token_at(rule.head.span.start).unwrap().parent().unwrap();
    let body = node.child(yacc::Kind::Alternative).map_or(node.span(), |first| first.span());
    View { span: Span::new(body.start + 1, node.span().end), says }
}

fn scanner_rule(sources: &Sources, spec: &rlex::read::Spec, rule: &rlex::read::Rule) -> View {
    let mut around = spec.tree.token_at(rule.span.start).unwrap().ancestors();
    let node = around.find(|node| node.kind() == lex::Kind::Rule).unwrap();
    // The action of a rule that ends in `|` is another rule's.
    let action =
        spec.actions.get(rule.action.0 as usize).filter(|it| node.span().contains(it.start));
    let action = action.map(|&action| &sources[action]);
    View { span: node.span(), says: format!("{:?} {:?} {action:?}", rule.conditions, rule.pattern) }
}

/// One slip inside `span`: a bracket or a quote is lost, a piece is added, or the rest is not yet
/// typed.
fn slip(random: &mut Rng, text: &str, span: Span) -> String {
    let places = span.range().filter(|&at| text.is_char_boundary(at));
    let at = random.choice(places.clone().collect::<Vec<_>>()).unwrap_or(span.start);
    let paired =
        places.filter(|&at| text[at..].starts_with(['{', '}', '"', '\'', '(', ')', '[', ']']));
    let (removed, added) = match (random.u8(..4), random.choice(paired.collect::<Vec<_>>())) {
        (0 | 1, Some(at)) => (at..at + 1, ""),
        (2, _) => (at..span.end, ""),
        _ => (at..at, random.choice(["{", "}", "\"", "'", "/*", "(", "[", "<", "$", "?"]).unwrap()),
    };
    [&text[..removed.start], added, &text[removed.end..]].concat()
}

/// A slip after which the spec still reads is another spec, and is not counted: a `/*` may find a
/// later `*/`, and `<A>` alone on its line qualifies the rule below.
fn slips_spoil_only_their_own_rule(ending: &str) {
    let specs = own_specs(ending);
    let originals: Vec<Vec<View>> =
        specs.iter().map(|(name, text)| views(&read(name, text))).collect();
    let mut counted = 0;
    for seed in rounds(800) {
        let mut random = Rng::with_seed(seed);
        let spec = random.usize(..specs.len());
        let ((name, text), before) = (&specs[spec], &originals[spec]);
        let victim = random.usize(..before.len());
        let span = before[victim].span;
        let changed = slip(&mut random, text, span);
        let damaged = read(name, &changed);
        let is_syntax_error = match &damaged.spec {
            Spec::Grammar(spec) => spec.tree.root().descendants().any(|it| it.kind().is_damage()),
            Spec::Scanner(_) => {
                damaged.found.has_errors()
                    && !changed[span.start..].lines().next().unwrap().ends_with('>')
            }
        };
        if !is_syntax_error {
            continue;
        }
        let after = views(&damaged);
        let same = |(a, b): (&View, &View)| a.says == b.says;
        let is_contained = after.len() + 1 >= before.len()
            && before[..victim].iter().zip(&after).all(same)
            && before[victim + 1..].iter().rev().zip(after.iter().rev()).all(same);
        // "Expected ..., found ..." can point at the start of the next rule.
        let end = span.end + changed.len() - text.len();
        let own = span.start..=changed.len() - changed[end..].trim_start().len();
        let mut errors = damaged.found.iter().filter(|it| it.is_error());
        let cascades = errors.any(|error| !own.contains(&error.span().unwrap().start));
        assert!(is_contained && !cascades, "seed {seed}: {}", damaged.report());
        counted += 1;
    }
    assert!(counted > 200, "only {counted} slips were syntax errors");
}

#[test]
fn damage_to_a_grammar_rule_leaves_the_others_as_they_were() {
    slips_spoil_only_their_own_rule(".y");
}

#[test]
fn damage_to_a_scanner_rule_leaves_the_others_as_they_were() {
    slips_spoil_only_their_own_rule(".l");
}
