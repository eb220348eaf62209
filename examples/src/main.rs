//! `cargo run -p ryacc-example -- '1 + 2 * 3'` prints the value, or points at the mistake.

use std::process::ExitCode;

use ryacc_example::formula::ParseError;

fn main() -> ExitCode {
    let text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    match ryacc_example::evaluate(&text) {
        Ok(value) => {
            println!("{value}");
            return ExitCode::SUCCESS;
        }
        Err(ParseError::Syntax(error)) => {
            let marks = "^".repeat(error.span.len().max(1));
            eprintln!("{text}\n{}{marks} {error}", " ".repeat(error.span.start));
        }
        Err(error) => eprintln!("{error}"),
    }
    ExitCode::FAILURE
}
