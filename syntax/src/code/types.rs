//! What the spellings of two Rust types tell of whether they are one type. Mostly only rustc knows.

use rustc_hash::{FxHashMap, FxHashSet};
use shared::{Sources, Span};

use super::{Kind, Snippet};

pub const PRIMITIVES: [&str; 17] = [
    "bool", "char", "f32", "f64", "i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32",
    "u64", "u128", "usize", "()",
];
/// The prelude's types that always have a default.
const COLLECTIONS: [&str; 3] = ["String", "Vec", "Option"];

/// What a spec's items say of the names of types.
#[derive(Clone, Debug, Default)]
pub struct TypeNames {
    aliases: FxHashMap<String, Span>,
    /// The names that are surely no alias.
    solid: FxHashSet<String>,
    /// All that the items declare or import.
    declared: FxHashSet<String>,
}

/// A type as tokens, with the spec's aliases written out. Equal ones are the same type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Spelling(Vec<String>);

impl Spelling {
    pub fn of_name(name: &str) -> Spelling {
        Spelling(vec![name.to_owned()])
    }

    pub fn unit() -> Spelling {
        Spelling(vec!["(".to_owned(), ")".to_owned()])
    }

    /// Whether `text` is this with no alias in it.
    pub fn is_spelt(&self, text: &str) -> bool {
        self.0.concat().replace(' ', "") == text.replace(' ', "")
    }

    /// Whether it is known to be `Copy`, and so to do nothing when dropped.
    pub fn is_primitive(&self) -> bool {
        self.0.len() <= 2 && PRIMITIVES.contains(&self.0.concat().as_str())
    }
}

/// Whether the name at `at` is a whole type, and not part of a path or the name of a binding.
pub(super) fn stands_alone(code: &Snippet, at: usize) -> bool {
    code.before(at) != ":" && !matches!(code.text(at + 1), ":" | "=")
}

impl TypeNames {
    pub fn of(sources: &Sources, items: impl Iterator<Item = Span>) -> TypeNames {
        let mut names = TypeNames::default();
        for code in items.map(|span| Snippet::rust(sources, span)) {
            names.aliases.extend(code.aliases().map(|(name, ty)| (name.to_owned(), ty)));
            names.declared.extend(code.items().iter().map(|item| sources[item.0].to_owned()));
            let defined = code.level(0).filter(|&at| matches!(code.before(at), "struct" | "enum"));
            names.solid.extend(defined.map(|at| code.text(at).to_owned()));
        }
        let known = PRIMITIVES.into_iter().chain(COLLECTIONS).chain(["Box", "str"]);
        names.solid.extend(known.filter(|&name| !names.declared.contains(name)).map(String::from));
        names
    }

    /// A type of the prelude's, by its full `path`, with one argument.
    pub fn generic(&self, path: &str, argument: &Spelling) -> Spelling {
        let name = path
            .rsplit("::")
            .next()
            .filter(|&name| self.solid.contains(name) && !self.declared.contains(name));
        let open = [name.unwrap_or(path), "<"].map(String::from);
        Spelling([&open[..], &argument.0, &[">".to_owned()]].concat())
    }

    pub fn spelling(&self, sources: &Sources, ty: Span) -> Spelling {
        self.spelling_with(sources, ty, |_| None)
    }

    /// With the type that `given` has for a name in place of that name.
    pub fn spelling_with<'a>(
        &self,
        sources: &Sources,
        ty: Span,
        given: impl Fn(&str) -> Option<&'a Spelling>,
    ) -> Spelling {
        // Aliases may form a cycle, or double at each step.
        const MAX_EXPANSIONS: usize = 50;
        let (mut tokens, mut expansions) = (Vec::new(), 0);
        let mut pending = vec![(Snippet::rust(sources, ty), 0)];
        while let Some((code, at)) = pending.pop() {
            let (text, kind) = (code.text(at), code.kind(at));
            let is_alone = stands_alone(&code, at);
            let argument = given(text).filter(|_| is_alone && code.whole == ty);
            let alias = self.aliases.get(text).filter(|_| is_alone && expansions < MAX_EXPANSIONS);
            pending.extend(kind.map(|_| (code, at + 1)));
            if let Some(argument) = argument {
                tokens.extend_from_slice(&argument.0);
                continue;
            }
            match (alias, kind) {
                (Some(&alias), _) => {
                    expansions += 1;
                    pending.push((Snippet::rust(sources, alias), 0));
                }
                // `%define api.value.type "f64"`
                (_, Some(Kind::Str)) if tokens.is_empty() => tokens.push(text.replace('"', "")),
                _ => tokens.extend(kind.map(|_| text.to_owned())),
            }
        }
        Spelling(tokens)
    }

    /// Whether the two surely are different types.
    pub fn differ(&self, first: &Spelling, second: &Spelling) -> bool {
        let tokens = |ty: &'_ Spelling| -> Vec<String> {
            ty.0.iter().filter(|token| !token.starts_with('\'')).cloned().collect()
        };
        let (first, second) = (tokens(first), tokens(second));
        let at = first.iter().zip(&second).take_while(|(a, b)| a == b).count();
        let is_solid = |ty: &[String]| {
            let text = |at: usize| ty.get(at).map_or("", String::as_str);
            match text(at) {
                "&" | "[" | "mut" => true,
                "(" => text(at + 1) == ")" || ty.iter().any(|token| token == ","),
                name => {
                    self.solid.contains(name)
                        && text(at.wrapping_sub(1)) != ":"
                        && text(at + 1) != ":"
                }
            }
        };
        is_solid(&first) && is_solid(&second)
    }

    /// Whether the type surely implements `Default`.
    pub fn has_default(&self, ty: &Spelling) -> bool {
        let is_std =
            |name: &String| COLLECTIONS.contains(&&**name) && !self.declared.contains(name);
        let is_view = matches!(&ty.0[..], [and, _, rest @ ..] if and == "&" && matches!(&*rest.concat(), "str" | "[u8]"));
        is_view || ty.is_primitive() || ty.0.first().is_some_and(is_std)
    }
}

#[test]
fn types_are_one_or_two_only_where_that_is_sure() {
    let compare = |first: &str, second: &str| {
        let mut sources = Sources::new();
        let items = "type N = i32; pub type L = Vec<N>; type A = A; enum E {} use m::{F, Option};";
        let [items, first, second] =
            [items, first, second].map(|text| sources.add("t", text.as_bytes()).unwrap());
        let names = TypeNames::of(&sources, [items].into_iter());
        let [first, second] = [first, second].map(|ty| names.spelling(&sources, ty));
        (first == second, names.differ(&first, &second))
    };
    for (first, second) in [("N", "i32"), ("L", "Vec< i32 >"), ("&'a N", "&'a i32")] {
        assert_eq!(compare(first, second), (true, false), "{first}");
    }
    for (first, second) in [("N", "i64"), ("E", "Box<E>"), ("L", "Vec<E>"), ("(N, N)", "&str")] {
        assert_eq!(compare(first, second), (false, true), "{first}");
    }
    for (first, second) in [
        ("String", "std::string::String"),
        ("F", "E"),
        ("A", "N"),
        ("Option<N>", "N"),
        ("m::N", "i32"),
        ("(N)", "N"),
        ("&'a str", "&'static str"),
    ] {
        assert_eq!(compare(first, second), (false, false), "{first}");
    }
}
