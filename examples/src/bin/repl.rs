//! `cargo run -p ryacc-example --bin repl` is a calculator that asks for another line while an entry is
//! incomplete, and reports a wrong one at once.

use std::io::{self, Write};

use grammar::lex_yy::Scanner;
use grammar::{Token, Variables, YYPushParser};

mod grammar {
    include!(concat!(env!("OUT_DIR"), "/repl/y_tab.rs"));
}

fn main() -> io::Result<()> {
    let (mut parser, mut scanner) = (YYPushParser::new(), Scanner::from_chunks());
    let (mut variables, mut prompt) = (Variables::new(), "> ");
    loop {
        print!("{prompt}");
        io::stdout().flush()?;
        let Some(line) = io::stdin().lines().next() else { return Ok(()) };
        scanner.feed(line? + "\n");
        let mut outcome = parser.pull(&mut scanner, &mut variables);
        if outcome.is_ok() && parser.expected().contains(&Token::YYEOF) {
            scanner.finish();
            outcome = parser.pull(&mut scanner, &mut variables);
        }
        match outcome {
            Ok(None) => {
                prompt = "... ";
                continue;
            }
            Ok(Some(value)) => value.iter().for_each(|value| println!("{value}")),
            Err(error) => println!("{error}"),
        }
        // The parser starts anew by itself. A new scanner drops the rest of a wrong line.
        (scanner, prompt) = (Scanner::from_chunks(), "> ");
    }
}
