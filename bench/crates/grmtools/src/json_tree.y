%start Value
%%
Value -> Json
    : 'NULL' { Json::Null }
    | 'TRUE' { Json::Bool(true) }
    | 'FALSE' { Json::Bool(false) }
    | 'NUMBER' { Json::Number(parse_number($lexer.span_str($span).as_bytes())) }
    | 'STRING' { Json::String(contents($lexer.span_str($span))) }
    | '[' ']' { Json::Array(Box::new([])) }
    | '[' Elements ']' { Json::Array($2.into()) }
    | '{' '}' { Json::Object(Box::new([])) }
    | '{' Members '}' { Json::Object($2.into()) }
    ;

Elements -> Vec<Json>
    : Value { pushed(Vec::new(), $1) }
    | Elements ',' Value { pushed($1, $3) }
    ;

Members -> Vec<Member>
    : 'STRING' ':' Value { pushed(Vec::new(), (contents($lexer.span_str($1.unwrap().span())), $3)) }
    | Members ',' 'STRING' ':' Value { pushed($1, (contents($lexer.span_str($3.unwrap().span())), $5)) }
    ;
%%
use crate::answers::{Json, Member, parse_number, pushed};

fn contents(literal: &str) -> Box<[u8]> {
    literal.as_bytes()[1..literal.len() - 1].into()
}
