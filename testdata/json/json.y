/* JSON (RFC 8259). The program reads one value into a tree, and prints it indented. */
%{
#[derive(Debug)]
pub enum Json {
    Null,
    Bool(bool),
    /// As written, since JSON sets no limit on size or precision.
    Number(String),
    String(String),
    Array(Vec<Json>),
    Object(Vec<(String, Json)>),
}
%}

%union { text: String }
%define parse.error detailed
/* The parser itself never recurses, but printing and dropping the tree do. */
%define parse.max-depth 2000

%token NULL "null" TRUE "true" FALSE "false"
%token <text> NUMBER "number" STRING "string"

%type <Json> value
%type <Vec<Json>> elements
%type <Vec<(String, Json)>> members

%%

value    : NULL                           { $$ = Json::Null; }
         | TRUE                           { $$ = Json::Bool(true); }
         | FALSE                          { $$ = Json::Bool(false); }
         | NUMBER                         { $$ = Json::Number($1); }
         | STRING                         { $$ = Json::String($1); }
         | '[' ']'                        { $$ = Json::Array(Vec::new()); }
         | '[' elements ']'               { $$ = Json::Array($2); }
         | '{' '}'                        { $$ = Json::Object(Vec::new()); }
         | '{' members '}'                { $$ = Json::Object($2); }
         ;

elements : value                          { $$ = vec![$1]; }
         | elements ',' value             { $1.push($3); }
         ;

members  : STRING ':' value               { $$ = vec![($1, $3)]; }
         | members ',' STRING ':' value   { $1.push(($3, $5)); }
         ;

%%

mod lex_yy;

impl Json {
    fn indented(&self) -> String {
        match self {
            Json::Null => "null".to_owned(),
            Json::Bool(value) => value.to_string(),
            Json::Number(text) => text.clone(),
            Json::String(text) => quoted(text),
            Json::Array(elements) => bracketed('[', elements.iter().map(Json::indented), ']'),
            Json::Object(members) => {
                let member = |(key, value): &(String, Json)| quoted(key) + ": " + &value.indented();
                bracketed('{', members.iter().map(member), '}')
            }
        }
    }
}

fn bracketed(open: char, items: impl Iterator<Item = String>, close: char) -> String {
    let body = items.collect::<Vec<_>>().join(",\n");
    if body.is_empty() {
        format!("{open}{close}")
    } else {
        format!("{open}\n  {}\n{close}", body.replace('\n', "\n  "))
    }
}

fn quoted(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        '\n' => "\\n".to_owned(),
        '\t' => "\\t".to_owned(),
        '\0'..='\x1f' => format!("\\u{:04x}", u32::from(c)),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

fn main() {
    match yyparse(lex_yy::Scanner::new(std::io::stdin())) {
        Ok(json) => println!("{}", json.indented()),
        Err(_) => std::process::exit(1),
    }
}
