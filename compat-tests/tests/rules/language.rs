//! Random grammars in shorthand, held against what the shorthands are said to match.

use std::collections::{BTreeMap, BTreeSet};

use compat_tests::Scratch;
use grammar::model::Grammar;
use grammar::read::{self, Yacc};
use shared::{Diagnostics, Edit, IdVec, Sources};

/// The sentences of at most [`LENGTH`] tokens.
type Language = BTreeSet<String>;
const LENGTH: usize = 4;

const DEFINITIONS: &str = "%rule either(A, B) : A | B ;
%rule %inline both(A, B) : A B | B { } A ;
%rule right(X) : X | X right(X) ;
";

fn then(first: &Language, second: &Language) -> Language {
    let pairs = first.iter().flat_map(|a| second.iter().map(move |b| format!("{a}{b}")));
    pairs.filter(|text| text.len() <= LENGTH).collect()
}

fn optional(language: &Language) -> Language {
    language | &Language::from([String::new()])
}

fn repeated(language: &Language) -> Language {
    (0..LENGTH).fold(optional(language), |all, _| &all | &then(&all, language))
}

fn term(random: &mut fastrand::Rng, depth: usize) -> (String, Language) {
    if depth == 0 || random.u8(..4) == 0 {
        let letter = random.char('a'..='c');
        return (format!("'{letter}'"), Language::from([letter.to_string()]));
    }
    let [(x, a), (y, b), (z, c)] = [(); 3].map(|()| term(random, depth - 1));
    let separated = then(&b, &repeated(&then(&a, &b)));
    match random.u8(..12) {
        0 => (format!("{x}?"), optional(&a)),
        1 => (format!("{x}*"), repeated(&a)),
        2 => (format!("{x}+"), then(&a, &repeated(&a))),
        3 => (format!("ioption({x})"), optional(&a)),
        4 => (format!("separated_list({x}, {y})"), optional(&separated)),
        5 => (format!("separated_nonempty_list({x}, {y})"), separated),
        6 => (format!("preceded({x}, {y})"), then(&a, &b)),
        7 => (format!("terminated({x}, {y})"), then(&a, &b)),
        8 => (format!("delimited({x}, {y}, {z})"), then(&then(&a, &b), &c)),
        9 => (format!("either({x}, {y})"), &a | &b),
        10 => (format!("both({x}, {y})"), &then(&a, &b) | &then(&b, &a)),
        _ => (format!("right({x})"), then(&a, &repeated(&a))),
    }
}

fn language(grammar: &Grammar) -> Language {
    let own = |id| grammar.is_terminal(id).then(|| grammar.name(id).replace('\'', ""));
    let mut all: IdVec<_, Language> =
        grammar.symbols.ids().map(own).map(Language::from_iter).collect();
    let mut grew = true;
    while std::mem::take(&mut grew) {
        for rule in grammar.own_rules().map(|id| &grammar.rules[id]) {
            let empty = Language::from([String::new()]);
            for sentence in rule.body.iter().fold(empty, |start, &next| then(&start, &all[next])) {
                grew |= all[rule.head].insert(sentence);
            }
        }
    }
    all[grammar.start()].clone()
}

fn read(text: &str) -> (Sources, Yacc) {
    let (mut sources, mut found) = (Sources::new(), Diagnostics::new());
    let file = sources.add("g.y", text.as_bytes()).unwrap();
    let yacc = read::yacc(&sources, file, &[], &mut found).filter(|_| !found.has_errors());
    (sources, yacc.unwrap_or_else(|| panic!("{text}\n{found:?}")))
}

#[test]
fn an_expansion_matches_what_its_shorthand_does() {
    let mut random = fastrand::Rng::with_seed(13);
    for round in 0..150 {
        let [(x, a), (y, b)] = [(); 2].map(|()| term(&mut random, 2));
        let text = format!("{DEFINITIONS}%%\ns : {x} {{ }} {y} ;\n");
        let mut forms =
            BTreeMap::from([("top-down", format!("%define parse.method descent\n{text}"))]);
        if round % 10 == 0 {
            let plain = Scratch::new()
                .write("g.y", &text)
                .ryacc(&["transform", "--expand", "g.y"])
                .ok()
                .stdout;
            assert_eq!(read(&plain).1.spec.first_shorthand(), None, "{plain}");
            forms.insert("expanded", plain);
        }
        forms.insert("as written", text);
        for (form, text) in forms {
            assert_eq!(language(&read(&text).1.grammar), then(&a, &b), "{form}:\n{text}");
        }
    }
}

/// The shift/reduce and reduce/reduce conflicts, and the grammar after the first fix, if any.
fn conflicts(text: &str) -> (usize, Option<String>) {
    let ((sources, yacc), mut found) = (read(text), Diagnostics::new());
    let table =
        grammar::analysis::analyse(&yacc.grammar, &yacc.options, &[], &mut found).unwrap().lr.table;
    let fix = found.iter().find_map(|it| it.fixes.first());
    let fixed = fix.map(|fix| Edit::apply(&fix.edits, &sources, yacc.spec.file));
    (table.shift_reduce() + table.reduce_reduce(), fixed)
}

#[test]
fn the_fix_that_inlines_removes_the_conflict() {
    for (before, after) in [
        (
            "%%\ns : 'a'? option('b') 'c' 'd' | 'c' 'e' ;\n",
            "%%\ns : ioption('a') ioption('b') 'c' 'd' | 'c' 'e' ;\n",
        ),
        (
            "%rule x(T) : T ;\n%%\ns : x('a') 'b' 'c' | 'a' 'b' ;\n",
            "%rule %inline x(T) : T ;\n%%\ns : x('a') 'b' 'c' | 'a' 'b' ;\n",
        ),
    ] {
        assert_eq!(conflicts(before), (1, Some(after.to_owned())));
        assert_eq!(conflicts(after), (0, None));
    }
}

#[test]
fn inlining_copies_no_mid_rule_action_into_a_conflict() {
    for text in [
        "%%\ns : 'a' { } ioption('b') 'c' ;",
        "%rule %inline x : 'a' { } 'b' ;\n%%\ns : x 'c' | x 'd' | 'e' t ;\nt : x ;",
        "%left '+' '-'\n%rule %inline op : '+' | '-' ;\n%%\ne : e op { $2; } e | 'n' ;",
    ] {
        assert_eq!(conflicts(text).0, 0, "{text}");
    }
}

#[test]
fn a_grammars_own_names_win() {
    let own = "%rule option(X) : X X ;\n%%\ns : list option('b') 'c'? list('a') ;\nlist : 'c' ;";
    assert_eq!(Vec::from_iter(language(&read(own).1.grammar)), ["cbb", "cbba", "cbbc"]);
}

/// Lrama 0.8.0 reports these numbers of states for the same text.
#[test]
fn the_built_in_rules_make_the_states_that_lrama_does() {
    for (body, states) in [
        ("'a'? 'b'* 'c'+", 10),
        ("'a'* 'b' list('a')", 7),
        ("ioption('a') 'b' ioption('c')", 8),
        ("separated_list(',', 'a') ';' separated_nonempty_list(',', 'a')", 11),
        ("delimited('(', preceded('a', 'b'), ')') terminated('c', 'd')", 12),
    ] {
        let (_, yacc) = read(&format!("%%\ns : {body} ;"));
        let analysis =
            grammar::analysis::analyse(&yacc.grammar, &yacc.options, &[], &mut Diagnostics::new());
        assert_eq!(analysis.unwrap().lr.table.rows.len(), states, "{body}");
    }
}
