// What the Rust form of a random grammar calls. run.h is the same in C.

use std::cell::Cell;

/// A value on the stack. It owns memory, and has no `Clone`.
#[derive(Default)]
pub struct Boxed(Box<i32>);

impl From<i32> for Boxed {
    fn from(value: i32) -> Boxed {
        Boxed(Box::new(value))
    }
}

pub trait Argument {
    fn number(&self) -> i32;
}

impl Argument for Boxed {
    fn number(&self) -> i32 {
        *self.0
    }
}

macro_rules! arguments {
    ($($ty:ty)*) => {$(
        impl Argument for $ty {
            fn number(&self) -> i32 {
                *self as i32
            }
        }
    )*};
}
arguments!(i32 i64 usize bool);

#[derive(Default)]
pub struct Run {
    actions: Cell<i32>,
}

impl Run {
    pub fn act(&self, number: i32, arguments: &[&dyn Argument]) -> i32 {
        let mut value = number;
        print!("r{number}(");
        for argument in arguments {
            print!("{},", argument.number());
            value = (value * 31 + argument.number()) % 1009;
        }
        print!(") ");
        self.actions.set(self.actions.get() + 1);
        value
    }

    pub fn is_spent(&self) -> bool {
        self.actions.get() > 150
    }

    pub fn steers(&self, value: i32) -> bool {
        let steers = (value + self.actions.get()) % 3 != 0;
        if steers {
            print!("! ");
        }
        steers
    }
}

macro_rules! parser {
    (|$yylval:ident, $value:ident| $set_value:block) => {
        struct Input<'a>(&'a [i32], usize);

        impl Lexer for Input<'_> {
            #[allow(unused_variables)]
            fn yylex(&mut self, $yylval: &mut YYSTYPE) -> Token {
                let token = self.0.get(self.1).copied().unwrap_or(0);
                self.1 += 1;
                let $value = self.1 as i32;
                $set_value
                print!("t{token} ");
                Token::from(token)
            }

            fn location(&self) -> YYLTYPE {
                YYLTYPE { first_line: 10 * self.1, last_line: 10 * self.1 + 5, ..Default::default() }
            }
        }

        pub fn parse(tokens: &[i32]) -> i32 {
            match yyparse(Input(tokens, 0), &Default::default()) {
                Ok(_) => 0,
                Err(ParseError::TooDeep) => 2,
                Err(_) => 1,
            }
        }

        fn report(error: &SyntaxError) {
            if !error.message.starts_with("syntax error") {
                return print!("deep ");
            }
            print!("e{}[", error.token.map_or(-1, |token| token as i32));
            error.expected.iter().for_each(|&token| print!("{},", token as i32));
            print!("] ");
        }
    };
}

macro_rules! programs {
    ($($module:ident)*) => {
        $(mod $module;)*

        fn main() {
            let name = std::env::args().nth(1).unwrap();
            for line in std::io::stdin().lines().map(Result::unwrap) {
                let tokens: Vec<i32> = line.split(' ').map(|word| word.parse().unwrap()).collect();
                $(if name == stringify!($module) {
                    println!("={}", $module::parse(&tokens));
                })*
            }
        }
    };
}
