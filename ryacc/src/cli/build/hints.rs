//! What rustc cannot know: the rule of lex's or yacc's that the user has run into.

use serde_json::Value;
use syntax::code::words::{self, Effect, Tool};

use super::json::{list, text};

const STRING: &str = "help: `yytext` is bytes; `yytext.to_str()` is a string, and `yystr` a `&str` to slice, match or push";

pub fn hint(message: &Value) -> Option<&'static str> {
    let quoted: String = list(message, "spans")
        .iter()
        .flat_map(|span| list(span, "text"))
        .map(|line| text(line, "text"))
        .collect();
    let labels = list(message, "spans").iter().map(|span| text(span, "label"));
    let said: String = [text(message, "message")].into_iter().chain(labels).collect();
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| said.contains(phrase));
    // "cannot find value `yytext` in this scope"
    let missing = text(message, "message").split('`').nth(1);
    let is_value =
        |name: &str| words::find(name, Tool::Lex).is_some_and(|word| word.effect == Effect::Reads);
    Some(match text(&message["code"], "code") {
        "" if says(&["invalid format string"]) && quoted.contains("{$") => {
            "help: `$1` means nothing inside a string; write `println!(\"{}\", $1)`"
        }
        "E0061" if quoted.contains("yyparse") => {
            "help: `yyparse` takes a lexer, such as `lex_yy::Scanner::new(std::io::stdin())`, and then each `%param`"
        }
        "E0425" if says(&["`yylex`"]) => {
            "help: `yylex` is a method: `Scanner::new(std::io::stdin()).yylex()`"
        }
        "E0425" if missing.is_some_and(is_value) => {
            "help: the classic words exist only in actions; pass them as arguments. In `yyerror` they are `error.text` and `error.line`"
        }
        "E0599" if says(&["`Text<"]) => STRING,
        "E0658" if says(&["str_as_str"]) && quoted.contains("yytext") => STRING,
        "E0308" if says(&["Cow<"]) && quoted.contains(".to_str()") => STRING,
        "E0308"
            if says(&["&str`", "`String`"])
                && says(&["Text<", "[u8]"])
                && quoted.contains("yytext") =>
        {
            STRING
        }
        "E0277" | "E0599" if says(&["[u8]"]) && says(&["Display"]) && quoted.contains("yytext") => {
            STRING
        }
        "E0277" | "E0308"
            if says(&["`&str", "`String", "`&String"])
                && says(&["Read", "&[u8]"])
                && quoted.contains("Scanner::") =>
        {
            "help: `Scanner::from_bytes(text.as_bytes())` scans a string"
        }
        "E0308"
            if says(&["expected `()`"])
                && (quoted.contains(",).0;") || ends_an_action(message)) =>
        {
            "help: an action has no value of its own: write `$$ = ...;` in a grammar, and `return ...;` in a scanner"
        }
        "E0069" | "E0308" if says(&["ParseError>", "`return;`"]) && quoted.contains("return") => {
            "help: `return` leaves `yyparse` with a `Result`; `YYACCEPT` and `YYABORT` are the usual ways out"
        }
        "E0277" if says(&["the error to `ParseError`"]) => {
            "help: `?` takes an I/O error or a `SyntaxError`: write `.map_err(SyntaxError::new)?`, or call `yyerror`"
        }
        "E0382" if quoted.contains("unused_variables)] mut ") => {
            "help: a `%param` is passed on again and again, so it must be a reference or `Copy`"
        }
        "E0425" if says(&["`yydebug`"]) => {
            "help: `yydebug` exists only in actions. A parser made with `-t` traces from the start"
        }
        "E0277" if says(&["Number: From<"]) => {
            "help: without a `%grammar`, `yylex` returns an `i32`, as in `return Kind::Plus as i32;`"
        }
        "E0277" if says(&["Token: From<"]) => {
            "help: a scanner returns a token's name, one character such as `yytext[0]`, or a number"
        }
        "E0277" if says(&["Scanner<'_>: Lexer"]) => {
            "help: the scanner must name its grammar before its first `%%`: `%grammar \"calc.y\"`"
        }
        "E0277" if says(&["Borrow<"]) && says(&["Location>"]) => {
            "help: `yyerror` takes one message, perhaps after a location: `yyerror(format!(\"...\", ...))`"
        }
        "E0277" | "E0308" if says(&["`YYSTYPE"]) && quoted.contains("(*yylval) =") => {
            "help: where tokens have tags, `yylval` is a struct: assign `yylval.member`, or `yylval.TOKEN` if the tag is a type"
        }
        "E0695" => {
            "help: in a grammar's action, `break` and `continue` need a loop or a label of its own"
        }
        "E0381" if text(message, "message").contains("yyval") => {
            "help: an action that mentions `$$` must assign it on every path, before using it"
        }
        "E0382" if quoted.contains(".push(_yy1);") => {
            "help: an action that does not mention `$$` ends with `$$ = $1`; assign `$$` yourself"
        }
        "E0507" if quoted.contains("(*_yy") || quoted.contains("(*yy::beneath") => {
            "help: in a mid-rule action, and for `$0`, values stay on the stack; borrow or clone them"
        }
        "E0277" if text(message, "message").contains("Default") => {
            "help: `Default` is needed for a token's value, and wherever a rule or `YYACCEPT` leaves a value unset"
        }
        _ => return None,
    })
}

/// The message in the grammar's terms, where rustc has answered a question that the generator put.
pub fn answer(message: &Value) -> Option<&str> {
    let words = text(message, "message");
    if words.contains("`yy_value_without_default`") {
        return Some(
            "this rule gives `$$` no value: it can finish without assigning it, and its type has no default",
        );
    }
    words.split_once("::should_be_one`: ").map(|(_, note)| note)
}

/// Whether nothing but the action's closing brace follows the faulty expression on its line.
fn ends_an_action(message: &Value) -> bool {
    let ends = |span: &Value| {
        let line = list(span, "text").last()?;
        let after: String =
            text(line, "text").chars().skip(line["highlight_end"].as_u64()? as usize - 1).collect();
        Some(matches!(after.split("//").next()?.trim(), "" | "}"))
    };
    list(message, "spans").iter().any(|span| span["is_primary"] == true && ends(span) == Some(true))
}
