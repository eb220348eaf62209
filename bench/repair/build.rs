//! Generates the C11 example as it is, to cut programs into tokens, and writes its rules without
//! their actions for the parsers that are compared.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::{env, fs};

use grammar::model::{Grammar, Rule, SymbolId};
use shared::{Diagnostics, Sources};
use syntax::yacc::Associativity;

const C11: &str = "../../testdata/c11";

fn main() -> Result<(), Box<dyn Error>> {
    let (out, c11) = (PathBuf::from(env::var("OUT_DIR")?), Path::new(C11));
    let mut sources = Sources::new();
    let file = shared::files::load(&mut sources, &c11.join("c11.y")).map_err(|it| it.message)?;
    let yacc = grammar::read::yacc(&sources, file, &[], &mut Diagnostics::new());
    let rules = bare(&yacc.ok_or("c11.y has errors")?.grammar);
    fs::write(out.join("rules.y"), &rules)?;

    let mut specs = vec![c11.join("c11.y"), c11.join("c11.l")];
    for recover in ["error", "panic", "repair"] {
        let spec = format!(
            "%define parse.recover {recover}\n%parse-param {{ errors: &mut usize }}\n{rules}%%\n\
             fn yyerror(_: &SyntaxError, errors: &mut usize) {{ *errors += 1; }}\n"
        );
        let path = out.join(format!("{recover}.y"));
        // Cargo watches the specs, so one that is written again would rerun this script for ever.
        if fs::read_to_string(&path).ok().as_ref() != Some(&spec) {
            fs::write(&path, spec)?;
        }
        specs.push(path);
    }
    ryacc::build(specs)?;
    fs::copy(c11.join("names.rs"), out.join("c11/names.rs"))?;
    Ok(())
}

/// The grammar in the part of yacc that grmtools reads too. Tokens keep their order, and so their
/// numbers.
fn bare(grammar: &Grammar) -> String {
    let name = |symbol: SymbolId| grammar.name(symbol).replace("$@", "action_");
    let mut text = format!("%start {}\n", name(grammar.start()));
    let mut levels: BTreeMap<u32, String> = BTreeMap::new();
    for token in grammar.terminals().filter(|&token| token > SymbolId::UNDEFINED) {
        text += &format!("%token {}\n", name(token));
        if let Some(precedence) = grammar.symbols[token].precedence {
            let directive = match precedence.associativity {
                Associativity::Left => "%left",
                Associativity::Right => "%right",
                Associativity::NonAssociative | Associativity::Unspecified => "%nonassoc",
            };
            *levels.entry(precedence.level).or_insert(directive.to_owned()) +=
                &format!(" {}", name(token));
        }
    }
    text.extend(levels.into_values().map(|line| line + "\n"));
    let rule = |rule: &Rule| {
        let body: String = rule.body.iter().map(|&symbol| format!(" {}", name(symbol))).collect();
        let ranked = rule.precedence.filter(|&token| grammar.symbols[token].precedence.is_some());
        let prec = ranked.map_or(String::new(), |token| format!(" %prec {}", name(token)));
        format!("{}:{body}{prec} ;\n", name(rule.head))
    };
    text + "%%\n" + &grammar.rules.iter().skip(1).map(rule).collect::<String>()
}
