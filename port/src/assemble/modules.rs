//! The modules of the ported program, and what each imports.
//!
//! The grammar, or a scanner without one, is the crate's root. It imports whatever one module uses
//! of another, and the other modules see all that it has.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use shared::Span;

use super::pieces::{Content, Pieces};
use crate::lower::Context;
use crate::words::Words;
use crate::{Output, support};

const SCANNER: &str = "lex_yy";
const ROOT: &str = "";

/// What the generated parser defines.
const GENERATED: [&str; 5] = ["Token", "Tokens", "YYSTYPE", "yyparse", "State"];

#[derive(Default)]
struct Module {
    files: Vec<Span>,
    defines: BTreeSet<String>,
    uses: Words,
    has_code: bool,
}

pub struct Modules {
    all: BTreeMap<String, Module>,
    support: Option<String>,
}

fn module_name(cx: &Context<'_>, file: Span) -> String {
    let (grammar, scanner) = (cx.project.grammar, cx.project.scanner);
    if Some(file) == grammar.or(scanner) {
        return ROOT.into();
    }
    let stem = Path::new(&cx.sources.file(file.start).name)
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let name: String =
        stem.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
    let is_taken = ["support", "std", "core", "main", "build", "y_tab", SCANNER]
        .contains(&name.as_str())
        || cx.names.records.contains(&name)
        || crate::names::is_known_type(&name);
    match () {
        () if Some(file) == scanner => SCANNER.into(),
        () if is_taken
            || shared::names::is_keyword(&name)
            || !name.starts_with(char::is_alphabetic) =>
        {
            format!("c_{name}")
        }
        () => name,
    }
}

fn import(module: &str, names: &[&str]) -> Option<String> {
    match names {
        [] => None,
        [only] => Some(format!("use {module}::{only};")),
        _ => Some(format!("use {module}::{{{}}};", names.join(", "))),
    }
}

impl Modules {
    pub fn of(cx: &Context<'_>, pieces: &Pieces) -> Modules {
        let mut all: BTreeMap<String, Module> = BTreeMap::new();
        for file in cx.sources.files().iter().map(|file| file.span) {
            let module = all.entry(module_name(cx, file)).or_default();
            module.files.push(file);
            for piece in pieces.items.iter().filter(|piece| file.contains(piece.span.start)) {
                if let Content::Code(lines) = &piece.content {
                    module.uses.extend(&Words::of(&lines.join("\n")));
                    module.defines.extend(piece.name.clone());
                    module.has_code = true;
                }
            }
            let actions = pieces
                .actions
                .iter()
                .filter(|(span, _)| file.contains(span.start))
                .map(|(_, lines)| lines);
            actions.for_each(|lines| module.uses.extend(&Words::of(&lines.join("\n"))));
            if Some(file) == cx.project.scanner {
                module
                    .defines
                    .extend(cx.project.start_conditions.iter().cloned().chain(["Scanner".into()]));
                module
                    .uses
                    .extend(&Words::of(&pieces.user_action.clone().unwrap_or_default().join("\n")));
                module.has_code = true;
            }
        }
        let root = all.entry(ROOT.into()).or_default();
        let members = cx
            .program
            .value_union()
            .iter()
            .flat_map(|it| &cx.program.records[*it].members)
            .map(|it| cx.slot_type(*it))
            .collect::<Vec<_>>();
        let value = cx.program.yylval.map(|yylval| cx.slot_type(yylval));
        root.uses.extend(&Words::of(
            &[&pieces.shared[..], &members, value.as_slice(), pieces.lexer.as_slice()]
                .concat()
                .join("\n"),
        ));
        root.defines.extend(GENERATED.map(String::from));
        root.has_code = true;
        all.retain(|_, module| module.has_code);
        let mut used = Words::default();
        all.values().for_each(|module| used.extend(&module.uses));
        Modules { all, support: support::module(&used) }
    }

    fn is_used_outside(&self, owner: &str, name: &str) -> bool {
        self.all.iter().any(|(other, module)| {
            other != owner && module.uses.has(name) && !module.defines.contains(name)
        })
    }

    /// A `main` for the root, if the program's own is in another module.
    pub fn main(&self) -> Option<String> {
        let (owner, _) = self
            .all
            .iter()
            .find(|(name, module)| *name != ROOT && module.defines.contains("main"))?;
        Some(format!("fn main() {{\n    {owner}::main();\n}}"))
    }

    /// The `mod` and `use` lines of the root.
    pub fn declarations(&self) -> Vec<String> {
        let (mut mods, mut imports) = (Vec::new(), Vec::new());
        for (name, module) in self.all.iter().filter(|(name, _)| *name != ROOT) {
            mods.extend(
                (!crate::names::is_snake_case(name))
                    .then(|| "#[allow(non_snake_case)]".to_string()),
            );
            mods.push(format!("pub mod {name};"));
            let wanted = module
                .defines
                .iter()
                .map(String::as_str)
                .filter(|it| self.is_used_outside(name, it));
            imports.extend(import(name, &wanted.collect::<Vec<_>>()));
        }
        if self.support.is_some() {
            mods.push("pub mod support;".into());
            let wanted: BTreeSet<&str> =
                support::names().filter(|name| self.is_used_outside("support", name)).collect();
            imports.extend(import("support", &wanted.into_iter().collect::<Vec<_>>()));
        }
        let gap = (!mods.is_empty() && !imports.is_empty()).then(String::new);
        mods.into_iter().chain(gap).chain(imports).collect()
    }

    /// The modules that are files of their own.
    pub fn files(&self, pieces: &Pieces) -> Vec<Output> {
        let file = |(name, module): (&String, &Module)| {
            let foreign = self
                .all
                .iter()
                .filter(|(other, _)| *other != name)
                .flat_map(|(_, it)| it.defines.iter().map(String::as_str));
            let imports = foreign
                .chain(support::names().map(|it| -> &str { it }))
                .any(|it| module.uses.has(it) && !module.defines.contains(it));
            // Headers come before the C files that they belong to.
            let parts = module
                .files
                .iter()
                .rev()
                .map(|file| pieces.lines(|piece| file.contains(piece.span.start)).join("\n"));
            let parts: Vec<String> = imports
                .then(|| "use super::*;".into())
                .into_iter()
                .chain(parts)
                .filter(|it| !it.is_empty())
                .collect();
            Output { name: format!("{name}.rs"), text: parts.join("\n\n") + "\n" }
        };
        let own = self.all.iter().filter(|(name, _)| *name != ROOT && *name != SCANNER).map(file);
        own.chain(
            self.support
                .iter()
                .map(|text| Output { name: "support.rs".into(), text: text.clone() }),
        )
        .collect()
    }
}
