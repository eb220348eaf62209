/* `key = value;` settings. Parsing goes on after an error, and `yyerror` collects them all. */
%{
use std::collections::BTreeMap;

#[derive(Debug, PartialEq)]
pub enum Value {
    Word(String),
    List(Vec<Value>),
}

pub type Settings = BTreeMap<String, Value>;
%}

%parse-param { errors: &mut Vec<SyntaxError> }
%define parse.error detailed

%token <String> WORD "word"
%type <Settings> settings
%type <Value> value
%type <Vec<Value>> values

%%

settings : %empty                        { $$ = Settings::new(); }
         | settings WORD '=' value ';'   { $1.insert($2, $4); }
         | settings error ';'            { yyerrok; }
         ;

value    : WORD                          { $$ = Value::Word($1); }
         | '[' values ']'                { $$ = Value::List($2); }
         ;

values   : %empty                        { $$ = Vec::new(); }
         | values value                  { $1.push($2); }
         ;

%%

pub mod lex_yy;

fn yyerror(error: &SyntaxError, errors: &mut Vec<SyntaxError>) {
    errors.push(error.clone());
}
