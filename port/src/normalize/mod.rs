//! Rewrites the C that has no direct counterpart in Rust into C that has.

mod calls;
mod conditions;
mod cursors;
mod hooks;
mod late_errors;
mod links;
mod locations;
mod records;
mod sharing;
mod simplify;
mod stale;
mod streams;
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
    late_errors::report_after_parse(program, project);
    conditions::defer_begins(program, project);
    tags::report_unset_values(program, project);
    yylval::name_members(program);
    let tags = tags::settle(program, project);
    yylval::share_with_parser(program, project, &tags);
    records::merge_cast_structs(program);
    records::merge_union_members(program);
    records::open_last_arrays(program);
    locations::share_with_parser(program);
    streams::expose_memory_streams(program);
    streams::drop_buffer_handles(program);
    streams::restart_after_seeks(program);
    simplify::drop_allocation_checks(program);
    simplify::make_constants(program);
    simplify::make_flags(program);
    simplify::drop_parameter_copies(program);
    simplify::drop_last_steps(program);
    links::split_member_pointers(program);
    calls::lift_choices(program);
    calls::expose_end_pointers(program);
    calls::expose_comparisons(program);
    cursors::make_indexes(program);
    yytext::copy_where_written(program);
    sharing::share_strings(program);
    tags
}
