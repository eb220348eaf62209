//! Lays statements out as lines.

use super::stmt::{CLOSE, OPEN};
use super::wrap::{WIDTH, indent};
use super::{Head, LocalId, Locals, Loop, Stmt, comment};
use crate::hir::Trivia;

pub struct Printer<'a> {
    locals: &'a Locals,
    /// Whether a `let` must itself allow a name that is not in snake case.
    marks_names: bool,
    gives_names: bool,
    /// The labels of the loops and labelled blocks around this point, and whether each is a loop.
    targets: Vec<(String, bool)>,
    needed_labels: Vec<String>,
}

impl<'a> Printer<'a> {
    pub fn new(locals: &'a Locals, marks_names: bool) -> Self {
        Printer {
            locals,
            marks_names,
            gives_names: true,
            targets: Vec::new(),
            needed_labels: Vec::new(),
        }
    }

    /// `body` on one line, to stand inside an expression. Its locals are named when that is
    /// printed.
    pub fn inline(locals: &'a Locals, body: &[Stmt]) -> String {
        let lines = Printer { gives_names: false, ..Printer::new(locals, false) }.lines(body);
        lines.iter().map(|line| line.trim()).collect::<Vec<_>>().join(" ")
    }

    /// `text` with the names of its locals.
    pub fn named(&self, text: &str) -> String {
        if !self.gives_names {
            return text.into();
        }
        let mut parts = text.split(OPEN);
        let mut named = parts.next().unwrap_or_default().to_string();
        for (number, rest) in parts.filter_map(|part| part.split_once(CLOSE)) {
            named += number.parse().map_or("", |number| &self.locals[LocalId(number)].name);
            named += rest;
        }
        named
    }

    pub fn lines(&mut self, body: &[Stmt]) -> Vec<String> {
        let mut lines = Vec::new();
        for stmt in body {
            match stmt {
                Stmt::Trivia(trivia) => Printer::trivia(trivia, &mut lines),
                _ => lines.extend(self.stmt(stmt)),
            }
        }
        while lines.pop_if(|line| line.is_empty()).is_some() {}
        lines
    }

    pub fn trivia(trivia: &Trivia, lines: &mut Vec<String>) {
        let last = lines.last_mut().filter(|line| !line.is_empty());
        match (trivia, last) {
            (Trivia::BlankLine, None) => {}
            (Trivia::BlankLine, Some(_)) => lines.push(String::new()),
            (Trivia::Comment { text, trailing: true }, Some(last)) if !last.contains("//") => {
                *last += &format!(" {}", comment(text));
            }
            (Trivia::Comment { text, .. }, _) => lines.push(comment(text)),
        }
    }

    fn braced(&mut self, head: &str, body: &[Stmt]) -> Vec<String> {
        let mut open = self.fitted(&format!("{head}{{"));
        match &self.lines(body)[..] {
            [] => {
                open.last_mut().into_iter().for_each(|line| line.push('}'));
                open
            }
            lines => [open, indent(lines, "    "), vec!["}".into()]].concat(),
        }
    }

    fn jump(&mut self, word: &str, label: &str) -> String {
        if self.targets.last().is_some_and(|(innermost, is_loop)| innermost == label && *is_loop) {
            return format!("{word};");
        }
        self.needed_labels.push(label.into());
        format!("{word} '{label};")
    }

    fn target(&mut self, label: &str, head: &str, body: &[Stmt]) -> Vec<String> {
        self.targets.push((label.into(), !head.is_empty()));
        let mut lines = self.braced(head, body);
        self.targets.pop();
        if self.needed_labels.iter().any(|needed| needed == label) {
            self.needed_labels.retain(|needed| needed != label);
            lines[0].insert_str(0, &format!("'{label}: "));
        }
        lines
    }

    fn allowance(&self, local: LocalId) -> &'static str {
        let is_odd = self.marks_names && !crate::names::is_snake_case(&self.locals[local].name);
        if is_odd { "#[allow(non_snake_case)] " } else { "" }
    }

    fn stmt(&mut self, stmt: &Stmt) -> Vec<String> {
        let line = match stmt {
            Stmt::Trivia(_) => String::new(),
            Stmt::Let { local, ty, value, is_mutable } => {
                let is_needed =
                    |_: &&String| value.as_ref().is_none_or(|value| !shows_its_type(&value.text));
                let ty =
                    ty.as_ref().filter(is_needed).map_or(String::new(), |ty| format!(": {ty}"));
                let value =
                    value.as_ref().map_or(String::new(), |value| format!(" = {}", value.text));
                let keyword = if *is_mutable { "let mut" } else { "let" };
                format!("{}{keyword} {}{ty}{value};", self.allowance(*local), local.code())
            }
            Stmt::Assign { local, operator, value } => {
                format!("{} {operator} {};", local.code(), value.text)
            }
            Stmt::Expr(text) | Stmt::Leave(text) => format!("{text};"),
            Stmt::Tail(text) => text.clone(),
            Stmt::Break(label) => self.jump("break", label),
            Stmt::Continue(label) => self.jump("continue", label),
            Stmt::Block { label: Some(label), body } => return self.target(label, "", body),
            Stmt::Block { label: None, body } => return self.braced("", body),
            Stmt::Loop(it) => return self.repeat(it),
            Stmt::If { condition, then, otherwise } => {
                return self.branch(condition, then, otherwise);
            }
            Stmt::Match { value, arms, has_odd_names } => {
                let arms: Vec<String> =
                    arms.iter().flat_map(|arm| self.arm(&arm.pattern, &arm.body)).collect();
                let allowance = has_odd_names.then(|| "#[allow(non_upper_case_globals)]".into());
                return [
                    allowance.into_iter().collect(),
                    vec![self.named(&format!("match {value} {{"))],
                    indent(&arms, "    "),
                    vec!["}".into()],
                ]
                .concat();
            }
        };
        self.fitted(&line)
    }

    fn fitted(&self, code: &str) -> Vec<String> {
        if self.gives_names {
            self.named(code).split('\n').flat_map(super::wrap::wrap).collect()
        } else {
            vec![code.into()]
        }
    }

    fn repeat(&mut self, it: &Loop) -> Vec<String> {
        let (head, allowance) = match &it.head {
            Head::Forever => ("loop ".into(), ""),
            Head::While(condition) => (format!("while {condition} "), ""),
            Head::For(local, range) => {
                (format!("for {} in {range} ", local.code()), self.allowance(*local))
            }
        };
        let mut lines = self.target(&it.label, &head, &it.body);
        lines[0].insert_str(0, allowance);
        lines
    }

    fn branch(&mut self, condition: &str, then: &[Stmt], otherwise: &[Stmt]) -> Vec<String> {
        let mut lines = self.braced(&format!("if {condition} "), then);
        let mut rest = match otherwise {
            [] => return lines,
            [only @ Stmt::If { .. }] => self.stmt(only),
            _ => self.braced("", otherwise),
        };
        rest[0] = format!("{} else {}", lines.pop().unwrap_or_default(), rest[0]);
        [lines, rest].concat()
    }

    fn arm(&mut self, pattern: &str, body: &[Stmt]) -> Vec<String> {
        let lines = self.braced(&format!("{pattern} => "), body);
        match (body, &lines[..]) {
            (
                [Stmt::Assign { .. } | Stmt::Expr(_) | Stmt::Leave(_) | Stmt::Tail(_)],
                [open, only, _],
            ) if !only.trim().starts_with("let ")
                && open.ends_with("=> {")
                && open.len() + only.len() <= WIDTH =>
            {
                vec![format!(
                    "{}{},",
                    open.trim_end_matches('{'),
                    only.trim().trim_end_matches(';')
                )]
            }
            _ => lines,
        }
    }
}

/// Whether the type of `value` is plain without an annotation.
fn shows_its_type(value: &str) -> bool {
    let is_open = ["if ", "None", "Id::NULL", "Vec::new", "Default::", "vec!", "todo!", "std::"]
        .iter()
        .any(|start| value.starts_with(start));
    !is_open && value.starts_with(|c: char| c.is_alphabetic() || c == OPEN || c == '"')
}
