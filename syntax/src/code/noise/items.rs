//! What the items of a spec need in order to be silent, and which of them are.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{MARK, Need, Noise, known, needs_of_tokens};
use crate::code::{Kind, Scope, Snippet, Summary};

/// A name that is declared more than once needs what each of its declarations does.
#[derive(Default)]
pub struct Declarations {
    needs: FxHashMap<Need, Vec<Need>>,
    /// What `impl`s of traits add to the needs of a type, should the spec declare it.
    implied: Vec<(Need, Vec<Need>)>,
}

impl Declarations {
    pub fn add(&mut self, name: Need, needs: impl IntoIterator<Item = Need>) {
        self.needs.entry(name).or_default().extend(needs);
    }

    pub fn read(&mut self, code: &Snippet, scope: &Scope) {
        let mut done = 0;
        for at in code.level(0) {
            if at < done || code.kind(at) != Some(Kind::Word) {
                continue;
            }
            let ends_at_block = !matches!(code.text(at), "use" | "static" | "const" | "type");
            let is_last = |&at: &usize| code.is(at, ";") || ends_at_block && code.is(at, "{");
            let last = || code.level(at).find(is_last).unwrap_or(code.len());
            let name =
                || Need::Name(code.text(at + 1 + usize::from(code.is(at + 1, "mut"))).into());
            done = match code.text(at) {
                "const" if matches!(code.text(at + 1), "fn" | "unsafe") => continue,
                // Nothing calls it.
                "fn" if code.is(at + 1, "main") => code.skip(last()),
                "fn" => self.declare(name(), function(code, scope, at, last()), code.skip(last())),
                "struct" | "enum" | "union" | "type" | "const" | "static" => {
                    let end = code.skip(last());
                    self.declare(name(), data(code, at, end), end)
                }
                "impl" | "trait" => self.implementation(code, scope, at, last()),
                "use" => self.imports(code, at, last()),
                "mod" => {
                    let needs =
                        Vec::from_iter((!self.is_marked(code, last())).then_some(Need::Noise));
                    self.declare(name(), needs, code.skip(last()))
                }
                "macro_rules" => {
                    self.declare(Need::Name(code.text(at + 2).into()), vec![Need::Noise], at + 3)
                }
                _ => continue,
            };
        }
    }

    /// Gives `end`, as the others here give the position after their item.
    fn declare(&mut self, name: Need, needs: Vec<Need>, end: usize) -> usize {
        self.add(name, needs);
        end
    }

    /// The methods of a trait can be called without being named, so they count for the type too.
    fn implementation(&mut self, code: &Snippet, scope: &Scope, at: usize, open: usize) -> usize {
        let mut all = Vec::new();
        for at in code.level(open + 1).filter(|&at| code.is(at, "fn")) {
            let last = code.level(at).find(|&at| matches!(code.text(at), "{" | ";"));
            let needs = function(code, scope, at, last.unwrap_or(code.len()));
            all.extend(needs.iter().cloned());
            self.add(Need::Method(code.text(at + 1).to_owned()), needs);
        }
        let of = (at..open).find(|&at| code.is(at, "for"));
        for at in of.map_or(0..0, |of| of..open) {
            self.implied.push((Need::Name(code.text(at).to_owned()), all.clone()));
        }
        code.skip(open)
    }

    fn imports(&mut self, code: &Snippet, from: usize, last: usize) -> usize {
        // Whether the path so far is noisy, and the same at each `{` that is open.
        let is_std = |at: usize| matches!(code.text(at), "std" | "core" | "alloc");
        let is_std = is_std(from + 1) || code.is(from + 1, ":") && is_std(from + 3);
        let mut is_noisy = !is_std && !self.is_marked(code, last);
        let (mut outer, mut name) = (Vec::new(), "");
        for at in from + 1..last {
            match code.text(at) {
                "{" => outer.push((is_noisy, name)),
                "}" => _ = outer.pop(),
                "," => (is_noisy, name) = outer.last().copied().unwrap_or((true, "")),
                "self" => {}
                text if code.kind(at) == Some(Kind::Word) => {
                    is_noisy |= is_std && known::is_noisy_in_std(text);
                    name = text;
                }
                _ => {}
            }
            if code.kind(at) == Some(Kind::Word) && matches!(code.text(at + 1), ";" | "," | "}") {
                self.add(Need::Name(name.to_owned()), is_noisy.then_some(Need::Noise));
            }
        }
        last + 1
    }

    /// For a `use` or a `mod` whose last token or group is at `last`. Methods may follow the mark.
    fn is_marked(&mut self, code: &Snippet, last: usize) -> bool {
        let rest = &code.sources.text()[code.at(code.skip(last) - 1).end..code.whole.end];
        let methods = rest.lines().next().unwrap_or_default().trim().strip_prefix(MARK);
        for method in methods.unwrap_or_default().split([' ', ',', ':']).filter(|it| !it.is_empty())
        {
            self.add(Need::Method(method.to_owned()), None);
        }
        methods.is_some()
    }

    /// Noise spreads from each name to those that need it.
    pub fn solve(mut self) -> Noise {
        for (ty, needs) in std::mem::take(&mut self.implied) {
            self.needs.entry(ty).and_modify(|own| own.extend(needs));
        }
        let declared = self.needs.keys().cloned().collect();
        let mut noise = Noise { declared, noisy: FxHashSet::default() };
        let mut users: FxHashMap<&Need, Vec<&Need>> = FxHashMap::default();
        for (name, needs) in &self.needs {
            needs.iter().for_each(|need| users.entry(need).or_default().push(name));
        }
        let mut pending: Vec<&Need> = users.keys().copied().filter(|it| !noise.holds(it)).collect();
        while let Some(need) = pending.pop() {
            noise.noisy.insert(need.clone());
            pending.extend(users.remove(need).into_iter().flatten());
        }
        noise
    }
}

/// For the `fn` at `at`, whose body opens at `open`.
fn function(code: &Snippet, scope: &Scope, at: usize, open: usize) -> Vec<Need> {
    let signature: FxHashSet<&str> = (at + 2..open).map(|at| code.text(at)).collect();
    let body = Summary::of(code.sources, code.span(open, code.skip(open)), scope);
    let free = body.names.iter().map(|name| &code.sources[name.span]);
    let free = free.filter(|name| !signature.contains(name) && *name != "self");
    let tokens = needs_of_tokens(code, at..code.skip(open), None).into_iter().map(|it| it.1);
    tokens.chain(free.map(|name| Need::Name(name.to_owned()))).collect()
}

/// For a type, a constant or a static, from its keyword up to `end`.
fn data(code: &Snippet, at: usize, end: usize) -> Vec<Need> {
    let body = (at..end).find(|&open| code.is(at, "enum") && code.is(open, "{"));
    let variants: FxHashSet<usize> = body.iter().flat_map(|open| code.level(open + 1)).collect();
    let needs = needs_of_tokens(code, at + 2..end, None).into_iter();
    let needs = needs.filter(|(at, _)| !variants.contains(at)).map(|(_, need)| need);
    // The value of a static may be made when it is first used.
    let calls = (at..end).filter(|&at| {
        code.is(at + 1, "(")
            && code.text(at).starts_with(char::is_lowercase)
            && !matches!(code.before(at), "." | ":")
            && !code.is(at, "pub")
            && code.before(at) != "["
    });
    needs.chain(calls.map(|at| Need::Name(code.text(at).to_owned()))).collect()
}
