//! Writes `YYPushParser`. It calls the function that holds the actions, which then borrows its stacks
//! from a `YYState`, and returns where the lexer has no token yet.

use shared::output::{Template, Writer};
use shared::{emit, paste};
use syntax::code::{INPUT, Signature, lifetimes};

use super::context::handed;
use super::values::{DEFAULT, stack};
use super::{Context, entries, interface};
use grammar::runtime::files::Features;

const PARSER: Template<Features> = Template::new(include_str!("templates/push.rs.in"));

/// `<a, b>`, or nothing.
fn angled(items: &[&str]) -> String {
    if items.is_empty() { String::new() } else { format!("<{}>", items.join(", ")) }
}

/// Where the start symbols differ in type, the parser has that of its own as a parameter.
pub fn emit(out: &mut Writer, cx: &Context) {
    if !cx.has.push {
        return;
    }
    let (types, params) = (&cx.semantics.types, cx.semantics.params.all());
    let (own, scanner) = (entries::kept_lifetimes(cx), cx.semantics.params.scanner());
    let mut others = lifetimes(cx.sources, params.iter().map(|param| param.ty));
    others.retain(|name| !own.contains(name));
    let agree = cx.semantics.starts_agree(cx.grammar);
    let first = entries::type_of(cx, cx.grammar.start()).0;
    let with = |parameter: &str| angled(&[&own[..], &[parameter][usize::from(agree)..]].concat());
    let tops = super::states::starts(cx.grammar, &cx.table).into_iter().map(|state| state.0);
    let Signature { generics: scanner_generics, params: scanner_params, .. } =
        cx.signature(&scanner);
    let lexer = format!("YYLexer: {}", cx.lasting("Lexer"));
    let lints = if own.is_empty() { "" } else { "single_use_lifetimes, " };
    out.blank();
    paste!(out, PARSER, &cx.has,
        outer = angled(&own),
        declared = with(&format!("YYValue = {first}")),
        generic = with("YYValue"),
        value = if agree { first } else { "YYValue" },
        picker = if agree { String::new() } else { format!("yy_pick: fn({}) -> YYValue,", entries::result_type(cx)) },
        pick = if agree { "" } else { ".map(self.yy_pick)" },
        tops = format!("{:?}", Vec::from_iter(tops)),
        entry = if cx.has.entries { ", self.yy_entry" } else { "" },
        max_depth = cx.options.max_depth,
        yystype = cx.lasting("YYSTYPE"),
        lexer = cx.lasting("Lexer"),
        input = if cx.has.borrows { angled(&[INPUT]) } else { String::new() },
        generics = angled(&others),
        lifetimes = [&others[..], &[&lexer]].concat().join(", "),
        params = cx.signature(&params).params,
        arguments = handed(&params),
        scanner_generics = scanner_generics,
        scanner_params = scanner_params,
        unused = String::from_iter(scanner.iter().map(|param| format!("let _ = {}; ", param.name)));
        of_state => out.allow(&format!("{lints}{}", interface::CLIPPY)),
        of_public => interface::allow(out, cx, &params, &interface::public(cx)),
        of_lexer => interface::allow(out, cx, &scanner, ""),
        stacks => for ty in cx.values.stacks() {
            let field = format!("{}: ::std::vec::Vec<{}>,", stack(ty), types.all[ty].text);
            out.line_for(types.all[ty].span, &field);
        },
        empty_stacks => for ty in cx.values.stacks() {
            let beneath = types.beneath.iter().filter(|entry| entry.0 == ty).map(|entry| entry.1);
            let values = vec![DEFAULT; beneath.max().unwrap_or(0)].join(", ");
            out.line_for(types.all[ty].span, &format!("{}: ::std::vec::Vec::from([{values}]),", stack(ty)));
        },
        constructors => constructors(out, cx, &own),
    );
}

/// The name of each constructor, with the position of its start symbol.
fn names(cx: &Context) -> Vec<(usize, String)> {
    let own = entries::suffixes(cx).into_iter().map(|suffix| format!("new{suffix}")).enumerate();
    [(0, "new".to_owned())].into_iter().chain(own).collect()
}

fn constructors(out: &mut Writer, cx: &Context, lifetimes: &[&str]) {
    let (starts, params) = (Vec::from_iter(cx.grammar.starts()), cx.semantics.params.all());
    let agree = cx.semantics.starts_agree(cx.grammar);
    for (at, name) in names(cx) {
        let value = [entries::type_of(cx, starts[at].symbol).0];
        let parser =
            format!("YYPushParser{}", angled(&[lifetimes, &value[usize::from(agree)..]].concat()));
        let is_odd = name.contains(char::is_uppercase) || name.contains("__");
        let lints = interface::public(cx) + if is_odd { "non_snake_case, " } else { "" };
        out.blank();
        interface::allow(out, cx, &params, &lints);
        emit!(out, "impl{} {parser} {{", angled(lifetimes));
        emit!(out, "/// A parser for `{}`.", cx.grammar.name(starts[at].symbol));
        emit!(out, "pub fn {name}() -> Self {{");
        emit!(out, "YYPushParser {{\nyy_state: YYState::new({at}),\nyy_entry: {at},");
        if !agree {
            let arms = format!("YYStart::Of{at}(yy_value) => yy_value, _ => ::std::unreachable!()");
            emit!(out, "yy_pick: |yy_start| match yy_start {{ {arms} }},");
        }
        out.line("}\n}\n}");
        if name == "new" {
            out.blank();
            interface::allow(out, cx, &params, "");
            emit!(out, "impl{} ::std::default::Default for {parser} {{", angled(lifetimes));
            out.line("fn default() -> Self { Self::new() }\n}");
        }
    }
}

/// Expressions, for the private module, that use each method.
pub fn uses(cx: &Context) -> Vec<String> {
    if !cx.has.push || interface::takes_impl(cx) {
        return Vec::new();
    }
    let elided = angled(&vec!["'static"; entries::kept_lifetimes(cx).len()]);
    let methods = ["push", "expected"].map(|name| format!("<super::YYPushParser{elided}>::{name}"));
    names(cx)
        .iter()
        .map(|(_, name)| format!("super::YYPushParser::{name}"))
        .chain(methods)
        .collect()
}
