//! The ways that Rust holds a string, and the conversions between them.

use crate::lower::types::TextForm;
use crate::rust::{self, Code};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    /// A `&'static str` or bytes.
    Literal,
    /// A `&str` or `&[u8]`.
    Reference,
    /// A place of type `String` or `Chars`.
    Place,
    /// A new `String` or `Chars`.
    Temporary,
    /// The scanner's own view of `yytext`.
    View,
}

/// A string as some Rust expression gives it.
#[derive(Clone, Debug)]
pub struct Text {
    pub code: Code,
    pub holder: Holder,
    /// Whether it is bytes or `Chars`, and not `str` or `String`.
    pub is_raw: bool,
    /// Whether it is in an `Option`.
    pub is_optional: bool,
}

impl Text {
    pub fn new(code: Code, holder: Holder, is_raw: bool) -> Text {
        Text { code, holder, is_raw, is_optional: false }
    }

    pub fn held(code: Code, holder: Holder, form: TextForm) -> Text {
        Text { code, holder, is_raw: form.is_chars, is_optional: form.is_optional }
    }

    pub fn literal(bytes: &[u8]) -> Text {
        match str::from_utf8(bytes) {
            Ok(text) => Text::new(Code::atom(rust::string(text)), Holder::Literal, false),
            Err(_) => Text::new(Code::atom(rust::bytes(bytes)), Holder::Literal, true),
        }
    }

    fn is_owner(&self) -> bool {
        matches!(self.holder, Holder::Place | Holder::Temporary)
    }

    /// An optional string as an `Option<&str>` or `Option<&[u8]>`.
    fn optional_reference(&self) -> Code {
        if self.is_owner() { self.code.method("as_deref", &[]) } else { self.code.clone() }
    }

    /// Out of its `Option`, with `fallback` for a null pointer.
    pub fn or(self, fallback: &str) -> Text {
        if !self.is_optional {
            return self;
        }
        let fallback = Code::atom(if self.is_raw {
            rust::bytes(fallback.as_bytes())
        } else {
            rust::string(fallback)
        });
        Text::new(
            self.optional_reference().method("unwrap_or", &[fallback]),
            Holder::Reference,
            self.is_raw,
        )
    }

    pub fn as_str(&self) -> Code {
        match self.holder {
            Holder::View => self.code.method("to_str", &[]).borrowed(false),
            _ if self.is_raw => Code::call("as_text", &[self.as_bytes()]),
            Holder::Literal | Holder::Reference => self.code.clone(),
            Holder::Place | Holder::Temporary => self.code.borrowed(false),
        }
    }

    pub fn as_bytes(&self) -> Code {
        match self.holder {
            Holder::Literal if self.code.text.starts_with('"') && self.code.text.is_ascii() => {
                Code::atom(format!("b{}", self.code))
            }
            Holder::Literal | Holder::Reference if self.is_raw => self.code.clone(),
            _ if self.is_raw => self.code.borrowed(false),
            _ => self.code.method("as_bytes", &[]),
        }
    }

    /// For a parameter of type `impl AsRef<[u8]>`.
    pub fn as_any(&self) -> Code {
        if self.is_owner() { self.code.prefix("&") } else { self.code.clone() }
    }

    /// For a parameter that is shared and has `form`.
    pub fn lent(&self, form: TextForm) -> Code {
        match (self.is_optional, form.is_optional) {
            (true, _) if self.code.text.starts_with("None") => Code::atom("None"),
            (true, _) if self.is_raw == form.is_chars => self.optional_reference(),
            (true, _) => self.optional_reference().method(
                "map",
                &[Code::atom(if self.is_raw { "as_text" } else { "str::as_bytes" })],
            ),
            (false, optional) => {
                let code = if form.is_chars { self.as_bytes() } else { self.as_str() };
                if optional { Code::call("Some", &[code]) } else { code }
            }
        }
    }

    /// The same string, borrowing nothing.
    pub fn copied(&self) -> Text {
        let form = TextForm { is_chars: self.is_raw, is_optional: self.is_optional };
        if self.holder == Holder::Literal {
            self.clone()
        } else {
            Text::held(self.clone().owned(form), Holder::Temporary, form)
        }
    }

    pub fn owned(self, form: TextForm) -> Code {
        let is_same = self.is_raw == form.is_chars && self.is_owner();
        let code = match self.holder {
            _ if self.is_optional && !form.is_optional => return self.or("").owned(form),
            Holder::Temporary if is_same => self.code,
            Holder::Place if is_same => self.code.method("clone", &[]),
            _ if self.is_optional => {
                let convert = if form.is_chars { "Chars::of" } else { "String::from" };
                self.lent(TextForm { is_chars: form.is_chars && self.is_raw, ..form })
                    .method("map", &[Code::atom(convert)])
            }
            Holder::Literal if self.code.text == "\"\"" => {
                Code::atom(if form.is_chars { "Chars::default()" } else { "String::new()" })
            }
            Holder::Temporary if form.is_chars => Code::call("Chars::of", &[self.code]),
            _ if form.is_chars => Code::call("Chars::of", &[self.as_any()]),
            Holder::View => self.code.method("to_string", &[]),
            _ if self.is_raw => self.as_str().method("to_string", &[]),
            _ => self.code.method("to_string", &[]),
        };
        if form.is_optional && !self.is_optional { Code::call("Some", &[code]) } else { code }
    }

    /// What follows the first `start` bytes.
    pub fn after(&self, start: &Code, is_ascii: bool) -> Text {
        let slice = |whole: &Code| whole.then(format_args!("[{start}..]")).prefix("&");
        match self.holder {
            _ if self.is_raw && self.is_owner() => Text::new(
                self.code.method("text_from", std::slice::from_ref(start)),
                Holder::Reference,
                true,
            ),
            _ if self.is_raw || is_ascii => {
                Text::new(slice(&self.code), Holder::Reference, self.is_raw)
            }
            _ => Text::new(slice(&self.as_bytes()), Holder::Reference, true),
        }
    }
}
