// What runs the random scanners. scan.c is the same in C.

use std::io::{self, Write};

mod pieces;
mod y_tab;
use pieces::Pieces;

pub fn show(rule: usize, text: &[u8], line: usize) {
    print!("<{rule}@{line} ");
    io::stdout().write_all(text).unwrap();
    print!(">");
}

macro_rules! programs {
    ($($module:ident)*) => {
        $(#[allow(unused_parens)] mod $module;)*

        fn main() {
            let arguments: Vec<String> = std::env::args().collect();
            let sizes = pieces::SIZES[arguments[2].parse::<usize>().unwrap()];
            for file in &arguments[3..] {
                let input = std::fs::read(file).unwrap();
                $(if arguments[1] == stringify!($module) {
                    let last = $module::run(match sizes {
                        [] => $module::Scanner::from_bytes(&input),
                        _ => $module::Scanner::new(Pieces(&input, sizes.iter().cycle())),
                    });
                    println!("({last})");
                })*
            }
        }
    };
}
