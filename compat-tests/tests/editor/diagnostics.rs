//! Problems as they are typed, their fixes, and rustc's on saving.

use compat_tests::Scratch;
use serde_json::{Value, json};

use crate::client::{Client, capabilities, list};

const GRAMMAR: &str = "%token NUMBER\n%%\ne : NUMBER ;\n%%\nmod lex_yy;\nfn main() { _ = yyparse(lex_yy::Scanner::from_bytes(b\"\")); }\n";
const SCANNER: &str = "%grammar \"g.y\"\n%%\n[0-9]+ return NUMBER;\n.|\\n return yytext[0];\n";

fn message(diagnostic: &Value) -> &str {
    diagnostic["message"].as_str().unwrap()
}

fn has(words: &'static str) -> impl Fn(&[Value]) -> bool {
    move |all| all.iter().any(|it| message(it).contains(words))
}

/// Waits for a problem, and takes the fix with this title where the problem is shown.
#[track_caller]
fn mend(client: &mut Client, name: &str, words: &'static str, title: &str) {
    let found = client.diagnostics_until(name, has(words));
    let problem = found.iter().find(|it| message(it).contains(words)).unwrap();
    let actions = client.ask("codeAction", name, "", json!({ "range": problem["range"] })).unwrap();
    let action = list(&actions).iter().find(|it| it["title"].as_str().unwrap().starts_with(title));
    client.apply(&action.unwrap_or_else(|| panic!("{actions:#}"))["edit"]);
    client.diagnostics_until(name, <[_]>::is_empty);
}

#[test]
fn a_conflict_comes_with_its_example_and_each_mistake_with_its_fix() {
    let scratch = Scratch::new();
    let mut client = Client::new(&scratch);
    // Neither file is saved, and each line of the grammar ends as on Windows.
    client.open("a b/g.y", &GRAMMAR.replace("e :", "/* 𐐀é */ e :").replace('\n', "\r\n"));
    client.open("a b/s.l", SCANNER);
    assert_eq!((client.diagnostics("a b/g.y"), client.diagnostics("a b/s.l")), (vec![], vec![]));

    client.replace("a b/g.y", "NUMBER ;", "NUMBER | e '+' e ;");
    let found = client.diagnostics_until("a b/g.y", has("conflict on"));
    assert_eq!(message(&found[0]), "1 shift/reduce conflict");
    assert!(
        message(&found[1]).contains("NUMBER '+' NUMBER . '+' NUMBER"),
        "{}",
        message(&found[1])
    );
    assert_eq!(client.text_of("a b/g.y", &found[1]["range"]), "e '+' e");
    mend(&mut client, "a b/g.y", "conflict on", "");
    assert!(client.text("a b/g.y").contains("\r\n%left '+'\r\n%%"));

    client.replace("a b/g.y", "NUMBER |", "NUMBR |");
    mend(&mut client, "a b/g.y", "`NUMBR` is not a token", "Write `NUMBER`");
    client.replace("a b/s.l", ".|", "[a-z]+ ;\nif return IF;\n.|");
    client.replace("a b/g.y", " |", " | IF |");
    mend(&mut client, "a b/g.y", "`IF` is not a token", "Declare the token `IF`");
    client.diagnostics_until("a b/s.l", |all| all.len() == 1);
    mend(&mut client, "a b/s.l", "can never match", "Move");
    assert!(client.text("a b/s.l").contains("if return IF;\n[a-z]+ ;"));

    // A fix for the scanner's problem edits the grammar.
    client.replace("a b/s.l", ".|", "@ return AT;\n.|");
    mend(&mut client, "a b/s.l", "the grammar has no token AT", "Add `%token AT`");
    assert!(client.text("a b/g.y").contains("%token AT\r\n"));
}

#[test]
fn problems_cross_the_pair_and_go_with_their_files() {
    let scratch = Scratch::new();
    scratch.write("s.l", SCANNER);
    let mut client = Client::with(&scratch, json!({}), Value::Null);
    client.open_saved("g.y", GRAMMAR);
    client.replace("g.y", "%token NUMBER\n%%\ne : NUMBER", "%token N\n%%\ne : N");
    client.diagnostics_until("s.l", has("the grammar has no token NUMBER"));
    client.diagnostics_until("g.y", has("no rule of the scanner returns N"));
    client.close("g.y");
    client.diagnostics_until("s.l", <[_]>::is_empty);
    client.diagnostics_until("g.y", <[_]>::is_empty);

    // A client that takes no related places gets them in the message.
    client.open("untitled:1", "%token A\n%left A\n%right A\n%%\ns : A { printf(\"%d\", $2); } ;");
    let found = client.diagnostics("untitled:1");
    assert_eq!(message(&found[0]), "`A` already has a precedence\nline 2: given here");
    assert!(message(&found[1]).starts_with("`$2` is out of range"));

    client.open("s.l", SCANNER);
    client.diagnostics_until("s.l", <[_]>::is_empty);
    scratch.write("g.y", "%%\ne : ;");
    client.notify(
        "workspace/didChangeWatchedFiles",
        json!({ "changes": [{ "uri": client.uri("g.y"), "type": 2 }] }),
    );
    client.diagnostics_until("s.l", has("the grammar has no token NUMBER"));
}

#[test]
fn rustcs_errors_come_on_saving_and_follow_their_lines() {
    let scratch = Scratch::new();
    let mut client = Client::with(&scratch, capabilities(), json!({ "checkOnSave": true }));
    client.open_saved("g.y", &GRAMMAR.replace("NUMBER ;", "NUMBER { /* é */ $$ = \"one\"; } ;"));
    client.open_saved(
        "s.l",
        &SCANNER.replace("return NUMBER;", "{ yylval = nothing; return NUMBER; }"),
    );
    client.save("s.l");
    let found = client.diagnostics_until("s.l", has("cannot find value `nothing`"));
    assert_eq!(
        (client.text_of("s.l", &found[0]["range"]).as_str(), &found[0]["code"]),
        ("nothing", &json!("E0425"))
    );
    client.diagnostics_until("g.y", has("mismatched types"));
    client.replace("g.y", "%%", "\n\n%%");
    let found = client.diagnostics("g.y");
    assert_eq!(client.text_of("g.y", &found[0]["range"]), "\"one\"");
    client.replace("g.y", "\"one\"", "1");
    assert_eq!(client.diagnostics("g.y"), [Value::Null; 0]);
    client.notify(
        "workspace/didChangeConfiguration",
        json!({ "settings": { "ryacc": { "checkOnSave": false } } }),
    );
    client.diagnostics_until("s.l", <[_]>::is_empty);
}

#[test]
fn in_a_package_it_is_cargo_that_checks() {
    let scratch = Scratch::new();
    // The workspace's own folder has ryacc built already, for the crate in examples/.
    let target = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    let root = compat_tests::repository();
    let workspace = std::fs::read_to_string(root.join("Cargo.toml")).unwrap();
    let manifest = format!(
        "[package]\nname = \"saved\"\nedition = \"2024\"\n[workspace]\n[build-dependencies]\n\
        ryacc = {{ path = {:?}, default-features = false }}\n{}",
        root.join("ryacc"),
        &workspace[workspace.find("[profile").unwrap()..]
    );
    scratch.write("Cargo.toml", manifest);
    scratch.write("Cargo.lock", std::fs::read(root.join("Cargo.lock")).unwrap());
    scratch
        .write(".cargo/config.toml", format!("net.offline = true\nbuild.target-dir = {target:?}"));
    scratch.write("build.rs", "fn main() { ryacc::build([\"src/g.y\"]).unwrap() }");
    let library =
        "const ONE: u8 = 1;\npub mod g { include!(concat!(env!(\"OUT_DIR\"), \"/g/y_tab.rs\")); }";
    scratch.write("src/lib.rs", library);
    let mut client = Client::with(&scratch, capabilities(), json!({ "checkOnSave": true }));
    client.open_saved("src/g.y", "%%\ns : 'a' { $$ = crate::ONE; } ;\n");
    client.save("src/g.y");
    let found = client.diagnostics_until("src/g.y", has("expected `i32`, found `u8`"));
    assert_eq!(client.text_of("src/g.y", &found[0]["range"]), "crate::ONE");
}
