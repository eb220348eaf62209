//! Which actions may have their output held back, and before what it must be released.
//!
//! Code is *noisy* if it may be noticed outside the program: if it may print, read, wait or exit.
//! There are no types to go by, so this goes by names. A name is *silent* if it is one of `std`'s
//! that are known to be, or if the spec declares it in terms of silent names alone. A type is declared
//! by its fields and by its `impl`s of traits, so code that names only silent things has no value
//! whose `Drop`, `Display` or operators are noisy. Whatever comes from another file is noisy, unless
//! its `use` is marked with [`MARK`].

mod items;
mod known;

use rustc_hash::FxHashSet;
use shared::{Sources, Span, names};

use super::macros::{self, Macro};
use super::summary::{Name, Role};
use super::words::Classic;
use super::{Kind, Param, Rewrite, Scope, Snippet, Summary};
use items::Declarations;

/// The comment, after a `use` or a `mod`, by which a spec vouches for what that brings in.
pub const MARK: &str = "// yysilent";

/// What the silence of some code rests on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Need {
    Name(String),
    /// A method or an associated function, of whatever type.
    Method(String),
    /// It is noisy in itself.
    Noise,
}

/// The names that the actions of one spec see.
pub struct Noise {
    declared: FxHashSet<Need>,
    noisy: FxHashSet<Need>,
}

/// An action that prints only by `print!`, `println!`, `ECHO` and `yyout`, but for some calls.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Quiet {
    /// The name of each `print!` and `println!`.
    pub prints: Vec<Span>,
    /// The noisy calls. No value comes out of them.
    pub calls: Vec<Span>,
}

impl Quiet {
    /// The macros `yy_print!` and `yy_println!` must be in scope. `release` is a statement.
    pub fn rewrite(&self, sources: &Sources, rewrite: &mut Rewrite, release: &str) {
        for &call in &self.calls {
            rewrite.around(call, call, &format!("{{ {release} "), " }");
        }
        for &name in &self.prints {
            rewrite.replace(name, format!("yy_{}", &sources[name]));
        }
    }
}

/// The definitions of the macros that `actions` are rewritten to use. `holder` has a `yy_put`.
pub fn print_macros<'q>(
    sources: &Sources,
    actions: impl Iterator<Item = &'q Quiet>,
    holder: &str,
) -> Vec<String> {
    let used: FxHashSet<&str> = actions.flat_map(|it| &it.prints).map(|&it| &sources[it]).collect();
    // The arguments come first, since they may change the holder.
    let call = |ends_line: bool| {
        format!(
            "match ::std::format_args!($($text)+) {{ yy_text => {holder}.yy_put(yy_text, {ends_line}) }};"
        )
    };
    let define = |name: &str| {
        format!(
            "macro_rules! yy_{name} {{\n() => {{ yy_{name}!(\"\") }};\n($($text:tt)+) => {{{{ {} }}}};\n}}",
            call(name == "println")
        )
    };
    ["print", "println"].into_iter().filter(|name| used.contains(name)).map(define).collect()
}

impl Noise {
    /// `items` is the code at the top level. `variables` are the other names that actions see, each
    /// with the text of its type: tokens, `yylval`, and its fields as `yylval.name`.
    pub fn new(
        sources: &Sources,
        scope: &Scope,
        items: impl Iterator<Item = Span>,
        params: &[Param],
        variables: impl IntoIterator<Item = (String, String)>,
    ) -> Noise {
        let mut declarations = Declarations::default();
        items.for_each(|span| declarations.read(&Snippet::rust(sources, span), scope));
        let params = params.iter().map(|it| (it.name.clone(), sources[it.ty].to_owned()));
        for (name, ty) in params.chain(variables) {
            declarations.add(Need::Name(name), needs_of_type(&ty));
        }
        declarations.solve()
    }

    /// Adds the variables of the code before a scanner's first rule, if that is quiet.
    pub fn enter(&mut self, sources: &Sources, entry: &Summary) {
        let names = entry.kept.iter().map(|&(name, _)| Need::Name(sources[name].to_owned()));
        self.declared.extend(names);
    }

    fn holds(&self, need: &Need) -> bool {
        !self.noisy.contains(need) && (self.declared.contains(need) || known::is_silent(need))
    }

    /// Whether nothing that is done to a value of the type is noisy.
    pub fn is_silent_type(&self, ty: &str) -> bool {
        needs_of_type(ty).iter().all(|need| self.holds(need))
    }

    /// None if output must be released before the action, and may not be held in it. The types of
    /// its `$n` are for the caller to check.
    pub fn quiet(&self, sources: &Sources, action: &Summary) -> Option<Quiet> {
        let code = Snippet::rust(sources, action.code);
        let is_print = |&at: &usize| {
            matches!(code.text(at), "print" | "println")
                && is_macro(&code, at)
                && code.before(at) != ":"
                && !self.declared.contains(&Need::Name(code.text(at).to_owned()))
        };
        let prints: Vec<usize> = (0..code.len()).filter(is_print).collect();
        let mut needs = needs_of_tokens(&code, 0..code.len(), Some(action));
        let of_name = |name| Some((position(&code, name), need_in_action(&code, name)?));
        needs.extend(action.names.iter().filter_map(of_name));
        needs.retain(|(at, need)| prints.binary_search(at).is_err() && !self.holds(need));
        let mut noisy: Vec<usize> = needs.into_iter().map(|(at, _)| at).collect();
        noisy.sort_unstable();

        let mut calls = Vec::new();
        let mut rest = &noisy[..];
        while let Some(&first) = rest.first() {
            let (from, to) = call_around(&code, first)?;
            let writes = |name: &Name| name.is(Classic::Echo) || name.is(Classic::Out);
            let is_closed = (from..to).all(|at| !is_print(&at) && !code.is(at, "mut"));
            if !is_closed || action.names_in(code.span(from, to)).iter().any(writes) {
                return None;
            }
            calls.push((from, to));
            rest = &rest[rest.partition_point(|&at| at < to)..];
        }
        // A closure would keep the scanner borrowed, and a function could not reach it.
        let deferred = deferred(&code);
        let mut places = prints.iter().chain(calls.iter().map(|(from, _)| from));
        places.all(|&at| !deferred[at]).then(|| Quiet {
            prints: prints.iter().map(|&at| code.at(at)).collect(),
            calls: calls.iter().map(|&(from, to)| code.span(from, to)).collect(),
        })
    }
}

/// Of the token that holds `name`, which may be a format string.
fn position(code: &Snippet, name: &Name) -> usize {
    code.position(name.span.start + 1).saturating_sub(1)
}

fn is_macro(code: &Snippet, at: usize) -> bool {
    code.is(at + 1, "!") && code.opens(at + 2)
}

fn need_in_action(code: &Snippet, name: &Name) -> Option<Need> {
    let text = &code.sources[name.span];
    let Some(word) = name.word else { return Some(Need::Name(text.to_owned())) };
    match (word.is, name.role) {
        (Classic::Value, Role::Member(field)) => {
            Some(Need::Name(format!("yylval.{}", &code.sources[field])))
        }
        (Classic::Value, _) => Some(Need::Name(text.to_owned())),
        (Classic::Out, Role::Written(_) | Role::Receiver(_)) => None,
        (Classic::Scanner | Classic::Lexer | Classic::Out | Classic::Absent, _) => {
            Some(Need::Noise)
        }
        // A print could not borrow the scanner while this lasts.
        _ if code.before(position(code, name)) == "mut" => Some(Need::Noise),
        _ => None,
    }
}

/// What the paths, methods, macros and keywords in `range` need, each with its position. The
/// variables and functions among the rest are for a [`Summary`] to tell.
fn needs_of_tokens(
    code: &Snippet,
    range: std::ops::Range<usize>,
    summary: Option<&Summary>,
) -> Vec<(usize, Need)> {
    let (mut needs, mut at) = (Vec::new(), range.start);
    while at < range.end {
        let (start, text) = (at, code.text(at));
        at += 1;
        if text == "#" {
            at = code.skip(at + usize::from(code.is(at, "!")));
        }
        let is_classic = |summary: &Summary| {
            summary.name_at(code.at(start)).is_some_and(|name| name.word.is_some())
        };
        let is_reference = matches!(code.before(start), "$" | "@");
        if code.kind(start) != Some(Kind::Word) || is_reference || summary.is_some_and(is_classic) {
            continue;
        }
        let follows = |operator: &str| start >= 2 && code.joined(start - 2, operator);
        if code.before(start) == "." && !follows("..")
            || follows("::") && code.is(start.wrapping_sub(3), ">")
        {
            let is_called = code.is(at, "(") || code.joined(at, "::") || text == "await";
            needs.extend(is_called.then(|| (start, Need::Method(text.to_owned()))));
            continue;
        }
        let mut path = vec![text];
        while code.joined(at, "::") && code.kind(at + 2) == Some(Kind::Word) {
            path.push(code.text(at + 2));
            at += 3;
        }
        let found = match path[..] {
            [name] if is_macro(code, start) && !names::is_keyword(name) => {
                let is_noisy = matches!(name, "eprint" | "eprintln" | "dbg")
                    || macros::known(name).is_none_or(|(kind, _)| kind == Macro::Prints);
                Vec::from_iter(is_noisy.then_some(Need::Noise))
            }
            ["fn" | "impl"] if code.kind(at) == Some(Kind::Word) && summary.is_none() => Vec::new(),
            [_, ..] if path.len() > 1 && is_macro(code, at - 1) => vec![Need::Noise],
            _ => needs_of_path(&path),
        };
        needs.extend(found.into_iter().map(|need| (start, need)));
    }
    needs
}

fn needs_of_path(path: &[&str]) -> Vec<Need> {
    let is_type = |name: &str| name.starts_with(char::is_uppercase);
    match *path {
        ["dyn" | "fn" | "impl" | "use" | "extern" | "crate" | "super", ..] => vec![Need::Noise],
        ["std" | "core" | "alloc", ..] => {
            Vec::from_iter(path.iter().any(|it| known::is_noisy_in_std(it)).then_some(Need::Noise))
        }
        ["self", name] => vec![Need::Name(name.to_owned())],
        [name] if !is_type(name) => Vec::new(),
        [first, ref rest @ ..] => {
            // The functions of a module are as silent as it is.
            let methods = rest.iter().filter(|name| is_type(first) && !is_type(name));
            let methods = methods.map(|&name| Need::Method(name.to_owned()));
            methods.chain([Need::Name(first.to_owned())]).collect()
        }
        [] => Vec::new(),
    }
}

fn needs_of_type(ty: &str) -> Vec<Need> {
    let paths = ty.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | ':'));
    let parts = |path| Vec::from_iter(str::split(path, ':').filter(|part| !part.is_empty()));
    paths.flat_map(|path| needs_of_path(&parts(path))).collect()
}

/// The innermost call around the token at `at` whose value goes nowhere: a statement of the form
/// `f(...);` or `a.b.f(...);`, or an `eprintln!`.
fn call_around(code: &Snippet, at: usize) -> Option<(usize, usize)> {
    // Further than this a call is not worth finding, and the search stays linear.
    const REACH: usize = 200;
    (at.saturating_sub(REACH)..=at).rev().find_map(|from| {
        let is_error = matches!(code.text(from), "eprint" | "eprintln") && is_macro(code, from);
        if is_error && code.before(from) != ":" {
            return Some((from, code.skip(from + 2))).filter(|&(_, to)| to > at);
        }
        let is_start = matches!(code.before(from), "" | "{" | "}" | ";");
        let is_path = |at: usize| {
            matches!(code.text(at), "." | ":")
                || code.kind(at) == Some(Kind::Word) && !names::is_keyword(code.text(at))
        };
        let open = (from..).find(|&at| !is_start || !is_path(at))?;
        let to = code.skip(open);
        let is_call = open > from && code.is(open, "(") && code.is(to, ";");
        // A method could keep a noisy argument in a variable of the action's.
        let is_method = (from..open).any(|at| code.is(at, "."));
        (is_call && at < to && !(is_method && at > open)).then_some((from, to))
    })
}

/// For each token, whether it may be in a closure or an item.
fn deferred(code: &Snippet) -> Vec<bool> {
    let mut deferred = vec![false; code.len()];
    for at in 0..code.len() {
        let starts = match code.text(at) {
            "|" => {
                matches!(code.before(at), "(" | "," | "=" | "move" | "{" | ";" | "[" | ":" | "&")
            }
            text => matches!(text, "macro_rules" | "async" | "const" | "static" | "mod"),
        };
        if starts && !deferred[at] {
            let last = code.level(at).take_while(|&at| !code.is(at, ";")).last();
            deferred[at..code.skip(last.unwrap_or(at))].fill(true);
        }
    }
    deferred
}

#[cfg(test)]
mod tests;
