//! Runs LALRPOP, on the grammars in src/ and on testdata/c11/c11.y rewritten in its syntax.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};

/// The character tokens, each with its name in the scanner.
const CHARACTERS: &str = "( OpenParen ) CloseParen [ OpenBracket ] CloseBracket { OpenBrace \
    } CloseBrace . Dot , Comma ; Semicolon : Colon ? Question = Assign < Less > Greater + Plus \
    - Minus * Star / Slash % Percent & Ampersand | Bar ^ Caret ~ Tilde ! Not";

fn read(path: &str) -> String {
    println!("cargo::rerun-if-changed={path}");
    fs::read_to_string(path).unwrap()
}

fn main() {
    let out = PathBuf::from(std::env::var_os("OUT_DIR").unwrap());
    let names = read("../../../testdata/c11/names.rs")
        .replace("use std::collections::HashMap;", "")
        .replace("HashMap<Vec<u8>, Name>", "Table<Name>");
    let table = read("../../specs/table.rs");
    fs::write(out.join("names.rs"), format!("#[allow(dead_code)]\nmod names {{\n{names}{table}}}"))
        .unwrap();

    let (head, yacc) = (read("c11_head.lalrpop"), read("../../../testdata/c11/c11.y"));
    let sections: Vec<_> = yacc.split("\n%%\n").collect();
    let grammar = [&*head, &tokens(sections[0]), &rules(sections[0], sections[1], &head)].concat();
    fs::create_dir_all(out.join("specs")).unwrap();
    fs::write(out.join("specs/c11.lalrpop"), grammar).unwrap();

    println!("cargo::rerun-if-changed=src");
    for folder in [Path::new("src"), &out.join("specs")] {
        lalrpop::Configuration::new().set_in_dir(folder).set_out_dir(&out).process().unwrap();
    }
}

/// Each symbol that a `%token` or `%type` line names, with its type.
fn declared<'a>(declarations: &'a str, keyword: &str) -> Vec<(&'a str, Option<&'a str>)> {
    let mut symbols = Vec::new();
    for line in declarations.lines().filter_map(|line| line.strip_prefix(keyword)) {
        let (tag, names) =
            line.split_once('>').map_or((None, line), |(tag, names)| (Some(&tag[2..]), names));
        symbols.extend(names.split_whitespace().map(|name| (name, tag)));
    }
    symbols
}

fn tokens(declarations: &str) -> String {
    let mut text = String::from("\"atomic qualifier\" => Lexeme(Token::AtomicQualifier, _),\n");
    for (name, tag) in declared(declarations, "%token") {
        text += &format!("{name} => Lexeme(Token::{name}, {}),\n", tag.map_or("_", |_| "<Name>"));
    }
    for pair in CHARACTERS.split_whitespace().collect::<Vec<_>>().chunks(2) {
        text += &format!("\"{}\" => Lexeme(Token::{}, _),\n", pair[0], pair[1]);
    }
    // These are only arguments of macros, but must be declared.
    text += "\"open\" => Lexeme(Token::Other, _),\n\"closed\" => Lexeme(Token::Other, _),\n";
    format!("extern {{ enum Lexeme {{\n{text}}} }}\n")
}

/// Relies on the layout of c11.y: a rule's head, and the `;` after it, have lines of their own.
fn rules(declarations: &str, rules: &str, already: &str) -> String {
    let types: HashMap<_, _> = declared(declarations, "%type").into_iter().collect();
    let mut text = String::new();
    for (head, body) in rules.split("\n    ;\n").filter_map(|rule| rule.split_once("\n    : ")) {
        let head = head.lines().last().unwrap();
        if already.contains(&format!("\n{head}:")) {
            continue;
        }
        let ty = types.get(head).copied().flatten();
        text += &format!("{head}: {} = {{\n", ty.unwrap_or("()"));
        for line in body.split("\n    | ") {
            let (symbols, action) = line.split_once(" { ").unwrap_or((line, ""));
            let action = if action.is_empty() { ty.map_or("()", |_| "$1") } else { action };
            symbols
                .split(" | ")
                .for_each(|symbols| text += &alternative(symbols, action, ty.is_some()));
        }
        text += "};\n";
    }
    text
}

fn alternative(symbols: &str, action: &str, has_value: bool) -> String {
    let mut action = action.trim_end_matches("; }").to_owned();
    action = match action.strip_prefix("$$ = ") {
        Some(value) => value.to_owned(),
        None if has_value && action != "$1" => action + "; $1",
        None => action,
    };
    let mut text = String::new();
    for (symbol, at) in symbols.split_whitespace().filter(|&symbol| symbol != "%empty").zip(1..) {
        let symbol = symbol.replace('\'', "\"");
        let is_used = action.contains(&format!("${at}"));
        text += &if is_used { format!("<v{at}:{symbol}> ") } else { symbol + " " };
    }
    format!(
        "{text}=> {{ {} }},\n",
        action.replace('$', "v").replace("names.", "names.borrow_mut().")
    )
}
