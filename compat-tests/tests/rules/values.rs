//! What the shorthands give at run time, in each kind of parser.

use compat_tests::Scratch;

const CASES: [(&str, &str); 23] = [
    ("a !", "None [] [()]"),
    ("a 1 X Y !!", r#"Some(1) [Word("X"), Word("Y")] [(), ()]"#),
    ("a 1 X", "error"),
    ("b ;", "[]"),
    ("b X = 1 2, Y = 3;", r#"[("X", [1, 2]), ("Y", [3])]"#),
    ("b X = 1, ;", "error"),
    ("c (X, Y, Z) : 4", r#"[Word("X"), Word("Y"), Word("Z")] 4 None"#),
    ("c (X) : 4 5 .", r#"[Word("X")] 4 Some(5)"#),
    ("c () : 4", "error"),
    ("d 1;", "1 None [] 2..3 3..3 3..3"),
    ("d - 1 X  +2 3 -4;", r#"plus; -1 Some("X") [2, 3, -4] 2..5 6..7 9..16"#),
    ("e 1 2 3 X", "3 1"),
    ("f X Y 1 2", r#"["X", "Y"] [1, 2]"#),
    ("g -3 4", "early -3 2..3; -1 4"),
    ("g +3 4", "plus; early 3 2..3; 1 4"),
    ("h X;", "X 1..1; None None"),
    ("h 1 X 2;", "X 2..3; Some(1) Some(2)"),
    ("i <1> <X> ~", "saw 1 at 3..4; saw X at 7..8; 2..5 6..9 10..111"),
    ("j . X 1", "X"),
    ("j . ?", "unknown"),
    ("k (1) () (2)", "[Some(1), None, Some(2)]"),
    ("l ;", "0 0"),
    ("l 1 2 3;", "3 6"),
];

#[test]
fn every_kind_of_parser_gives_the_same_values_and_locations() {
    let kinds: [(&str, &[&str]); 4] = [
        ("direct", &["-Dparse.code=direct"]),
        ("tables", &["-Dparse.code=tables"]),
        ("descent", &["-Dparse.method=descent"]),
        ("expanded", &[]),
    ];
    let (scratch, mut main) = (Scratch::new(), String::new());
    for (kind, flags) in kinds {
        let path = |name: &str| format!("{kind}/{name}");
        scratch.write(&path("values.y"), include_str!("values.y"));
        scratch.write(&path("values.l"), include_str!("values.l"));
        if kind == "expanded" {
            let plain = scratch.ryacc(&["transform", "--expand", &path("values.y")]).clean().stdout;
            assert!(!plain.contains("%rule") && !plain.contains("ioption("), "{plain}");
            scratch.write(&path("values.y"), plain);
        }
        scratch.ryacc(&[flags, &["-o", &path("mod.rs"), &path("values.y")]].concat()).clean();
        scratch.rlex(&["-o", &path("lex_yy.rs"), &path("values.l")]).clean();
        main += &format!("pub mod {kind};\n");
    }
    main += r#"fn main() {
        for line in std::io::stdin().lines().map(Result::unwrap) {
            for run in [direct::run, tables::run, descent::run, expanded::run] {
                println!("{}", run(&line));
            }
        }
    }"#;
    // Neither a stack of items nor inserting each at the front would get through this.
    let long = (format!("l {};", "1 ".repeat(300_000)), "300000 300000");
    let cases = Vec::from_iter(CASES.into_iter().chain([(&*long.0, long.1)]));
    let input: String = cases.iter().map(|(line, _)| format!("{line}\n")).collect();
    let output = scratch
        .write("main.rs", main)
        .rustc("main.rs", &["--edition=2021"])
        .run(input)
        .clean()
        .stdout;
    let mut lines = output.lines();
    for (line, expected) in cases {
        for (kind, _) in kinds {
            // A plain list is made, and so starts, where the token before it ends.
            let moved = expected.replace("9..16", "7..16");
            let expected = if kind == "expanded" { &moved } else { expected };
            assert_eq!(lines.next(), Some(expected), "{kind}: {line:.40}");
        }
    }
}

/// Without types every symbol is an `i32`, and a list that nothing reads is not built.
#[test]
fn inlined_operators_pass_their_precedence_on() {
    let grammar = r#"%token N
%left '+' '-'
%left '*'
%right UNARY
%rule %inline operator : '+' { $$ = 0; } | '-' { $$ = 1; } | '*' { $$ = 2; } ;
%rule %inline prefix(T, LEVEL) : T %prec LEVEL { $$ = -1; } ;
%%
lines : line* ;
line : e '\n' { println!("{}", $1); } | '!' separated_list(',', e) '\n' { println!("{:?}", $2); }
     | error '\n' { println!("bad"); yyerrok; } ;
e : N
  | e operator e { $$ = [$1 + $3, $1 - $3, $1 * $3][$2 as usize]; }
  | prefix('-', UNARY) e { $$ = $1 * $2; } ;
%%
mod lex_yy;
fn yyerror(_: &SyntaxError) {}
fn main() { yyparse(lex_yy::Scanner::new(std::io::stdin())).unwrap(); }"#;
    let scanner = "%grammar \"g.y\"\n%%\n[0-9] { yylval = yytext.parse().unwrap(); return N; }\n.|\\n return yytext[0];";
    let scratch = Scratch::new();
    scratch.write("g.y", grammar).write("g.l", scanner).build(&["g.y", "g.l"]);
    let output = scratch.run("1+2*3\n9-4-1\n-2+3\n1++\n!1,2*2\n").clean().stdout;
    assert_eq!(output, "7\n4\n1\nbad\n[1, 4]\n");
    assert_eq!(scratch.read("y_tab.rs").matches("_yy1.push(").count(), 1, "only the list of `e`");
}
