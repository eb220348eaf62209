//! Finds the `return`s of an action, and the expressions that they can give.

use rustc_hash::FxHashSet;

use super::{Kind, Snippet};

/// A `return` that leaves the action.
pub struct Return {
    /// The position of the keyword.
    pub at: usize,
    /// The ranges of the expressions that can be its value: for `if a { B } else { C }`, B and C.
    pub values: Vec<(usize, usize)>,
}

/// Those inside closures, `async` blocks, functions and macro definitions are not the action's.
pub fn find(code: &Snippet) -> Vec<Return> {
    let (mut found, mut ends, mut at) = (Vec::new(), FxHashSet::default(), 0);
    while at < code.len() {
        // A second `return` in one expression follows a missing `;`, which is left to rustc.
        if code.is(at, "return") && ends.insert(code.expression_end(at + 1)) {
            found.push(Return { at, values: values(code, at + 1) });
        }
        at = own_body_end(code, at).unwrap_or(at + 1);
    }
    found
}

/// The ranges of the expressions that can be the value of the one at `from`.
pub fn values(code: &Snippet, from: usize) -> Vec<(usize, usize)> {
    let mut values = Vec::new();
    collect_values(code, from, code.expression_end(from), 0, &mut values);
    values
}

/// Whether `code` defines a macro that has a `return`, and so may return anything.
pub fn in_macro(code: &Snippet) -> bool {
    let mut end = 0;
    (0..code.len()).any(|at| {
        if code.is(at, "macro_rules") {
            end = end.max(code.skip(at + 3));
        }
        at < end && code.is(at, "return")
    })
}

/// Where the function or closure that starts at `at` ends, if one starts there.
fn own_body_end(code: &Snippet, at: usize) -> Option<usize> {
    /// The most names and groups before a function's body.
    const MAX_SIGNATURE: usize = 200;
    let next_block = || {
        code.level(at)
            .take(MAX_SIGNATURE)
            .take_while(|&at| !code.is(at, ";"))
            .find(|&at| code.is(at, "{"))
            .map(|open| code.skip(open))
    };
    match code.text(at) {
        "fn" if code.kind(at + 1) == Some(Kind::Word) => next_block(),
        "async" if code.is(at + 1, "{") || (code.is(at + 1, "move") && code.is(at + 2, "{")) => {
            next_block()
        }
        "macro_rules" => Some(code.skip(at + 3)),
        "|" if matches!(
            code.before(at),
            "(" | "[" | "{" | "," | ";" | "=" | ":" | "&" | "move" | "mut" | "return" | "async"
        ) || code.joined(at.wrapping_sub(2), "=>") =>
        {
            let is_arrow = |at: usize| code.joined(at, "=>");
            let close =
                code.level(at + 1).take_while(|&at| !is_arrow(at)).find(|&at| code.is(at, "|"))?;
            let end = code.expression_end(close + 1);
            // In `| A | B => ...`, the bars belong to a pattern.
            (!code.level(close).take_while(|&at| at < end).any(is_arrow)).then_some(end)
        }
        _ => None,
    }
}

fn collect_values(
    code: &Snippet,
    from: usize,
    to: usize,
    depth: usize,
    values: &mut Vec<(usize, usize)>,
) {
    const MAX_DEPTH: usize = 100;
    let level = || code.level(from).take_while(move |&at| at < to);
    let ends_in_block = code.before(to) == "}" && depth < MAX_DEPTH;
    let mut recurse = |from: usize, to: usize| collect_values(code, from, to, depth + 1, values);
    match code.text(from) {
        _ if from >= to => {}
        "(" if code.skip(from) == to && depth < MAX_DEPTH => recurse(from + 1, to - 1),
        "{" if code.skip(from) == to && ends_in_block => {
            recurse(last_expression(code, from), to - 1)
        }
        "if" if ends_in_block => {
            let is_branch = |&at: &usize| {
                code.is(at, "{") && (code.skip(at) == to || code.is(code.skip(at), "else"))
            };
            level().filter(is_branch).for_each(|open| recurse(open, code.skip(open)));
        }
        "match" if ends_in_block => {
            for body in code
                .level(code.partner(to - 1) + 1)
                .filter(|&at| code.joined(at, "=>"))
                .map(|arrow| arrow + 2)
            {
                recurse(
                    body,
                    statement_end(code, body).unwrap_or_else(|| code.expression_end(body)),
                );
            }
        }
        "REJECT" if code.before(from) == "return" => values.push((from, to)),
        // These never give a value.
        "return" | "break" | "continue" | "REJECT" | "yyterminate" | "panic" | "unreachable"
        | "todo" | "unimplemented" => {}
        _ if code.before(to) == ")"
            && matches!(code.before(code.partner(to - 1)), "exit" | "abort") => {}
        _ => values.push((from, to)),
    }
}

/// Where the last statement or expression in the block at `open` starts.
fn last_expression(code: &Snippet, open: usize) -> usize {
    let after_semicolon =
        code.level(open + 1).filter(|&at| code.is(at, ";")).last().map_or(open + 1, |at| at + 1);
    let following =
        |&start: &usize| statement_end(code, start).filter(|&end| end < code.partner(open));
    std::iter::successors(Some(after_semicolon), following).last().unwrap_or(after_semicolon)
}

/// The end of the block, `if`, `match` or loop at `start`, which needs no `;` or `,` after it.
fn statement_end(code: &Snippet, start: usize) -> Option<usize> {
    if !matches!(code.text(start), "{" | "if" | "match" | "for" | "while" | "loop") {
        return None;
    }
    let goes_on = |end: usize| matches!(code.text(end), "else" | "=" | "in" | ".");
    code.level(start)
        .filter(|&at| code.is(at, "{"))
        .map(|open| code.skip(open))
        .find(|&end| !goes_on(end))
}

#[cfg(test)]
mod tests {
    use crate::code::Snippet;
    use shared::Sources;

    fn values(action: &str) -> String {
        let mut sources = Sources::new();
        let file = sources.add("t", action.as_bytes()).unwrap();
        let code = Snippet::rust(&sources, file);
        let ranges = super::find(&code).into_iter().flat_map(|statement| statement.values);
        ranges.map(|(from, to)| &sources[code.span(from, to)]).collect::<Vec<_>>().join(" ~ ")
    }

    #[test]
    fn values_are_the_ends_of_branches() {
        assert_eq!(values("{ return (A); }"), "A");
        assert_eq!(
            values("return if x { f(); A } else if let P { a } = y { '+' } else { todo!() };"),
            "A ~ '+'"
        );
        assert_eq!(
            values("return match x { 1 => A, 2 => { if a { g() } B } _ => f::<u8, u8>(x), }"),
            "A ~ B ~ f::<u8, u8>(x)"
        );
        assert_eq!(values("match x { | A | B => return C, _ => if a || b { return D } }"), "C ~ D");
    }

    #[test]
    fn closures_and_functions_keep_their_own() {
        assert_eq!(values("let f = |a, b| { return 1; }; g(|| return 2, x); return A;"), "A");
        assert_eq!(
            values(
                "fn f<T>() -> u8 { return 1 } let g = move |x: u8| -> u8 { return x }; return A"
            ),
            "A"
        );
        assert_eq!(
            values("let x = a | b; // return Z\n print!(\"return Y\"); return A | B"),
            "A | B"
        );
    }
}
