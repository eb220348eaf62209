//! What the passes have to say about a piece of C.

use shared::Span;

/// A piece of C with no translation. It ends up as a `todo!` and an error.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unsupported {
    pub span: Span,
    pub message: String,
    /// What to write by hand instead.
    pub hint: &'static str,
}

/// The result of translating a piece of C.
pub type Outcome<T> = Result<T, Unsupported>;

pub fn unsupported<T>(span: Span, message: impl Into<String>, hint: &'static str) -> Outcome<T> {
    Err(Unsupported { span, message: message.into(), hint })
}

/// A place where the Rust does what the author meant rather than what the C does. It ends up as a
/// warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Remark {
    pub span: Span,
    pub message: String,
}

impl Remark {
    pub fn new(span: Span, message: impl Into<String>) -> Self {
        Remark { span, message: message.into() }
    }
}
