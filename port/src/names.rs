//! The Rust name of everything. Names stay as they were unless they would clash; types get Rust's
//! capitals.

use std::collections::BTreeSet;

use shared::IdVec;
use shared::names::identifier;
use syntax::code::words::{Form, WORDS};

use crate::c::unit::Project;
use crate::hir::{ConstId, Func, FuncId, Program, Record, RecordId, Role, Storage, Var, VarId};

/// What Rust, the generated parser and scanner, or the translation itself has a use for.
const TAKEN: &str = "state std support lex_yy Some None Ok Err Option Result String Vec Box Default Clone Copy From \
    Into Iterator Drop Send Sync Sized Self Ord Eq Fn State Token Scanner Lexer Tokens Text SyntaxError ParseError \
    Read Write YYSTYPE YYLTYPE yyparse unput BEGIN INITIAL EOF printf fprintf atoi atof strdup strcpy malloc putchar";

/// Whether Rust or the generated code has a type or trait of this name.
pub fn is_known_type(name: &str) -> bool {
    name.starts_with(char::is_uppercase) && TAKEN.split_whitespace().any(|taken| taken == name)
}

pub fn is_snake_case(name: &str) -> bool {
    !name.contains(char::is_uppercase) && !name.trim_matches('_').contains("__")
}

fn camel_case(name: &str) -> String {
    let capitalised = |part: &str| {
        let rest = if part.contains(char::is_lowercase) {
            part[1..].into()
        } else {
            part[1..].to_lowercase()
        };
        part[..1].to_uppercase() + &rest
    };
    let name: String = name.split('_').filter(|part| !part.is_empty()).map(capitalised).collect();
    if name.starts_with(char::is_alphabetic) { name } else { format!("Record{name}") }
}

/// The field of the state that holds the arena of `ty`.
pub fn arena(ty: &str) -> String {
    let mut name = String::new();
    for c in format!("{ty}_arena").chars() {
        if (c.is_uppercase() || !c.is_alphanumeric()) && !name.is_empty() && !name.ends_with('_') {
            name.push('_');
        }
        name.extend(c.to_lowercase().filter(|c| c.is_alphanumeric()));
    }
    name
}

/// Claims the first of `name`, `name_`, `name_2`, ... that is free.
fn claim(name: &str, taken: &mut BTreeSet<String>) -> String {
    let plain = name.trim_start_matches("r#");
    let others = (2..).map(|number| format!("{plain}_{number}"));
    let mut candidates = [identifier(plain), format!("{plain}_")].into_iter().chain(others);
    candidates.find(|candidate| taken.insert(candidate.clone())).unwrap_or_default()
}

pub struct Names {
    pub vars: IdVec<VarId, String>,
    pub funcs: IdVec<FuncId, String>,
    pub consts: IdVec<ConstId, String>,
    pub records: IdVec<RecordId, String>,
}

impl Names {
    pub fn of(program: &Program, project: &Project) -> Names {
        let words = WORDS.iter().filter(|word| matches!(word.form, Form::Value | Form::Command));
        let reserved = TAKEN.split_whitespace().chain(words.map(|word| word.name));
        let reserved = reserved.chain(crate::support::names()).map(String::from);
        let mut types: BTreeSet<String> = reserved.collect();
        let mut values = types.clone();
        values.extend(
            project.tokens.keys().filter(|name| name.starts_with(char::is_uppercase)).cloned(),
        );
        values.extend(project.start_conditions.iter().cloned());
        let consts = program.consts.iter().map(|it| claim(&it.name, &mut values)).collect();
        let for_locals = values.clone();
        values.insert("input".into());
        let func = |func: &Func| {
            if func.role == Role::Function { claim(&func.name, &mut values) } else { String::new() }
        };
        let funcs = program.funcs.iter().map(func).collect();
        let record = |(id, record): (RecordId, &Record)| {
            let name = camel_case(&record.name);
            let mut candidates = [name.clone(), format!("{name}Data")]
                .into_iter()
                .chain((2..).map(|n| format!("{name}{n}")));
            let is_own = record.merged_into.is_none() && Some(id) != program.value_union();
            candidates
                .find(|it| !is_own || types.insert(it.clone()))
                .filter(|_| is_own)
                .unwrap_or("YYSTYPE".into())
        };
        let records = program.records.enumerate().map(record).collect();
        Names { vars: variables(program, &for_locals), funcs, consts, records }
    }
}

fn variables(program: &Program, reserved: &BTreeSet<String>) -> IdVec<VarId, String> {
    let mut globals = BTreeSet::from(["input_switch", "input_stack"].map(String::from));
    let mut members: IdVec<RecordId, BTreeSet<String>> =
        IdVec::filled(BTreeSet::new(), program.records.len());
    let name = |var: &Var| match var.storage {
        Storage::Global if var.name.ends_with("_arena") => {
            claim(&format!("{}_", var.name), &mut globals)
        }
        Storage::Global => claim(&var.name, &mut globals),
        Storage::Member(record) => {
            claim(if var.name.is_empty() { "data" } else { &var.name }, &mut members[record])
        }
        Storage::Local(func) | Storage::Param(func) => {
            let func = &program.funcs[func];
            let is_word = func.is_scanner_action() && var.name == "input"
                || func.name == "yyerror" && var.name == "error";
            let name = if var.name.is_empty() { "unnamed" } else { &var.name };
            if is_word || reserved.contains(name) { format!("{name}_") } else { identifier(name) }
        }
        Storage::Result(_) | Storage::Yylval => var.name.clone(),
    };
    program.vars.iter().map(name).collect()
}
