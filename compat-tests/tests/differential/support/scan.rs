// What runs the random scanners. scan.c is the same in C.

use std::io::{self, Read, Write};

pub fn show(rule: usize, text: &[u8], line: usize) {
    print!("<{rule}@{line} ");
    io::stdout().write_all(text).unwrap();
    print!(">");
}

/// Gives its bytes in pieces of these sizes, in turn.
struct Pieces<'a>(&'a [u8], std::iter::Cycle<std::slice::Iter<'a, usize>>);

impl Read for Pieces<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(*self.1.next().unwrap());
        self.0.read(&mut buffer[..length])
    }
}

macro_rules! programs {
    ($($module:ident)*) => {
        $(#[allow(unused_parens)] mod $module;)*

        fn main() {
            let arguments: Vec<String> = std::env::args().collect();
            let sizes: &[usize] = match &*arguments[2] {
                "slice" => &[],
                "stream" => &[usize::MAX],
                "bytes" => &[1],
                _ => &[17, 3, 64, 31, 250, 16, 1, 100],
            };
            for file in &arguments[3..] {
                let input = std::fs::read(file).unwrap();
                $(if arguments[1] == stringify!($module) {
                    let mut scanner = match sizes {
                        [] => $module::Scanner::from_bytes(&input),
                        _ => $module::Scanner::new(Pieces(&input, sizes.iter().cycle())),
                    };
                    loop {
                        match scanner.yylex() {
                            7 => print!("(7)"),
                            last => break println!("({last})"),
                        }
                    }
                })*
            }
        }
    };
}
