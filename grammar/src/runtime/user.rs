//! `api.error.type`. The type needs nothing but `Debug`, and its other traits are used if it has them:
//! rustc tries a type's own methods first, and those of a trait if their bounds do not hold.

// if never
use shared::runtime::location::Location;

/// Stands in for the grammar's type.
pub type UserError = std::fmt::Error;

// end
struct Asked<'e, E>(&'e E);

type Source<'e> = Option<&'e (dyn std::error::Error + 'static)>;

impl<E: std::fmt::Display> Asked<'_, E> {
    fn show(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.0)
    }
}

impl<'e, E: std::error::Error + 'static> Asked<'e, E> {
    fn as_source(&self) -> Source<'e> {
        Some(self.0)
    }
}

trait Otherwise {
    fn show(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result;
    fn as_source(&self) -> Source<'static> {
        None
    }
}

impl<E: std::fmt::Debug> Otherwise for Asked<'_, E> {
    fn show(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

pub fn show_user(
    error: &UserError,
    at: Location,
    f: &mut std::fmt::Formatter<'_>,
) -> std::fmt::Result {
    if at.first_line > 0 {
        write!(f, "{}: ", at)?;
    }
    Asked(error).show(f)
}

pub fn user_source(error: &UserError) -> Source<'_> {
    // Both kinds count as used.
    type Any = Asked<'static, std::fmt::Error>;
    let _ = (Any::show, Any::as_source, <Any as Otherwise>::show, <Any as Otherwise>::as_source);
    Asked(error).as_source()
}
