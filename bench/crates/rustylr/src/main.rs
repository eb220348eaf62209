//! The grammar of specs/glr/rules.y for RustyLR, with a scanner written by hand.

use std::io::Read;

#[derive(Clone, Copy, Debug)]
pub enum Token {
    Int,
    Name(u64),
    Number(u64),
    Mark(u8),
}

impl Token {
    fn value(self) -> u64 {
        if let Token::Name(length) | Token::Number(length) = self { length } else { 0 }
    }
}

fn mix(rule: u64, one: u64, other: u64) -> u64 {
    one.wrapping_mul(31).wrapping_add(other).wrapping_mul(7).wrapping_add(rule)
}

rusty_lr::lr1! {
    %glr;
    %tokentype Token;
    %start Program;
    %token int Token::Int;
    %token name Token::Name(_);
    %token number Token::Number(_);
    %token assign Token::Mark(b'=');
    %token plus Token::Mark(b'+');
    %token minus Token::Mark(b'-');
    %token star Token::Mark(b'*');
    %token open Token::Mark(b'(');
    %token close Token::Mark(b')');
    %token comma Token::Mark(b',');
    %token end Token::Mark(b';');
    %right assign;
    %left plus minus;
    %left star;

    Program(u64) : { 0 } | a=Program b=Statement { mix(1, a, b) };
    Statement(u64)
        : a=Type b=Declarator end { mix(2, a, b) }
        | a=Type b=Declarator assign c=Expr end { mix(a, b, c) }
        | a=Expr end { a };
    Type(u64) : int { 0 } | name { name.value() };
    Declarator(u64)
        : name { name.value() }
        | star a=Declarator { mix(3, a, 0) }
        | open a=Declarator close { a };
    TypeName(u64) : a=Type { a } | a=TypeName star { mix(4, a, 0) };
    Expr(u64)
        : a=Postfix { a }
        | open a=TypeName close name { mix(5, a, name.value()) }
        | a=Expr assign b=Expr { mix(6, a, b) }
        | a=Expr plus b=Expr { mix(7, a, b) }
        | a=Expr minus b=Expr { mix(8, a, b) }
        | a=Expr star b=Expr { mix(9, a, b) };
    Postfix(u64)
        : name { name.value() }
        | number { number.value() }
        | open a=Expr close { a }
        | a=Postfix open b=Arguments close { mix(10, a, b) };
    Arguments(u64) : a=Expr { a } | a=Arguments comma b=Expr { mix(11, a, b) };
}

fn main() {
    let mut input = Vec::new();
    std::io::stdin().read_to_end(&mut input).unwrap();
    let (mut context, mut rest) = (ProgramContext::with_default_userdata(), &input[..]);
    while let Some(&first) = rest.first() {
        let run = |wanted: fn(&u8) -> bool| rest.iter().take_while(|byte| wanted(byte)).count();
        let length = match first {
            b'a'..=b'z' | b'_' => run(|byte| matches!(byte, b'a'..=b'z' | b'_')),
            b'0'..=b'9' => run(u8::is_ascii_digit),
            _ => 1,
        };
        let token = match rest.split_off(..length).unwrap() {
            b" " | b"\n" => continue,
            b"int" => Token::Int,
            [b'a'..=b'z' | b'_', ..] => Token::Name(length as u64),
            [b'0'..=b'9', ..] => Token::Number(length as u64),
            _ => Token::Mark(first),
        };
        assert!(context.feed(token).is_ok());
    }
    println!("{}", context.accept().ok().unwrap().0);
}
