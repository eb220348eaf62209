//! Classroom notation as people type it.

use course::read;
use shared::{Diagnostics, Sources, report};

use crate::support::{list, repository, run_in, with_files};

/// The rules with `;` between them, or nothing after an error; and the diagnostics.
fn read(text: &str) -> (String, String) {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("g.cfg", text.as_bytes()).unwrap();
    let written = read::either(&sources, file, &[], &mut diagnostics);
    assert_eq!(written.is_none(), diagnostics.has_errors(), "{text}");
    let rules = written.map_or(Vec::new(), |read::Written { grammar, .. }| {
        grammar.rules.ids().skip(1).map(|rule| grammar.show_rule(rule, None)).collect()
    });
    (rules.join("; ").replace("%empty", "ε"), report::plain(&sources, &diagnostics))
}

#[test]
fn spellings_that_need_no_comment() {
    let list = "S: a S; S: ε";
    for (text, rules) in [
        ("S -> a S | ε", list),
        ("S → a S | λ", list),
        ("S ::= a S | epsilon", list),
        ("S->a S|", list),
        ("S -> a S\nS ->", list),
        ("S -> a S\n   | ϵ\n", list),
        ("S -> a S\n  -> /* empty */\n", list),
        ("S ->\n  a S |\n  eps\n", list),
        ("# a list\n(1) S –> a S   // more\r\n2. S => ''\r\n", list),
        ("\u{FEFF}S\u{A0}→\u{A0}a S ∣ ε", list),
        ("E → t E’\nE′ → − t E' | ε", "E: t E'; E': - t E'; E': ε"),
        (
            "<sum> ::= <a term>\"+\"<sum> | <a term>\n<a term> ::= x",
            "<sum>: <a term> + <sum>; <sum>: <a term>; <a term>: x",
        ),
        ("E -> λ x . E | x", "E: 'λ' x . E; E: x"),
        (
            "E -> E '|' E | E || E | 'E' | '$' | \"a b\"",
            "E: E '|' E; E: E || E; E: 'E'; E: '$'; E: 'a b'",
        ),
        ("S -> \" S \" | ' S ' | x", "S: '\"' S '\"'; S: \"'\" S \"'\"; S: x"),
        (
            "S -> IF E THEN S ELSE S | SET\nE -> T | True\nT -> ID",
            "S: IF E THEN S ELSE S; S: SET; E: T; E: True; T: ID",
        ),
        ("S -> < S > | </script> | a.b | end-if", "S: < S >; S: </script>; S: a.b; S: end-if"),
        (
            "s -> if e then s else s | e\ne -> yes | no",
            "s: if e then s else s; s: e; e: yes; e: no",
        ),
        ("S = a S | \\epsilon", list),
        ("S := a S | Ɛ", list),
        ("V -> [ V ] | true | null\nV -> V / V", "V: [ V ]; V: true; V: null; V: V / V"),
        ("L -> cons x L | nil", "L: cons x L; L: nil"),
        ("S -> x @ B\nB -> x | @", "S: x @ B; B: x; B: @"),
        ("op -> + | @", "op: +; op: @"),
        ("S -> S { S } | ε", "S: S { S }; S: ε"),
        ("S -> if x { x } | { { } }", "S: if x { x }; S: { { } }"),
        ("S -> enum id { id , id }", "S: enum id { id , id }"),
        ("I -> [ x , x ) | ( x , x ]", "I: [ x , x ); I: ( x , x ]"),
        ("S -> ( S | ) S | ε", "S: ( S; S: ) S; S: ε"),
        ("S -> x ; | D S ;\nD -> y ;", "S: x ;; S: D S ;; D: y ;"),
        ("date -> num / num / num", "date: num / num / num"),
        ("%left /\nQ -> x / y", "Q: x / y"),
        ("A -> d A | e", "A: d A; A: e"),
        ("B -> { B } | B ( B ) | ( | )", "B: { B }; B: B ( B ); B: (; B: )"),
        ("C -> red | blue | black", "C: red; C: blue; C: black"),
        ("S -> NUMBER | E\nE -> name", "S: NUMBER; S: E; E: name"),
        ("Expr -> Expr + ExprList | Names", "Expr: Expr + ExprList; Expr: Names"),
        ("E -> id [ E ] | [ E , E ] | f ( E ) * E", "E: id [ E ]; E: [ E , E ]; E: f ( E ) * E"),
        ("T -> array [ num .. num ] of T | int", "T: array [ num .. num ] of T; T: int"),
        ("E -> E + E | n | neg E | print n", "E: E + E; E: n; E: neg E; E: print n"),
        ("\u{200B}li\u{AD}st \u{F0E0} a\u{200B} list \u{F07C} \u{F065}", "list: a list; list: ε"),
        ("⟨s⟩ ::= a⟨s⟩ | ε", "<s>: a <s>; <s>: ε"),
    ] {
        assert_eq!(read(text), (rules.to_owned(), String::new()), "{text}");
    }
}

#[test]
fn words_without_spaces_are_split_and_that_is_said() {
    for (text, rules) in [
        ("E->E+T|T\nT->T*F|F\nF->(E)|id", "E: E + T; E: T; T: T * F; T: F; F: ( E ); F: id"),
        ("E->TE'\nE'->+TE'|ε\nT->num", "E: T E'; E': + T E'; E': ε; T: num"),
        (
            "S->aBDh\nB->cC\nC->bC|ε\nD->EF\nE->g|ε\nF->f|ε",
            "S: a B D h; B: c C; C: b C; C: ε; D: E F; E: g; E: ε; F: f; F: ε",
        ),
        ("S->aABe\nA->Abc|b\nB->d", "S: a A B e; A: A b c; A: b; B: d"),
        ("S->cAd\nA->ab|a", "S: c A d; A: a b; A: a"),
        ("S->Aa|bAc|dc|bda\nA->d", "S: A a; S: b A c; S: d c; S: b d a; A: d"),
        ("S->iEtS|iEtSeS|other\nE->b", "S: i E t S; S: i E t S e S; S: other; E: b"),
        ("S->a|ab|abc|abcd", "S: a; S: a b; S: a b c; S: a b c d"),
        ("S->abc|abd", "S: a b c; S: a b d"),
        ("S->0S1|01", "S: 0 S 1; S: 0 1"),
        ("S->(S)S|()", "S: ( S ) S; S: ( )"),
        ("S->SS+|SS*|a", "S: S S +; S: S S *; S: a"),
        ("S->L=R|R\nL->*R|id\nR->L", "S: L = R; S: R; L: * R; L: id; R: L"),
        ("S->id:=E\nE->E<=E|id[E]|id+id", "S: id := E; E: E <= E; E: id [ E ]; E: id + id"),
        ("E -> E + F | F\nF -> (E) | id", "E: E + F; E: F; F: ( E ); F: id"),
        (
            "expr -> expr+term | term\nterm -> (expr) | n",
            "expr: expr + term; expr: term; term: ( expr ); term: n",
        ),
        ("S -> if E\nE -> id<=id", "S: if E; E: id <= id"),
        ("S=L=R|R\nL=*R|id\nR=L", "S: L = R; S: R; L: * R; L: id; R: L"),
        ("S -> AB\nA -> a\nB -> b", "S: A B; A: a; B: b"),
        ("S -> a S b | ab", "S: a S b; S: a b"),
        ("S -> ab S | b | a", "S: a b S; S: b; S: a"),
        ("s -> f(x) | x+y;", "s: f ( x ); s: x + y ;"),
        ("S -> ifEthenS | a\nE -> b", "S: if E then S; S: a; E: b"),
    ] {
        let (found, said) = read(text);
        assert_eq!(found, rules, "{text}\n{said}");
        assert!(said.contains("were split") && said.contains("read as `"), "{text}\n{said}");
    }
}

#[test]
fn other_guesses_are_said() {
    for (text, rules, message) in [
        ("S -> E $\nE -> x", "S: E; E: x", "`$` is read as the end of the input"),
        ("T -> T -> T | x", "T: T -> T; T: x", "`->` is read as a terminal"),
        ("S -> a S | #", "S: a S; S: #", "the empty body is `ε`"),
        ("S -> a S | e", "S: a S; S: e", "`e` is read as a terminal"),
        ("S -> a S | ^", "S: a S; S: ^", "`^` is read as a terminal"),
        ("S -> aSb/A\nA -> a / ε", "S: a S b; S: A; A: a; A: ε", "`/` is read as `|`"),
        ("L -> x { , x }", "L: x L'; L': , x L'; L': ε", "`L' -> , x L' | ε`"),
        ("L -> x (, x)*", "L: x L'; L': , x L'; L': ε", "read as EBNF"),
        ("E -> x ( + | - ) x | y", "E: x E' x; E: y; E': +; E': -", "read as EBNF"),
        ("S -> x {; x} {y}", "S: x S' S''; S': ; x S'; S': ε; S'': y S''; S'': ε", "read as EBNF"),
        (
            "<n> ::= ['-'] d+",
            "<n>: <n'> <n''>; <n'>: -; <n'>: ε; <n'''>: d <n'''>; <n'''>: ε; <n''>: d <n'''>",
            "read as EBNF",
        ),
        ("S' -> S\nS -> a", "S: a", "augmented already"),
        ("S -> a S | NULL", "S: a S; S: ε", "`NULL` is read as the empty string"),
        ("S -> ( S ) | name | null", "S: ( S ); S: name; S: null", "`null` is read as a terminal"),
        ("S -> A | b\nA -> a A / ε", "S: A; S: b; A: a A; A: ε", "`/` is read as `|`"),
        (
            "expr -> term | - trem\nterm -> x",
            "expr: term; expr: - trem; term: x",
            "did you mean `term`",
        ),
        ("R -> R|R | a", "R: R; R: R; R: a", "write `'|'` for a terminal"),
        ("S -> a // why", "S: a // why", "a comment needs two spaces"),
        ("S -> A ;\nA -> a ;", "S: A ;; A: a ;", "every rule ends with `;`"),
    ] {
        let (found, said) = read(text);
        assert_eq!(found, rules);
        assert!(said.contains(message), "{text}\n{said}");
    }
}

#[test]
fn an_epsilon_in_a_greek_code_page_is_queried() {
    let (mut sources, mut diagnostics) = (Sources::new(), Diagnostics::new());
    let file = sources.add("g.cfg", b"S -> a S | \xE5").unwrap();
    read::either(&sources, file, &[], &mut diagnostics).unwrap();
    assert!(diagnostics[0].message.contains("not UTF-8"));
}

#[test]
fn what_is_unclear_is_an_error_at_its_place() {
    for (text, message, place) in [
        ("S -> ABB\nA -> a\nB -> b\nAB -> c", "this may be `A B B` or `AB B`", "1:6"),
        ("S -> aBDh\nB -> c", "`D` looks like a nonterminal, but has no rules", "1:6"),
        ("S -> AB\nA -> a", "`B` looks like a nonterminal", "1:6"),
        ("S -> iS | d | id", "`id` may be one terminal, or `i d`", "1:15"),
        ("S -> a A\n  b\nA -> c", "this line has no arrow", "2:3"),
        ("S : a ;", "a yacc grammar needs `%%`", "1:1"),
        ("| a", "belongs to no rule", "1:1"),
        ("S -> a\na S -> b", "must be one nonterminal", "2:1"),
        ("S -> a A , A -> b", "a second rule on the same line", "1:14"),
        ("%left S\nS -> a", "only a terminal has a precedence", "1:7"),
        ("%start T\nS -> a", "the start symbol `T` has no rules", "1:8"),
        ("S -> a %prec b", "`b` has no precedence", "1:14"),
        ("%union x\nS -> a", "has no `%union`", "1:1"),
        ("# nothing", "has no rules", "1:1"),
    ] {
        let (found, said) = read(text);
        assert!(
            found.is_empty()
                && said.contains(message)
                && said.contains(&format!("g.cfg:{place}\n")),
            "{text}\n{said}"
        );
    }
}

#[test]
fn any_text_is_read_or_refused() {
    let pieces = "S A B' E a id -> -> → ::= | | || ε λ ' \" ‘ “ ” < > <a> ( ) $ # // /* */ %left %prec %start 1. é ′ ;";
    let pieces: Vec<&str> =
        pieces.split(' ').chain([" ", " ", "  ", "\n", "\nS->", "\n<a>::="]).collect();
    let mut random = fastrand::Rng::with_seed(6);
    let mut accepted = 0;
    for _ in 0..3000 {
        let text: String =
            (0..random.usize(1..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
        accepted += usize::from(
            !read(&format!("{}{text}", if random.bool() { "S ->" } else { "" })).0.is_empty(),
        );
    }
    assert!((500..2500).contains(&accepted), "{accepted}");
}

#[test]
fn a_name_in_angles_may_be_used_before_its_rule() {
    let (rules, said) = read("%start <a list>\nS -> x\n<a list> -> <a list> S | S");
    assert_eq!((rules.as_str(), said.as_str()), ("S: x; <a list>: <a list> S; <a list>: S", ""));
}

#[test]
fn transform_never_writes_what_reads_back_as_other_rules() {
    let transform = |text| with_files(&[("g.cfg", text)], "transform g.cfg", None);
    // Curly quotes are read as straight ones, which around a word would make it a terminal of its own.
    let quoted = transform("S -> x?’y’-\n");
    assert_eq!((quoted.status, quoted.out.as_str()), (0, "S -> \"x?'y'-\"\n"), "{}", quoted.err);
    let hopeless = transform("S -> x?’y’-\"”\n");
    assert!(hopeless.status == 1 && hopeless.err.contains("cannot spell"), "{}", hopeless.out);
    // The head that is left looks like a rule's number.
    assert!(transform("1.1.1. -> a\n").err.contains("cannot spell"));
}

#[test]
fn grammars_as_students_type_them() {
    let folder = repository().join("testdata/faults/notation");
    let sums = "E: E + T; E: T; T: id";
    for (name, rules, message) in [
        ("angle", "<expr>: <expr> + <term>; <expr>: <term>; <term>: id", ""),
        (
            "bnf-empty",
            "<list>: <item> <list>; <list>: ε; <item>: a",
            "`<empty>` is read as the empty",
        ),
        (
            "bnf-typo",
            "<expr>: <term>; <expr>: <expr> + <trem>; <term>: id",
            "did you mean `<term>`",
        ),
        ("cad", "S: c A d; A: a b; A: a", "read as `a b`"),
        ("ebnf-brace", "E: T E'; E': + T E'; E': ε; T: id", "EBNF"),
        ("ebnf-bracket", "S: if E then S S'; S: a; S': else S; S': ε; E: b", "EBNF"),
        ("letters", "S: A B; A: a b; A: a; B: b c; B: c", "read as `b c`"),
        ("null", "S: A a A b; S: B b B a; A: ε; B: ε", "`null` is read as the empty"),
        ("semi2", "S: id = num ;; S: print id ;", "read as `id = num ;`"),
        ("undefined-capital", "S: A B; A: a", "`B` has no rules"),
        ("word-arrow", sums, ""),
        ("zwsp", sums, ""),
    ] {
        let (found, said) =
            read(&std::fs::read_to_string(folder.join(format!("{name}.cfg"))).unwrap());
        assert_eq!(found, rules, "{name}");
        assert!(said.contains(message) && said.is_empty() == message.is_empty(), "{name}\n{said}");
    }
    let run = |command: &str| run_in(&folder, &Vec::from_iter(command.split(' ')));
    let augmented = run("explain augmented.cfg --method lr1 --format json").json();
    assert_eq!(
        (list(&augmented["states"]).len(), &augmented["rules"][0]["number"]),
        (14, &2.into())
    );
    assert_eq!(augmented["states"][5]["action"]["="][0], "r5");
    for accepted in [
        "numbers.cfg --input (1+23)+5.0",
        "endash.cfg --input –(id+id)",
        "slash-notes.cfg --input other",
        "error-notes.cfg --input iN;eN+N;",
    ] {
        assert_eq!(run(&format!("trace {accepted}")).status, 0, "{accepted}");
    }
    let said = run("trace endash.cfg --input id+ib*id").err;
    assert!(said.contains("`ib` is not a terminal") && said.contains("<input>:1:4"), "{said}");
    for view in ["explain null.cfg", "trace null.cfg --input ab"] {
        for format in ["html", "markdown", "json"] {
            assert!(
                run(&format!("{view} --format {format}"))
                    .out
                    .contains("is read as the empty string")
            );
        }
    }
    assert!(run("trace null.cfg --input ab").out.contains("3  A -> ε"));
}
