//! Rewrites the C that has no direct counterpart in Rust into C that has.

mod choices;
mod cursors;
mod hooks;
mod records;
mod tags;
mod variadic;
mod yylval;
mod yytext;

use crate::c::unit::Project;
use crate::hir::Program;
pub use tags::Tags;

/// Returns the changes that the grammar's declarations need.
pub fn normalize(program: &mut Program, project: &Project) -> Tags {
    variadic::rewrite(program);
    hooks::complete(program, project);
    let tags = tags::settle(program, project);
    yylval::share_with_parser(program, project, &tags);
    records::merge_cast_structs(program);
    records::merge_union_members(program);
    records::open_last_arrays(program);
    choices::lift_out_of_calls(program);
    cursors::make_indexes(program);
    yytext::copy_where_written(program);
    tags
}
