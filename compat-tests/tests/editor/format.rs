//! `ryacc fmt`: the style, and all that it must leave as it is.

use std::fs;
use std::path::{Path, PathBuf};

use compat_tests::{Scratch, have, rounds, testdata};
use editor::Tool;
use shared::{Diagnostics, Sources};

const GRAMMAR: &str = r#"/* Untidy. */
  %token<num>NUMBER   "number",ID // first
%token   LONGER_NAME /* second */
%type <Vec<u8>> list
     item


%name-prefix = "p"
%rule %inline pair( A,B )<(A,B)>:A B{$$=($1,$B);}
%union { num : f64 };
%%
list[all]<Vec<u8>>:/* empty */{$$=vec![];}
  // Before the bar.
|list   item [x] { let mut v=$1;v.push($x) ; $$=v }  ;;
| pair(ID,'+')* [p] <u8>{ $$=1 } ID? <u8> %prec ID {
  // Why.
  if @1.start>0 { println!("two
  lines {}",$<u8>2); }
}
item : ID | NUMBER | LONGER_NAME // ends here
// About the next.
odd : ID %dprec 2 %merge<f> %?{ $1>0 } ID { not rust $$ ( } | ID ID ID ID ID ID ID ID ID ID ID ID ID ID { f( ) }
%%



fn   main( ) { }
"#;

const SCANNER: &str = r#"%option   noyywrap  prefix = "p"
%grammar   "g.y"
%x A,B
D [0-9]   /* digits */
LETTER		[a-z ]
  use   std::fmt;
%%
	let   mut depth=0;
{D}+{LETTER}?	{yylval=1;return   NUMBER;}  // number
  "a b"|\   |
(?x: a
     b) return  ID ;
 /* indented, as flex needs */
<A, B>{
x BEGIN  A;
		<<EOF>>   {
 if depth>0 { f( ); }
 }
<*>y
}
"#;

const IN_C: &str = "%{\n#include <stdio.h>\n%}\n%union\n{\n\tint  n;\n}\n%%\ne:e '+' e{$$=$1+$3;}\n|'(' e ')'\n\t{\n\t\t$$ = $2 ;\n\t}\n|'-' e      { f();\n              g(); }\n%%\nint  main(){}\n";

#[test]
fn the_style() {
    if !have(&["rustfmt"]) {
        return;
    }
    let scratch = Scratch::new();
    scratch.write("g.y", GRAMMAR).write("s.l", SCANNER).write("c.y", IN_C);
    let complaint = scratch.ryacc(&["fmt", "--check", "g.y", "s.l"]).exits(1).stderr;
    assert!(
        complaint.contains("s.l is not formatted") && complaint.contains("g.y:2:1"),
        "{complaint}"
    );
    assert_eq!(scratch.read("g.y"), GRAMMAR);
    scratch.ryacc(&["fmt", "g.y", "s.l", "c.y"]).clean();
    insta::assert_snapshot!(["g.y", "s.l", "c.y"].map(|name| scratch.read(name)).join("----\n"));
    let check = || scratch.command("ryacc").args(["fmt", "--check", "g.y", "s.l", "c.y"]);
    check().run().clean();
    // Whoever lacks rustfmt does not undo its work, and is told if it is there but fails.
    check().env("RUSTFMT", "no-such-program").run().clean();
    assert!(
        check()
            .env("RUSTFMT", "rustc")
            .run()
            .ok()
            .stderr
            .contains("the actions of g.y are not formatted")
    );
}

#[test]
fn a_file_is_saved_as_it_was_or_left_alone() {
    let scratch = Scratch::new();
    let (before, after) = ("/* café */\n%%\ns:;\n", "/* café */\n\n%%\n\ns :\n  ;\n");
    let ways: [fn(&str) -> Vec<u8>; 4] = [
        |text| format!("\u{FEFF}{}", text.replace('\n', "\r\n")).into(),
        |text| text.trim_end().chars().map(|c| c as u8).collect(),
        |text| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.replace('\n', "\r").into(),
    ];
    for save in ways {
        scratch.write("g.y", save(before)).ryacc(&["fmt", "g.y"]).clean();
        assert_eq!(scratch.read_bytes("g.y"), save(after));
    }
    let broken: [(&str, &[u8], &str); 4] = [
        ("a.y", b"%%\ns:  { ;\n", "never closed"),
        ("b.l", b"%%\n[a-z  ;\n", "b.l:2"),
        ("c.y", b"/* \xE9 */\n/* \xC3\xA9 */\n%%\ns:;", "mixes encodings"),
        ("d.txt", b"%%\ns:;", "neither a grammar"),
    ];
    for (name, bytes, reason) in broken {
        let outcome =
            scratch.write(name, bytes).write("g.y", before).ryacc(&["fmt", name, "g.y"]).exits(1);
        assert!(outcome.stderr.contains(reason), "{}", outcome.stderr);
        assert_eq!((&scratch.read_bytes(name)[..], &scratch.read("g.y")[..]), (bytes, after));
    }
    assert_eq!(scratch.files(), ["a.y", "b.l", "c.y", "d.txt", "g.y"]);
}

fn specs_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut specs: Vec<PathBuf> =
        paths.flat_map(|it| if it.is_dir() { specs_in(&it) } else { vec![it] }).collect();
    specs.retain(|path| path.extension().is_some_and(|it| it == "y" || it == "l"));
    specs.sort();
    specs
}

/// None after syntax errors. Any other failure is the formatter's own.
fn formatted(text: &str, tool: Tool) -> Option<String> {
    let mut sources = Sources::new();
    let file = sources.add("spec", text.as_bytes()).ok()?;
    let result = editor::format::format(&sources, file, tool, &mut |_, _| None);
    result
        .inspect_err(|errors| assert!(errors[0].span().is_some(), "{}\n{text}", errors[0].message))
        .ok()
}

/// What the tables and the automaton are made from.
fn rules(text: &str, tool: Tool) -> Vec<String> {
    let (mut sources, found) = (Sources::new(), &mut Diagnostics::new());
    let file = sources.add("spec", text.as_bytes()).unwrap();
    if tool == Tool::Lex {
        let spec = rlex::read::read(&sources, file, &Default::default(), found);
        return spec
            .rules
            .iter()
            .map(|it| format!("{:?}", (&it.conditions, &it.pattern, it.action)))
            .collect();
    }
    let Some(grammar) = grammar::read::yacc(&sources, file, &[], found).map(|it| it.grammar) else {
        return vec![];
    };
    let level = |rule| grammar.rule_precedence(rule).map(|it| (it.level, it.associativity));
    grammar
        .rules
        .ids()
        .map(|rule| format!("{} {:?}", grammar.show_rule(rule, None), level(rule)))
        .collect()
}

/// Each spec as it is, and with comments and line ends put between its words.
#[test]
fn no_rule_and_no_comment_changes_and_a_second_run_changes_nothing() {
    const FILLERS: [&str; 6] = ["\n", "\n\n\t", " /*©*/ ", " //©\n", "\n /*©\n*/", "\t"];
    let own = [(GRAMMAR, Tool::Yacc), (SCANNER, Tool::Lex), (IN_C, Tool::Yacc)]
        .map(|(text, tool)| (text.to_owned(), tool, 300));
    let tool = |path: &Path| if path.extension().unwrap() == "y" { Tool::Yacc } else { Tool::Lex };
    let read = |path: PathBuf| Some((fs::read_to_string(&path).ok()?, tool(&path), 1));
    let mut tried = 0;
    for (whole, tool, count) in
        own.into_iter().chain(specs_in(&testdata("")).into_iter().filter_map(read))
    {
        let gaps =
            Vec::from_iter(whole.match_indices([' ', '\n', ':', '|', ';']).map(|(at, _)| at));
        for seed in rounds(count) {
            let (mut random, mut text) = (fastrand::Rng::with_seed(seed), whole.clone());
            let mut places = Vec::from_iter((0..seed % 4).filter_map(|_| random.choice(&gaps)));
            places.sort();
            places
                .iter()
                .rev()
                .for_each(|&&at| text.insert_str(at, FILLERS[random.usize(..FILLERS.len())]));
            let Some(result) = formatted(&text, tool) else { continue };
            assert_eq!(formatted(&result, tool).as_ref(), Some(&result), "{text}");
            assert_eq!(rules(&result, tool), rules(&text, tool), "{text}");
            let letters = |text: &str| text.replace(|c: char| c.is_whitespace() || c == ';', "");
            assert_eq!(letters(&result), letters(text.trim_start_matches('\u{FEFF}')));
            tried += 1;
        }
    }
    assert!(tried > 700, "only {tried} specs had no syntax errors");
}
