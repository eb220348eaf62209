//! The C in a grammar.

use shared::Span;
use syntax::yacc::symbols::Symbols;
use syntax::yacc::{
    Alternative, DeclarationKind, Element, ParamScope, Spec, SymbolKey, SymbolRef, Word,
};

use crate::c::unit::{Action, Chain, EmptyRule, Project, Section, SectionKind, Symbol};

pub fn sections(spec: &Spec, symbols: &Symbols, project: &mut Project) -> Vec<Section> {
    project.grammar = Some(spec.file);
    for token in symbols.tokens.iter().skip(3).map(|token| &symbols.all[*token]) {
        if let SymbolKey::Name(name) = &token.key {
            project.tokens.insert(name.clone(), token.tag.as_ref().map(|tag| tag.text.clone()));
        }
    }
    if let Some(prefix) = spec.define("api.prefix").flatten().map(|it| it.text.trim()) {
        let names = ["parse", "lex", "error", "lval", "lloc", "char", "nerrs", "debug"];
        project.defines.extend(names.map(|name| format!("{prefix}{name} yy{name}")));
        project.defines.push(format!("{}STYPE YYSTYPE", prefix.to_uppercase()));
    }
    project.loose_expectations = defined(spec, "parse.error", &["verbose", "detailed"])
        .filter(|_| defined(spec, "parse.lac", &["full"]).is_none());
    let mut sections: Vec<Section> =
        spec.declarations.iter().filter_map(|it| declared(&it.kind)).collect();
    // These come last, since the prologue may declare their types.
    for declaration in &spec.declarations {
        if let DeclarationKind::Param { scope: ParamScope::Parser, bodies } = &declaration.kind {
            sections.extend(
                bodies.iter().map(|span| Section { kind: SectionKind::ParseParam, span: *span }),
            );
        }
    }
    for rule in &spec.rules {
        let head = symbol(symbols, &rule.head, rule.label.as_ref());
        for alternative in &rule.alternatives {
            actions(symbols, &head, alternative, project, &mut sections);
        }
    }
    sections.extend(spec.epilogue.map(|span| Section { kind: SectionKind::Code, span }));
    sections
}

/// Where `variable` is defined as one of `values`.
fn defined(spec: &Spec, variable: &str, values: &[&str]) -> Option<Span> {
    spec.declarations.iter().find_map(|declaration| match &declaration.kind {
        DeclarationKind::Define { name, value: Some(value) }
            if name.text == variable && values.contains(&value.text.as_str()) =>
        {
            Some(name.span)
        }
        _ => None,
    })
}

fn declared(declaration: &DeclarationKind) -> Option<Section> {
    let (kind, span) = match declaration {
        DeclarationKind::Code { qualifier: Some(word), body } if word.text != "top" => {
            (SectionKind::Header, *body)
        }
        DeclarationKind::Code { body, .. } => (SectionKind::Code, *body),
        DeclarationKind::Union { body } => {
            (SectionKind::Union, Span::new(body.start - 1, body.end + 1))
        }
        DeclarationKind::Define { name, value: Some(value) } if name.text == "api.value.type" => {
            (SectionKind::ValueType, value.span)
        }
        _ => return None,
    };
    Some(Section { kind, span })
}

fn symbol(symbols: &Symbols, reference: &SymbolRef, label: Option<&Word>) -> Symbol {
    let declared = &symbols.all[symbols.id(reference)];
    Symbol {
        name: label.map_or_else(|| reference.key.to_string(), |label| label.text.clone()),
        tag: declared.tag.as_ref().map(|tag| tag.text.clone()),
        key: Some(declared.key.to_string()),
    }
}

fn actions(
    symbols: &Symbols,
    head: &Symbol,
    alternative: &Alternative,
    project: &mut Project,
    sections: &mut Vec<Section>,
) {
    let (mut values, mut last_action) = (Vec::new(), None);
    for (index, element) in alternative.elements.iter().enumerate() {
        match element {
            Element::Symbol { symbol: reference, label } => {
                values.push(symbol(symbols, reference, label.as_ref()))
            }
            // Refused when the spec was read.
            Element::Shorthand { .. } => {}
            Element::Action(action) => {
                let is_midrule = index + 1 < alternative.elements.len();
                let text = |word: &Option<Word>| word.as_ref().map(|word| word.text.clone());
                let own = Symbol {
                    name: text(&action.label).unwrap_or_default(),
                    tag: text(&action.tag),
                    key: None,
                };
                let result = if is_midrule { own.clone() } else { head.clone() };
                let kind = SectionKind::Action(Action::Parser {
                    result,
                    values: values.clone(),
                    is_midrule,
                });
                sections.push(Section { kind, span: action.code });
                if is_midrule { values.push(own) } else { last_action = Some(action.code) }
            }
        }
    }
    project.recovers |= values.iter().any(|value| value.key.as_deref() == Some("error"));
    if values.is_empty() {
        project.empty_rules.push(EmptyRule {
            head: head.clone(),
            action: last_action,
            span: alternative.span,
        });
    }
    let chain =
        |first| Chain { head: head.clone(), first, action: last_action, span: alternative.span };
    project.chains.extend(values.into_iter().next().map(chain));
}
