//! Messages speak of what the user wrote, and point at its use and its definition.

use compat_tests::Scratch;

fn transcript(specs: &[(&str, &str)]) -> String {
    let scratch = Scratch::new();
    let entry = |(title, text): &(&str, &str)| {
        let outcome = scratch.write("g.y", text).command("ryacc").args(["g.y"]).run();
        format!("# {title} (status {})\n\n{}", outcome.code.unwrap(), outcome.stderr)
    };
    specs.iter().map(entry).collect()
}

#[test]
fn mistakes() {
    let transcript = transcript(&[
        (
            "Calls that fit no rule",
            "%rule pair(A, B) : A B ;\n\
             %rule apply(F) : F('a') ;\n\
             %%\n\
             s : pair('a') | pair | lsit('a') | list('a', 'b') | id(s) | apply('a') ;",
        ),
        (
            "Quotes that were forgotten",
            "%%\n\
             e : e+t | e * t ;\n\
             t : ('a' 'b')* ;",
        ),
        (
            "Heads",
            "%inline op : '+' ;\n\
             %rule twice(X, X) : X ;\n\
             %%\n\
             s : f(a b ;\n\
             pair(A, B) : A B ;",
        ),
        (
            "Names that clash",
            "%token sign\n\
             %rule sign : '+' ;\n\
             %rule spare(X) : X ;\n\
             %rule f(X) : X ;\n\
             %rule f(X) : X X ;\n\
             %type <i32> s\n\
             %%\n\
             s <i64> : f(sign) ;",
        ),
        (
            "Arguments that grow",
            "%rule deep(X) : X | deep(X?) ;\n\
             %%\n\
             s : deep('a') ;",
        ),
        (
            "Arguments that double",
            "%rule pair(A, B) : A B ;\n\
             %rule wide(X) : X | wide(pair(X, X)) ;\n\
             %%\n\
             s : wide('a') ;",
        ),
        (
            "Recursion that is inlined",
            "%rule %inline more : 'a' ioption(more) ;\n\
             %%\n\
             s : more ;",
        ),
        (
            "Too many choices",
            "%rule %inline d : '0' | '1' | '2' | '3' | '4' | '5' | '6' | '7' | '8' | '9' ;\n\
             %%\n\
             s : d d d d d d d d d ;",
        ),
        (
            "A value from before an inlined rule",
            "%rule %inline x : 'a' { $$ = $0; } ;\n\
             %%\n\
             s : 'b' x ;",
        ),
        (
            "A precedence that is no token",
            "%rule p(X) : 'a' %prec X ;\n\
             %%\n\
             s : p(s) | 'b' ;",
        ),
        (
            "Types",
            "%token <i32> N\n\
             %rule bare(X) : X ;\n\
             %rule wrong(X) <Vec<X>> : X ;\n\
             %%\n\
             s <i32> : bare(N) preceded(N, '!') N? <i32> { let _: i32 = $1 + $2; } | '(' wrong(N) ')' { $$ = $2[0]; } ;",
        ),
    ]);
    insta::assert_snapshot!(transcript);
}

#[test]
fn conflicts() {
    let transcript = transcript(&[
        (
            "An option that decides too early",
            "%%\n\
             s : 'z' 'a'? 'z' | 'a'? 'b' 'c' | 'b' 'd' ;",
        ),
        (
            "A list that decides too early",
            "%%\n\
             s : 'a'* 'b' 'c' | 'b' 'd' ;",
        ),
        (
            "A trailing separator",
            "%%\n\
             s : '[' separated_list(',', 'x') ','? ']' ;",
        ),
        (
            "Operators in a rule with parameters",
            "%left '+' '-'\n\
             %rule either(A, B) : A | B ;\n\
             %rule sum(X) : X | sum(X) either('+', '-') sum(X) ;\n\
             %%\n\
             s : sum('n') ;",
        ),
        (
            "A dangling else",
            "%token IF THEN ELSE\n\
             %%\n\
             s : IF 'e' THEN s preceded(ELSE, s)? | 'x' ;",
        ),
        (
            "A dangling else with its precedence",
            "%token IF\n\
             %precedence THEN\n\
             %precedence ELSE\n\
             %rule %inline tail : ELSE s ;\n\
             %%\n\
             s : IF 'e' THEN s tail? | 'x' ;",
        ),
        (
            "A list of lists",
            "%%\n\
             s : 'a'+* ;",
        ),
        (
            "Inlined operators without precedence",
            "%rule %inline op : '+' | '*' ;\n\
             %%\n\
             e : e op e | 'n' ;",
        ),
        (
            "A list that is not LL(1)",
            "%define parse.method descent\n\
             %%\n\
             s : 'a'* 'a' 'b' ;",
        ),
    ]);
    insta::assert_snapshot!(transcript);
}

#[test]
fn reports_and_traces_have_the_names_as_written() {
    let scratch = Scratch::new();
    scratch.write(
        "g.y",
        "%token ID\n%%\nblock : stmt* ;\nstmt : separated_nonempty_list(',', ID) ';' ;",
    );
    scratch.ryacc(&["-v", "g.y"]).clean();
    let explained = scratch.ryacc(&["explain", "g.y"]).clean().stdout;
    let traced = scratch.ryacc(&["trace", "g.y", "--input", "ID , ID ;"]).clean().stdout;
    for text in [scratch.read("y.output"), explained, traced] {
        assert!(
            text.contains("stmt* stmt") && text.contains("separated_nonempty_list(',', ID)"),
            "{text}"
        );
    }
    let rewritten = scratch.ryacc(&["transform", "g.y"]).ok().stdout;
    scratch.write("ll.y", rewritten).ryacc(&["-Dparse.method=descent", "ll.y"]).clean();
}
