//! Reports conflicts.

use shared::names::counted;
use shared::{Diagnostic, Lint, lint};

use crate::grammar::Grammar;
use crate::read::Options;
use crate::tables::Lr;

/// Conflicts are warnings, unless `%expect` or `%expect-rr` disagrees with their number.
pub fn diagnose(
    _grammar: &Grammar,
    lr: &Lr,
    options: &Options,
    _flags: &[lint::Flag],
) -> Vec<Diagnostic> {
    // Either directive means that no conflict of the other kind is expected.
    let or_none =
        |own: Option<_>, other: Option<(usize, _)>| own.or(other.map(|(_, span)| (0, span)));
    let kinds = [
        (
            "shift/reduce conflict",
            Lint::ConflictsSr,
            lr.table.shift_reduce(),
            or_none(options.expect, options.expect_rr),
        ),
        (
            "reduce/reduce conflict",
            Lint::ConflictsRr,
            lr.table.reduce_reduce(),
            or_none(options.expect_rr, options.expect),
        ),
    ];
    let report =
        |(kind, lint, found, expected): (&str, Lint, usize, Option<(usize, _)>)| match expected {
            Some((count, span)) if count != found => Some(
                Diagnostic::error(format!("{}, but {count} expected", counted(found, kind)))
                    .at(span),
            ),
            None if found > 0 => Some(Diagnostic::warning(lint, counted(found, kind))),
            _ => None,
        };
    kinds.into_iter().filter_map(report).collect()
}
