//! The types that follow from others: `Vec<T>` for `X*`, and a `%rule`'s for its arguments.

use shared::{Diagnostic, IdVec, Sources, Span};
use syntax::code::{self, Spelling};

use super::{TypeId, Types, ValueType};
use grammar::expand::{Formula, Shape};
use grammar::model::SymbolId;
use grammar::read::Yacc;

/// In bytes. A parameter that is used twice doubles a type at each level.
const MAX_TYPE: usize = 10_000;

pub const OPTION: &str = "::std::option::Option";
pub const VEC: &str = "::std::vec::Vec";

/// Generated code as the user would write it, without the paths of what the prelude has.
pub fn plain(code: &str) -> String {
    let code = code.replace(&format!("{OPTION}::"), "").replace("::std::default::", "");
    code.replace(OPTION, "Option").replace(VEC, "Vec")
}

impl Types {
    /// Needs the types of all the symbols without a formula.
    pub(super) fn follow(&mut self, sources: &Sources, yacc: &Yacc) -> Vec<Diagnostic> {
        let mut errors = Vec::new();
        for formula in &yacc.formulas {
            let (symbol, ty) =
                (&yacc.written().symbols[formula.symbol], self.apply(sources, yacc, formula));
            if ty.is_some_and(|ty| self.all[ty].text.len() > MAX_TYPE) {
                let message = format!("the type of this is over the limit of {MAX_TYPE} bytes");
                return vec![Diagnostic::error(message).at(symbol.span)];
            }
            let (Shape::Tag(tag, _), Some(claimed), true) = (&formula.shape, ty, formula.is_claim)
            else {
                self.of_symbol[formula.symbol] = ty;
                continue;
            };
            let own = self.of_symbol[formula.symbol];
            if !own.is_some_and(|own| self.claim(own, claimed, tag.span)) {
                let (name, claimed) = (&symbol.name, self.all[claimed].shown());
                let error = Diagnostic::error(match own {
                    Some(own) => {
                        format!("`{name}` holds a `{}`, not a `{claimed}`", self.all[own].shown())
                    }
                    None => format!("`{name}` has no value, so it holds no `{claimed}`"),
                });
                errors.push(match yacc.written().builtin(formula.symbol) {
                    Some(_) => error
                        .at(tag.span)
                        .help("its type follows from its arguments; leave this out"),
                    None => error.at(tag.span).see(symbol.span, "its first use settles its type"),
                });
            }
        }
        errors
    }

    fn apply(
        &mut self,
        sources: &Sources,
        yacc: &Yacc,
        formula: &Formula<SymbolId>,
    ) -> Option<TypeId> {
        let unit = ValueType::new("()".to_owned(), Span::default(), Spelling::unit());
        let of = |&symbol: &SymbolId| self.of_symbol[symbol].map_or(&unit, |ty| &self.all[ty]);
        let arguments: Vec<&ValueType> = formula.arguments.iter().map(of).collect();
        let around = |path: &str| {
            let span = yacc.written().symbols[formula.symbol].span;
            let spelling = self.names.generic(path, &arguments[0].spelling);
            ValueType {
                parts: Vec::new(),
                ..ValueType::new(format!("{path}<{}>", arguments[0].text), span, spelling)
            }
        };
        let mut ty = match &formula.shape {
            Shape::Same => return self.of_symbol[formula.arguments[0]],
            Shape::Option => around(OPTION),
            Shape::List => around(VEC),
            Shape::Tag(tag, names) if !names.contains(&tag.text) && self.member(tag).is_some() => {
                return Some(self.of_tag(sources, tag));
            }
            Shape::Tag(tag, names) => {
                let given = |name: &str| Some(arguments[names.iter().position(|it| it == name)?]);
                let text = code::one_line_with(sources, tag.span, |name| Some(&given(name)?.text));
                let spelling = self
                    .names
                    .spelling_with(sources, tag.span, |name| Some(&given(name)?.spelling));
                ValueType::new(text, tag.span, spelling)
            }
        };
        ty.parts.extend(arguments.iter().flat_map(|argument| &argument.parts));
        ty.parts.sort_unstable();
        ty.parts.dedup();
        Some(self.intern(ty))
    }
}

/// Adds to `has_type` the symbols that get one by a formula.
pub fn mark_typed(yacc: &Yacc, has_type: &mut IdVec<SymbolId, bool>) {
    for formula in yacc.formulas.iter().filter(|formula| !formula.is_claim) {
        has_type[formula.symbol] =
            !matches!(formula.shape, Shape::Same) || has_type[formula.arguments[0]];
    }
}
