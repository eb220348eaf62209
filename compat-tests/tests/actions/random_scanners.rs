//! Random actions that mix the classic words with closures, loops, macros, views and shadowing.
//!
//! Each piece of code is carried out on a model as it is written, which gives what it must print.

use std::collections::VecDeque;

use compat_tests::rounds;
use fastrand::Rng;

const ACTIONS: usize = 60;
const REST: &str = "0123456789876543210123456789876543210123456789876543210123456789";

/// What the code so far has done to the scanner.
#[derive(Clone, Default)]
struct Model {
    text: Vec<u8>,
    rest: VecDeque<u8>,
    condition: u8,
    printed: String,
}

/// The names in scope.
#[derive(Clone, Default)]
struct Names {
    views: Vec<(String, Vec<u8>)>,
    own_text: Option<Vec<u8>>,
    has_own_input: bool,
    /// `yyless` in a closure leaves no place at which a view after it could be copied.
    is_in_closure: bool,
}

struct Writer {
    random: Rng,
    model: Model,
    variables: usize,
}

impl Writer {
    fn text(&self, names: &Names) -> Vec<u8> {
        names.own_text.clone().unwrap_or_else(|| self.model.text.clone())
    }

    /// An expression for a digit or a letter.
    fn byte(&mut self, names: &Names) -> (String, u8) {
        let (text, classic) = (self.text(names), &self.model.text);
        match self.random.u8(..7) {
            0 | 1 if names.has_own_input => ("input()".into(), b'x'),
            0 | 1 => ("input()".into(), self.model.rest.pop_front().unwrap()),
            2 => ("yytext[1]".into(), text[1]),
            3 => ("*yytext.last().unwrap()".into(), text[text.len() - 1]),
            4 => ("last(yystr)".into(), classic[classic.len() - 1]),
            5 => ("b'a' + yyleng as u8".into(), b'a' + classic.len() as u8),
            _ => ("b'0' + YY_START as u8".into(), b'0' + self.model.condition),
        }
    }

    fn statement(&mut self, names: &mut Names, depth: usize) -> String {
        let kind = self.random.u8(..if depth == 0 { 12 } else { 19 });
        match kind {
            0..=3 => {
                let ((a, first), (b, second)) = (self.byte(names), self.byte(names));
                self.model.printed.extend([first, second].map(char::from));
                let shown = format!("\"{{}}{{}}\", char::from({a}), char::from({b})");
                match kind {
                    0 => format!("print!({shown});"),
                    1 => format!("write!(yyout, {shown}).unwrap();"),
                    2 => format!("yyout.write_all(&[{a}, {b}]).unwrap();"),
                    _ => format!("say!({shown});"),
                }
            }
            4 => {
                let (code, byte) = self.byte(names);
                self.model.rest.push_front(byte);
                format!("unput({code});")
            }
            5 if self.model.text.len() > 3 && !names.is_in_closure => {
                self.model.rest.push_front(self.model.text.pop().unwrap());
                "yyless(yyleng - 1);".into()
            }
            5 | 6 => {
                self.model.condition = self.random.u8(..2);
                ["BEGIN(INITIAL);", "BEGIN OTHER;"][usize::from(self.model.condition)].into()
            }
            7 | 8 => {
                self.variables += 1;
                let (name, text) = (format!("view{}", self.variables), self.text(names));
                let (code, view) = match self.random.u8(..4) {
                    0 => ("&yytext[1..]", &text[1..]),
                    1 => ("yytext.split_at(2).0", &text[..2]),
                    2 => ("match 0 { 0 => yytext.iter().as_slice(), _ => &[] }", &text[..]),
                    _ => ("yystr.trim().as_bytes()", &self.model.text[..]),
                };
                names.views.push((name.clone(), view.to_vec()));
                format!("let {name} = {code}; let _ = {name};")
            }
            9 | 10 if !names.views.is_empty() => {
                let (name, view) = &names.views[self.random.usize(..names.views.len())];
                self.model.printed += &format!("{view:?}{}", self.model.text.len());
                format!("say!(\"{{{name}:?}}{{yyleng}}\");")
            }
            9 | 10 => {
                self.model.printed += &format!("[{}]", self.model.text.escape_ascii());
                "print!(\"[{yystr}]\");".into()
            }
            11 if self.random.bool() => {
                names.has_own_input = true;
                "let input = || b'x'; input();".into()
            }
            11 => {
                names.own_text = Some(b"own".to_vec());
                "let yytext = b\"own\"; let _ = yytext;".into()
            }
            _ => self.nested(kind, names.clone(), depth - 1),
        }
    }

    /// Statements that run once or never.
    fn nested(&mut self, kind: u8, mut names: Names, depth: usize) -> String {
        names.is_in_closure |= kind == 12;
        let before = self.model.clone();
        let body = self.statements(&mut names, depth);
        let exit = if names.is_in_closure { "return" } else { "return 9" };
        match kind {
            12 => format!("Some(()).into_iter().for_each(|()| {{ {body} }});"),
            13 => format!("for _ in 0..1 {{ {body} }}"),
            14 => format!("match yyleng {{ 0 => {exit}, _ => {{ {body} }} }}"),
            15 => format!("'own: {{ {body} if yyleng > 0 {{ break 'own; }} {exit}; }}"),
            16 => format!("if let Some(_) = yystr.get(..1) {{ {body} }}"),
            17 => format!("{{ {body} }}"),
            _ => {
                self.model = before;
                format!("if yyleng == 0 {{ {body} }}")
            }
        }
    }

    fn statements(&mut self, names: &mut Names, depth: usize) -> String {
        (0..self.random.usize(1..5)).map(|_| self.statement(names, depth) + " ").collect()
    }
}

#[test]
fn random_actions_do_what_a_model_of_the_scanner_does() {
    for seed in rounds(1) {
        let mut writer =
            Writer { random: Rng::with_seed(seed), model: Model::default(), variables: 0 };
        let mut scanner = "%{
            macro_rules! say { ($($all:tt)*) => { print!($($all)*) } }
            fn last<T: AsRef<[u8]> + ?Sized>(text: &T) -> u8 { *text.as_ref().last().unwrap() }
            \n%}\n%s OTHER\n%%\n"
            .to_owned();
        let (mut input, mut expected) = (String::new(), String::new());
        for at in 0..ACTIONS {
            let text = format!("Z{at:02}abcd");
            writer.model = Model {
                text: text.clone().into(),
                rest: REST.bytes().collect(),
                ..Model::default()
            };
            let names = &mut Names::default();
            let body = writer.statements(names, 2) + &writer.statements(names, 0);
            scanner += &format!("{text} {{ {body} }}\n");
            input += &format!("{text}{REST}\n");
            expected += &writer.model.printed;
            expected.extend(writer.model.rest.iter().copied().chain([b'\n']).map(char::from));
        }
        scanner += "\\n { BEGIN(INITIAL); ECHO; }\n";
        crate::scanners_print(&[(&scanner, &input, &expected)]);
    }
}
