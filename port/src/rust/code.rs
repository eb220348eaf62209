//! Expressions, with parentheses only where Rust needs them.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Prec {
    /// An `if` or a block.
    Block,
    Or,
    And,
    Compare,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Unary,
    Atom,
}

impl Prec {
    fn of(operator: &str) -> Prec {
        match operator {
            "||" => Prec::Or,
            "&&" => Prec::And,
            "|" => Prec::BitOr,
            "^" => Prec::BitXor,
            "&" => Prec::BitAnd,
            "<<" | ">>" => Prec::Shift,
            "+" | "-" => Prec::Sum,
            "*" | "/" | "%" => Prec::Product,
            _ => Prec::Compare,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Code {
    pub text: String,
    pub prec: Prec,
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Code {
    pub fn new(text: impl Into<String>, prec: Prec) -> Code {
        Code { text: text.into(), prec }
    }

    pub fn atom(text: impl Into<String>) -> Code {
        Code::new(text, Prec::Atom)
    }

    pub fn call(function: &str, args: &[Code]) -> Code {
        Code::atom(format!("{function}({})", Code::list(args)))
    }

    pub fn list(items: &[Code]) -> String {
        items.iter().map(|item| item.text.as_str()).collect::<Vec<_>>().join(", ")
    }

    fn within(&self, needs_parentheses: bool) -> String {
        if needs_parentheses { format!("({self})") } else { self.text.clone() }
    }

    /// What `*this` points to, if it is one.
    fn dereferenced(&self) -> Option<Code> {
        self.text.strip_prefix('*').filter(|_| self.prec == Prec::Unary).map(Code::atom)
    }

    /// A field, method call or index, such as `.len()`. Those see through a reference.
    pub fn then(&self, suffix: impl fmt::Display) -> Code {
        let receiver = self.dereferenced().unwrap_or_else(|| self.clone());
        Code::atom(format!("{}{suffix}", receiver.within(receiver.prec < Prec::Atom)))
    }

    pub fn method(&self, name: &str, args: &[Code]) -> Code {
        self.then(format_args!(".{name}({})", Code::list(args)))
    }

    pub fn prefix(&self, operator: &str) -> Code {
        let doubles_minus = operator == "-" && self.text.starts_with('-');
        Code::new(
            format!("{operator}{}", self.within(self.prec < Prec::Unary || doubles_minus)),
            Prec::Unary,
        )
    }

    /// A reference, for passing to a function.
    pub fn borrowed(&self, mutable: bool) -> Code {
        self.dereferenced().unwrap_or_else(|| self.prefix(if mutable { "&mut " } else { "&" }))
    }

    pub fn cast(&self, ty: &str) -> Code {
        Code::new(format!("{} as {ty}", self.within(self.prec < Prec::Cast)), Prec::Cast)
    }

    pub fn binary(&self, operator: &str, right: &Code) -> Code {
        let prec = Prec::of(operator);
        let is_bitwise = (Prec::BitOr..=Prec::Shift).contains(&prec);
        let is_unclear =
            |operand: &Code| is_bitwise && operand.prec != prec && operand.prec < Prec::Cast;
        // `x as i32 < y` would start a list of generic arguments.
        let ends_in_type =
            self.text.rsplit(' ').nth(1) == Some("as") && !self.text.ends_with([')', ']', '"']);
        let opens_generics = matches!(operator, "<" | "<<") && ends_in_type;
        let left = self.prec < prec
            || self.prec == Prec::Compare && prec == Prec::Compare
            || opens_generics;
        let left = self.within(left || is_unclear(self));
        Code::new(
            format!("{left} {operator} {}", right.within(right.prec <= prec || is_unclear(right))),
            prec,
        )
    }

    /// `is_chain` says that `otherwise` is another `if`.
    pub fn choice(test: &Code, then: &str, otherwise: &str, is_chain: bool) -> Code {
        let otherwise = if is_chain { otherwise.into() } else { format!("{{ {otherwise} }}") };
        Code::new(format!("if {test} {{ {then} }} else {otherwise}"), Prec::Block)
    }
}
