//! The specs of each program. Where two tools read the same language they get the same rules, and
//! C is taken from testdata/c11, so only actions are rewritten.

use anyhow::{Context, Result, ensure};

use crate::model::Workload;
use crate::sql::Sql;
use crate::{inputs, repository};

/// Names, with their contents.
pub type Files = Vec<(&'static str, String)>;

/// What scans for a C program.
#[derive(Clone, Copy)]
pub enum Scanner {
    Flex { is_full: bool },
    Re2c { is_whole: bool },
}

/// Given an argument, a program that has a peer which loads its input does so too.
pub fn ours(workload: Workload) -> Result<Files> {
    let either =
        "let input = std::env::args().nth(1).map(|_| std::fs::read(\"/dev/stdin\").unwrap());";
    let mut files = streaming(workload)?;
    for (_, text) in
        files.iter_mut().filter(|it| workload.has_all_peers() && it.1.contains("fn main"))
    {
        let scanner = if workload.is_scanning() { "Scanner" } else { "lex_yy::Scanner" };
        let stream = format!("{scanner}::new(std::io::stdin())");
        let chosen = format!("input.as_deref().map_or_else(|| {stream}, {scanner}::from_bytes)");
        let start = format!("fn main() {{\n    {either}");
        *text = edited(text.clone(), &[(&stream, &chosen), ("fn main() {", &start)])?;
    }
    Ok(files)
}

fn streaming(workload: Workload) -> Result<Files> {
    let (on_number, on_string) = match workload {
        Workload::C11 => return our_c11(),
        Workload::Lua => return our_lua(),
        Workload::Sql => {
            let (head, main) = ("%parse-param { statements: &mut u64 }\n", spec("ours/sql.rs")?);
            return Ok(vec![("grammar.y", [head, &Sql::new().grammar(), &main].concat())]);
        }
        Workload::Print | Workload::Filter => {
            let rules = printing(workload, r#"println!("@\t{}", yytext);"#, r#"print!("@");"#)?;
            return Ok(vec![("scanner.l", format!("%option main\n{rules}"))]);
        }
        Workload::Arithmetic | Workload::Locations | Workload::Offsets | Workload::JsonTree => (
            "yylval.number = yytext.parse().unwrap();",
            "yylval.string = yytext[1..yyleng - 1].into();",
        ),
        _ => ("", ""),
    };
    let rules = lex_rules(workload)?
        .replace("ON_NAME", "IDENTIFIER")
        .replace("ON_NUMBER", on_number)
        .replace("ON_STRING", on_string);
    if workload.is_scanning() {
        let constant = |(name, number): &(String, i32)| format!("const {name}: i32 = {number};\n");
        let constants: String = kinds(workload)?.iter().map(constant).collect();
        let main = spec("ours/tokens.rs")?;
        return Ok(vec![("scanner.l", format!("%{{\n{constants}%}}\n{rules}\n%%\n{main}"))]);
    }
    Ok(vec![
        ("scanner.l", format!("%grammar \"grammar.y\"\n{rules}")),
        ("grammar.y", grammar("ours", workload)?),
        ("answers.rs", spec("answers.rs")?),
    ])
}

fn our_c11() -> Result<Files> {
    let edits = [("use std::collections::HashMap;", ""), ("HashMap<Vec<u8>, Name>", "Table<Name>")];
    Ok(vec![
        ("scanner.l", edited(c11("c11.l")?, &[("c11.y", "grammar.y")])?),
        ("grammar.y", c11("c11.y")?),
        ("names.rs", edited(c11("names.rs")?, &edits)? + &spec("table.rs")?),
    ])
}

fn our_lua() -> Result<Files> {
    let example = |name: &str| read(&format!("examples/lua/src/{name}"));
    Ok(vec![
        ("scanner.l", edited(example("lua.l")?, &[("lua.y", "grammar.y")])?),
        // The peer stops at the first error, too.
        (
            "grammar.y",
            edited(example("lua.y")?, &[("%define parse.recover repair\n", "")])?
                + &spec("ours/lua.rs")?,
        ),
        ("ast.rs", example("ast.rs")?),
        ("chunks.rs", spec("chunks.rs")?),
    ])
}

pub fn in_c(workload: Workload, scanner: Scanner) -> Result<Files> {
    let mut files = vec![("common.h", spec("c/common.h")?)];
    if workload == Workload::Sql {
        let head = "%{\n#include \"common.h\"\n#define yyerror(count, message) yyerror(message)\n%}\n\
            %pure-parser\n%union { int none; }\n%parse-param { uint64_t *statements }\n";
        files.push(("grammar.y", [head, &Sql::new().grammar(), &spec("c/sql_main.c")?].concat()));
        return Ok(files);
    } else if workload.prints() {
        let rules = printing(workload, r#"printf("@\t%s\n", yytext);"#, r#"fputs("@", stdout);"#)?;
        let main = "#include \"scanner.c\"\nint main(void) { return yylex(); }\n";
        return Ok(vec![("scanner.l", spec("c/flex_head.l")? + &rules), ("main.c", main.into())]);
    }
    files.push(("located.h", spec("c/located.h")?));
    files.push(match scanner {
        Scanner::Flex { .. } => {
            let rules = lex_rules(workload)?.replace("yytext[0]", "(unsigned char)yytext[0]");
            ("scanner.l", spec("c/flex_head.l")? + &rules)
        }
        Scanner::Re2c { is_whole } => {
            let whole = "#define WHOLE\n/*!re2c re2c:yyfill:enable = 0; */\n";
            let rules = match workload {
                Workload::CTokens | Workload::C11 => spec("c/c.re")?,
                Workload::Arithmetic => spec("c/arithmetic.re")?,
                _ => spec("c/json.re")?,
            };
            (
                "scanner.re",
                [if is_whole { whole } else { "" }, &spec("c/re2c_head.re")?, &rules].concat(),
            )
        }
    });
    if workload.is_scanning() {
        let constant = |(name, number): &(String, i32)| format!("#define {name} {number}\n");
        files.push(("kinds.h", kinds(workload)?.iter().map(constant).collect()));
        files.push(("main.c", spec("c/tokens.c")?));
    } else if workload == Workload::C11 {
        files.extend([("grammar.y", c11_in_c()?), ("names.h", spec("c/names.h")?)]);
    } else {
        files.push(("grammar.y", grammar("c", workload)?));
    }
    Ok(files)
}

/// The rules, with `PRINT(text)` and `PUT(text)` as `print` and `put`, in which `@` is that text.
fn printing(workload: Workload, print: &str, put: &str) -> Result<String> {
    let mut rules = lex_rules(workload)?;
    for (word, code) in [("PRINT(", print), ("PUT(", put)] {
        while let Some(start) = rules.find(word) {
            let end = start + rules[start..].find(')').context("a bracket is left open")?;
            let code = code.replace('@', &rules[start + word.len()..end]);
            rules.replace_range(start..=end, &code);
        }
    }
    Ok(rules)
}

/// From specs/`folder`. With locations, the places of each line and of each divisor are summed too.
fn grammar(folder: &str, workload: Workload) -> Result<String> {
    let (line, divisor, define) = match workload {
        Workload::Locations => ("@2.first_line + @2.last_column", "@3.first_column", ""),
        Workload::Offsets => ("@2.end - @2.start", "@3.start", "#define OFFSETS\n"),
        _ => {
            return spec(&format!("{folder}/{}.y", crate::model::name(workload).replace('-', "_")));
        }
    };
    let add = |place| {
        if folder == "c" { format!("sum += {place};") } else { format!("total.place({place});") }
    };
    let (line, divisor) =
        (format!("'\\n'         {{ {}", add(line)), format!("$1 / $3; {}", add(divisor)));
    let text = spec(&format!("{folder}/arithmetic.y"))?;
    let text = edited(text, &[("'\\n'         {", &line), ("$1 / $3;", &divisor)])?;
    let head = format!("%locations\n%{{\n{define}#define LOCATED\n");
    if folder == "c" { edited(text, &[("%{\n", &head)]) } else { Ok(text) }
}

/// Definitions and rules for both rlex and flex, with `ON_NUMBER` and the like left to be defined.
fn lex_rules(workload: Workload) -> Result<String> {
    match workload {
        Workload::Arithmetic | Workload::Locations | Workload::Offsets => spec("arithmetic.l"),
        Workload::Keywords => {
            let rule = |word: &String| format!("{word} return K_{};\n", word.to_uppercase());
            let rules = String::from_iter(inputs::keywords().iter().map(rule));
            edited(spec("keywords.l")?, &[("KEYWORDS\n", &rules)])
        }
        Workload::Logs
        | Workload::Conditions
        | Workload::Print
        | Workload::Filter
        | Workload::Lua
        | Workload::Sql => spec(&(crate::model::name(workload) + ".l")),
        Workload::JsonTokens | Workload::JsonCount | Workload::JsonTree => spec("json.l"),
        // Directives are scanned as tokens, and a comment is one pattern, as for re2c and logos.
        Workload::CTokens | Workload::C11 => edited(
            c11("c11.l")?,
            &[
                ("%grammar…%x COMMENT\n", ""),
                ("{ yylval.name = names.intern…}", "return ON_NAME;"),
                ("\"#\".*…\n", ""),
                ("\"/*\"…YYUNDEF; }", r#""/*"([^*]|"*"+[^*/])*"*"+"/" ;"#),
            ],
        ),
    }
}

/// A scanner's named tokens, numbered as yacc would number them.
fn kinds(workload: Workload) -> Result<Vec<(String, i32)>> {
    if !workload.has_all_peers() {
        let rules = lex_rules(workload)?;
        let returned = rules.split("return ").skip(1).filter_map(|rest| rest.split(';').next());
        let names = returned.filter(|name| name.starts_with(char::is_uppercase)).map(str::to_owned);
        return Ok(std::collections::BTreeSet::from_iter(names).into_iter().zip(258..).collect());
    }
    let grammar =
        if workload == Workload::CTokens { c11("c11.y")? } else { spec("c/json_count.y")? };
    let lists = grammar.lines().filter_map(|line| line.strip_prefix("%token "));
    let names = lists.flat_map(str::split_whitespace).filter(|word| !word.starts_with('<'));
    Ok(names.map(str::to_owned).zip(258..).collect())
}

/// For both bison and byacc, which lacks `%empty` and `%precedence`.
fn c11_in_c() -> Result<String> {
    let declarations = "%{\n#include \"names.h\"\n%}\n%pure-parser\n\
        %union { bool flag; Name name; Declarator declarator; Scope scope; }";
    let judge_again = "if (yychar == IDENTIFIER || yychar == TYPEDEF_NAME) \
        yychar = TOKEN_OF(yylval.name);";
    let edits = [
        ("<bool>", "<flag>"),
        ("<Name>", "<name>"),
        ("<Declarator>", "<declarator>"),
        ("<Scope>", "<scope>"),
        ("%empty", ""),
        ("%precedence", "%nonassoc"),
        ("if yychar…}", judge_again),
        ("names.", "names_"),
        ("Declarator::new($1)", "(Declarator){ $1 }"),
        ("Scope::new()", "NULL"),
        ("$1.with_suffix($2)", "with_suffix($1, $2)"),
        ("%union…detailed", declarations),
    ];
    let grammar = edited(c11("c11.y")?, &edits)?;
    let (rules, _) = grammar.rsplit_once("%%").context("c11.y has no %%")?;
    Ok(format!("{rules}%%\n{}", spec("c/c11_main.c")?))
}

/// Makes each replacement, which must apply. `a…b` is the text from the first `a` to the next `b`.
fn edited(mut text: String, edits: &[(&str, &str)]) -> Result<String> {
    for &(old, new) in edits {
        let changed = || format!("testdata/c11 no longer has `{old}`");
        if let Some((first, last)) = old.split_once('…') {
            let start = text.find(first).with_context(changed)?;
            let end = start + text[start..].find(last).with_context(changed)? + last.len();
            text.replace_range(start..end, new);
        } else {
            ensure!(text.contains(old), changed());
            text = text.replace(old, new);
        }
    }
    Ok(text)
}

pub fn spec(name: &str) -> Result<String> {
    read(&format!("bench/specs/{name}"))
}

fn c11(name: &str) -> Result<String> {
    read(&format!("testdata/c11/{name}"))
}

fn read(path: &str) -> Result<String> {
    std::fs::read_to_string(repository(path)).with_context(|| format!("cannot read {path}"))
}
