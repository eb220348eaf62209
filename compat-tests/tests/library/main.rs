//! What docs/interface.md promises, in each form that a parser can take.

mod errors;
mod iterators;
mod nostd;
mod starts;
mod text;

use compat_tests::Scratch;

/// The name of a module, and the directive that gives it its form.
type Form = (&'static str, &'static str);

const DIRECT: Form = ("direct", "%define parse.code direct");
const TABLES: Form = ("tables", "%define parse.code tables");
const REPAIR: Form = ("repair", "%define parse.recover repair");
const PANIC: Form = ("panic", "%define parse.recover panic");
const DESCENT: Form = ("descent", "%define parse.method descent");
const FORMS: [Form; 6] = [DIRECT, TABLES, REPAIR, PANIC, DESCENT, ("glr", "%glr-parser")];

/// Writes `NAME/mod.rs` for each form, beside a `lex_yy.rs` if there is a scanner.
#[track_caller]
fn modules(forms: &[Form], grammar: &str, scanner: &str) -> Scratch {
    let folder = Scratch::new();
    folder.write("s.l", format!("%grammar \"g.y\"\n{scanner}"));
    for (name, directive) in forms {
        let [parser, lexer] = ["mod", "lex_yy"].map(|file| format!("{name}/{file}.rs"));
        folder.write("g.y", format!("{directive} {grammar}"));
        folder.write(&parser, "").ryacc(&["-o", &parser, "g.y"]).clean();
        if !scanner.is_empty() {
            // Most of them are warned that they leave some input unmatched.
            folder.rlex(&["-o", &lexer, "s.l"]).ok();
        }
    }
    folder
}

/// Builds all forms into one program, and gives what the grammar's `pub fn run()` prints in each.
#[track_caller]
fn run(forms: &[Form], grammar: &str, scanner: &str) -> Vec<String> {
    let each = |line: fn(&str) -> String| String::from_iter(forms.iter().map(|form| line(form.0)));
    let declared = each(|name| format!("mod {name};\n"));
    let calls = each(|name| format!("{name}::run(); println!(\"~\");\n"));
    let folder = modules(forms, grammar, scanner);
    folder.write("main.rs", format!("{declared}fn main() {{\n{calls}}}"));
    let printed = folder.rustc("main.rs", &["--edition", "2024"]).run("").clean().stdout;
    printed.split_terminator("~\n").map(str::to_owned).collect()
}

/// Asserts that every form prints `expected`.
#[track_caller]
fn all_print(forms: &[Form], grammar: &str, scanner: &str, expected: &str) {
    assert_eq!(run(forms, grammar, scanner), vec![expected; forms.len()]);
}

/// Asserts that ryacc refuses `grammar` with `message`.
#[track_caller]
fn refused(grammar: &str, message: &str) {
    let said = Scratch::new().write("g.y", grammar).ryacc(&["g.y"]).exits(1).stderr;
    assert!(said.contains(message), "{said}");
}
