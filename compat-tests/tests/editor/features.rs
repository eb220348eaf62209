//! Navigation, hover, completion and the rest, on a pair that has one of everything.

use std::fmt::Write;

use compat_tests::Scratch;
use serde_json::{Value, json};

use crate::client::{Client, list, offset};

pub const GRAMMAR: &str = r#"%union { num: f64, text: String }
%define parse.error detailed
%token <num> NUMBER "number"
%token <String> STRING
%left '+'
%type <num> sum
%rule pair(A, B) <(A, B)> : A ',' B { $$ = ($1, $B); } ;
%%
/* 𐐀
   two lines */
top : %empty
    | top sum[total] ';' { println!("é𐐀 {}", $total); }
    | pair(STRING, "number")* <u8>{ $$ = 1; } option(sum) { f($2, @3, Op::NUMBER); g($1, $sum); }
    ;
sum : NUMBER
    | sum[a] '+' NUMBER { $sum = $a + $3; yyerrok; yychar = Token::NUMBER; }
    ;
%%
enum Op { NUMBER }
fn f() {
}
"#;

pub const SCANNER: &str = r#"%grammar "g.y"
%option unicode
%x STRING
DIGIT [0-9]
%%
{DIGIT}+("."{DIGIT}{2})? { yylval.num = 1.0; return NUMBER; }
(?i:pi)/[^a-z] return "number";
\" BEGIN(STRING);
<STRING>{
    [^"]+ { yylval.STRING = yytext.to_string(); return STRING; }
    \" BEGIN INITIAL;
}
[-+;,] return yytext[0];
"#;

fn pair(scratch: &Scratch) -> Client<'_> {
    let mut client = Client::new(scratch);
    client.open_saved("g.y", GRAMMAR);
    client.open_saved("s.l", SCANNER);
    client
}

#[test]
fn navigation_crosses_the_pair() {
    let scratch = Scratch::new();
    let mut client = pair(&scratch);
    let uses = "g.y:3 NUMBER|g.y:3 \"number\"|g.y:13 \"number\"|g.y:15 NUMBER|g.y:16 NUMBER|g.y:16 NUMBER|s.l:6 NUMBER|s.l:7 \"number\"";
    for (method, name, place, expected) in [
        ("definition", "g.y", "sum : ¦NUMBER", "s.l:6 NUMBER|s.l:7 \"number\""),
        ("declaration", "g.y", ", ¦\"number\"", "g.y:3 NUMBER"),
        ("definition", "g.y", "] ¦'+'", "s.l:13 [-+;,]"),
        ("definition", "g.y", "option(sum¦)", "g.y:15 sum"),
        ("definition", "g.y", "| ¦pair(", "g.y:7 pair"),
        ("definition", "g.y", "$¦B", "g.y:7 B"),
        ("definition", "g.y", "$¦total", "g.y:12 total"),
        ("definition", "g.y", "f(¦$2", "g.y:13 { $$ = 1; }"),
        ("definition", "s.l", "return ¦STRING", "g.y:4 STRING"),
        ("definition", "s.l", "BEGIN(¦STRING", "s.l:3 STRING"),
        ("definition", "s.l", "{¦DIGIT}{", "s.l:4 DIGIT"),
        ("definition", "s.l", "¦g.y", "g.y:1 "),
        ("references", "s.l", "return ¦NUMBER", uses),
        (
            "references",
            "g.y",
            "> ¦STRING",
            "g.y:4 STRING|g.y:13 STRING|s.l:10 STRING|s.l:10 STRING",
        ),
        ("references", "s.l", "%x ¦STRING", "s.l:3 STRING|s.l:8 STRING|s.l:9 STRING"),
    ] {
        let found = client.at(method, name, place);
        assert_eq!(client.places(&found).join("|"), expected, "{method} at {place}");
    }
    let found = client.at("documentHighlight", "g.y", "[¦a]");
    assert_eq!(Vec::from_iter(list(&found).iter().map(|it| &it["kind"])), [3, 2]);
}

#[test]
fn a_scanner_in_c_finds_its_grammar() {
    let scratch = Scratch::new();
    let grammar = "%union { char *s; int n[2]; }\n%token <s> ID\n%%\ns : ID { printf(\"%d\", ID); x->ID++; } ;\n";
    let scanner = "%{\n#include \"two.tab.h\"\n%}\n%%\n[a-z]+ { RETURN(ID); }\n";
    scratch.write("one.y", grammar).write("two.y", grammar).write("one.l", scanner);
    scratch.write("far/away.l", "%grammar \"../two.y\"\n%%\nx return ID;\n");
    let mut client = Client::new(&scratch);
    client.open("two.y", grammar);
    let found = client.at("references", "two.y", ": ¦ID");
    assert_eq!(
        client.places(&found),
        ["two.y:2 ID", "two.y:4 ID", "two.y:4 ID", "far/away.l:3 ID", "one.l:5 ID"]
    );
    let found = client.at("definition", "two.y", ": ¦ID");
    assert_eq!(client.places(&found), ["one.l:5 ID"]);
    let card = client.at("hover", "two.y", ": ¦ID");
    assert!(card["contents"]["value"].as_str().unwrap().contains("ID <char *>"), "{card}");
}

#[test]
fn a_renaming_changes_one_name_or_is_refused() {
    let scratch = Scratch::new();
    let mut client = pair(&scratch);
    for (name, place, new, reason) in [
        ("g.y", "¦sum :", "top", "`top` is taken"),
        ("g.y", "¦sum :", "a", "would not mean the same"),
        ("g.y", "¦sum :", "a.b", "would not mean the same"),
        ("g.y", "¦sum :", "error", "`error` is taken"),
        ("g.y", "> ¦NUMBER", "match", "cannot be the name"),
        ("g.y", "¦option", "x", "is built in"),
        ("g.y", "¦'+'", "x", "not a name"),
        ("s.l", "¦INITIAL", "x", "is built in"),
        ("s.l", "¦DIGIT", "1", "cannot be the name"),
    ] {
        let error = client.ask("rename", name, place, json!({ "newName": new })).unwrap_err();
        assert!(error["message"].as_str().unwrap().contains(reason), "{new}: {error}");
    }
    client.close("s.l");
    for (name, place, new) in [
        ("g.y", "> ¦STRING", "TEXT"),
        ("g.y", "Token::¦NUMBER", "NUM"),
        ("g.y", "$¦sum =", "expr"),
        ("g.y", "(A, ¦B)", "Second"),
        ("g.y", "¦pair", "both"),
        ("g.y", "[¦a]", "left"),
    ] {
        let edit = client.ask("rename", name, place, json!({ "newName": new })).unwrap();
        client.apply(&edit);
    }
    client.open("s.l", &scratch.read("s.l"));
    for (place, new) in [("¦STRING", "QUOTED"), ("{¦DIGIT", "D")] {
        let edit = client.ask("rename", "s.l", place, json!({ "newName": new })).unwrap();
        client.apply(&edit);
    }
    insta::assert_snapshot!(client.text("g.y") + &client.text("s.l"));
}

#[test]
fn hovers() {
    let (scratch, mut page) = (Scratch::new(), String::new());
    let mut client = pair(&scratch);
    let in_grammar = [
        "¦top :",
        "¦sum :",
        ": ¦NUMBER",
        "] ¦'+'",
        "¦$3",
        "f(¦$2",
        "¦@3",
        "[¦total",
        "| ¦pair",
        "¦option",
        ")¦*",
        "¦%left",
        "¦parse.error",
        "<¦num",
        "¦yyerrok",
    ];
    let in_scanner = ["¦DIGIT", "¦+(", "¦pi", "[¦^\"]", "<¦STRING", "¦unicode", "¦%x", "¦yytext"];
    for (name, place) in
        in_grammar.map(|it| ("g.y", it)).into_iter().chain(in_scanner.map(|it| ("s.l", it)))
    {
        let card = client.at("hover", name, place);
        let text = card["contents"]["value"]
            .as_str()
            .unwrap_or_else(|| panic!("{place}"))
            .replace("\n\n", "\n");
        writeln!(page, "== {}\n{text}", client.text_of(name, &card["range"])).unwrap();
    }
    let mut hinted = GRAMMAR.to_owned();
    for hint in list(&client.at("inlayHint", "g.y", "")).iter().rev() {
        hinted.insert_str(
            offset(GRAMMAR, &hint["position"]),
            &format!("«{}»", hint["label"].as_str().unwrap()),
        );
    }
    page.extend(hinted.split_inclusive('\n').filter(|line| line.contains('«')));
    insta::assert_snapshot!(page);
}

#[test]
fn completion_knows_where_it_is_in_a_half_typed_spec() {
    let scratch = Scratch::new();
    let mut client = pair(&scratch);
    for (name, before, typed, wanted, unwanted) in [
        ("g.y", "%left", "%le¦\n", "%left %rule", "sum"),
        ("g.y", "%left", "%define lr.¦\n", "lr.type", "%left"),
        ("g.y", "%left", "%define lr.type ¦\n", "ielr", "lr.type"),
        ("g.y", "%left", "%type <¦\n", "num text String", "sum"),
        ("g.y", "    ;\n%%", "    | sum N¦\n", "NUMBER top pair list error", "A yyerrok"),
        ("g.y", "    ;\n%%", "    | top[t] NUMBER { $$ = $¦\n", "$$ $1 $2 $t $NUMBER", "$3 $top"),
        ("g.y", "    ;\n%%", "    | top { Token::¦ }\n", "NUMBER", "top"),
        ("g.y", "    ;\n%%", "    | top { yy¦ }\n", "yyerrok", "top ECHO"),
        ("g.y", "    ;\n%%", "    | top { \"yy¦\" } /* */\n", "", "yyerrok top"),
        ("s.l", "%x", "%op¦\n", "%option %grammar", "%left"),
        ("s.l", "%x", "%option main no¦\n", "nodefault", "%x"),
        ("s.l", "[-+", "a{D¦\n", "DIGIT", "NUMBER"),
        ("s.l", "[-+", "<¦\n", "STRING INITIAL", "DIGIT"),
        ("s.l", "[-+", "[[:a¦\n", "alpha", "DIGIT"),
        ("s.l", "[-+", "a return ¦\n", "NUMBER", "INITIAL"),
        ("s.l", "[-+", "a { BEGIN(¦\n", "INITIAL", "NUMBER"),
        ("s.l", "[-+", "a { yylval.¦ }\n", "num", "NUMBER"),
    ] {
        let typing = typed.replace('¦', "") + before;
        client.replace(name, before, &typing);
        let items = client.at("completion", name, typed);
        let has = |label: &str| list(&items).iter().any(|item| item["label"] == label);
        assert!(
            wanted.split_whitespace().all(has) && !unwanted.split(' ').any(has),
            "{typed}{items}"
        );
        let replaced =
            list(&items).first().map(|it| client.text_of(name, &it["textEdit"]["range"]));
        assert!(replaced.is_none_or(|it| typed.contains(&(it + "¦"))));
        client.replace(name, &typing, before);
    }
}

#[test]
fn outline_folds_and_colours() {
    const LEGEND: [&str; 13] = [
        "keyword",
        "comment",
        "string",
        "number",
        "regexp",
        "operator",
        "type",
        "function",
        "enumMember",
        "macro",
        "namespace",
        "variable",
        "parameter",
    ];
    let (scratch, mut page) = (Scratch::new(), String::new());
    let mut client = Client::connect(&scratch);
    let offer = client
        .request("initialize", json!({ "capabilities": crate::client::capabilities() }))
        .unwrap();
    assert_eq!(
        offer["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"],
        json!(LEGEND)
    );
    for (name, text) in [("g.y", GRAMMAR), ("s.l", SCANNER)] {
        client.open(name, text);
        for entry in list(&client.at("documentSymbol", name, "")) {
            let children =
                Value::from_iter(list(&entry["children"]).iter().map(|it| it["name"].clone()));
            assert_eq!(client.text_of(name, &entry["selectionRange"]), entry["name"]);
            writeln!(page, "{} {} {children}", entry["name"].as_str().unwrap(), entry["detail"])
                .unwrap();
        }
        let folds = client.at("foldingRange", name, "");
        list(&folds)
            .iter()
            .for_each(|it| write!(page, "fold {}-{} ", it["startLine"], it["endLine"]).unwrap());
        let (tokens, mut line, mut column) = (client.at("semanticTokens/full", name, ""), 0, 0);
        for token in list(&tokens["data"]).chunks(5) {
            let [down, right, length, kind] = [0, 1, 2, 3].map(|at| token[at].as_u64().unwrap());
            (line, column) = (line + down, right + if down == 0 { column } else { 0 });
            let range = json!({ "start": { "line": line, "character": column }, "end": { "line": line, "character": column + length } });
            let gap = if down > 0 || line + column == 0 { "\n" } else { " " };
            write!(page, "{gap}{}‹{}›", client.text_of(name, &range), &LEGEND[kind as usize][..3])
                .unwrap();
        }
        page += "\n\n";
    }
    insta::assert_snapshot!(page);
}

#[test]
fn formatting_is_that_of_the_command() {
    let scratch = Scratch::new();
    let mut client = Client::new(&scratch);
    for text in
        ["%token A\r\n\r\n%%\r\ns:A|;", "%%\n\ns : /* 𐐀 */ ;\n%%\n\nfn main() {}\n\n\n", GRAMMAR]
    {
        client.open_saved("g.y", text);
        let edits = client.at("formatting", "g.y", "");
        client.edit("g.y", list(&edits));
        scratch.ryacc(&["fmt", "g.y"]).ok();
        assert_eq!(client.text("g.y").trim_end(), scratch.read("g.y").trim_end());
        assert_eq!(client.at("formatting", "g.y", ""), json!([]));
    }
    client.replace("g.y", "%%", "%% {");
    assert_eq!(client.at("formatting", "g.y", ""), Value::Null);
}
