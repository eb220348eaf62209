//! Lets an action read the scanner while it changes it, as C does and a plain borrow does not.
//!
//! Each word that reads is a borrow of the scanner, and each that changes it a mutable one. Where the
//! two would overlap, or a view of `yytext` must outlive its statement, the value is taken earlier
//! into a variable: as early as nothing can alter it in between. The text is copied only if a change
//! falls within the life of its view.

use rustc_hash::FxHashMap;
use shared::{Sources, Span};
use syntax::code::summary::{Access, Name, Role, Setting};
use syntax::code::words::{Classic, Effect, Word};
use syntax::code::{Declared, Meaning, Rewrite, Scope, Summary};

/// The expression for a word that only reads.
pub fn read(classic: Classic) -> Option<&'static str> {
    Some(match classic {
        Classic::Text => "yyscanner.yytext()",
        Classic::Str => "(&*yyscanner.yytext().to_str())",
        Classic::Bytes => "yyscanner.yytext().as_bytes()",
        Classic::Length => "yyscanner.yyleng()",
        Classic::Line => "yyscanner.yylineno()",
        Classic::Location => "yyscanner.yy_location",
        Classic::Start => "yyscanner.yy_start()",
        _ => return None,
    })
}

/// How much of what the reading words give is different after a change.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Alters {
    Nothing,
    /// The line, the location or the start condition.
    State,
    Text,
}

struct Change {
    /// While the scanner is lent for it. It has been made at the end.
    busy: Span,
    alters: Alters,
    /// Whether it is in a closure, and so may be made at any later time.
    is_deferred: bool,
}

/// The changes that one action makes to the scanner.
pub struct Changes {
    /// The start of each `busy` in rising order, with the furthest end of any so far.
    busy: Vec<Span>,
    /// For [`Alters::State`] and [`Alters::Text`], where each such change has been made.
    made: [Vec<usize>; 2],
    /// The same, for the first that is deferred.
    deferred: [Option<usize>; 2],
}

pub fn is_change(name: &Name) -> bool {
    change(name).is_some()
}

fn change(name: &Name) -> Option<Change> {
    let word = name.word.filter(|_| name.setting != Setting::Template)?;
    let (point, until) =
        (|at: usize| Span::new(at, at), |end: usize| Span::new(name.span.start, end));
    let busy = match (word.is, name.role) {
        (Classic::Scanner, Role::Argument(end)) => until(end),
        (Classic::Scanner, Role::Receiver(call)) => until(call.whole.end),
        // These get their arguments before they take the scanner, and `write!` formats them too.
        (Classic::Out, Role::Written(call)) => point(call.whole.end + 1),
        (Classic::Out, Role::Receiver(call)) => point(call.whole.end),
        (Classic::Scanner | Classic::Out, _) => until(name.lasts),
        (Classic::Line, Role::Assigned { value, .. }) => point(value.end),
        (Classic::Location, _) if name.access == Access::Assigned => point(name.lasts),
        (Classic::Location, _) if name.access == Access::Lent => until(name.lasts),
        (Classic::Echo, _) => point(name.span.end),
        (_, Role::Called(call)) => match word.effect {
            Effect::Changes | Effect::Steers | Effect::Consumes => point(call.whole.end),
            Effect::Reads | Effect::Prints | Effect::Leaves => return None,
        },
        _ => return None,
    };
    let alters = match word.is {
        Classic::Less | Classic::Scanner => Alters::Text,
        Classic::Out | Classic::Echo => Alters::Nothing,
        _ => Alters::State,
    };
    let is_deferred = name.setting == Setting::Closure;
    Some(Change { busy: if is_deferred { until(name.lasts) } else { busy }, alters, is_deferred })
}

impl Changes {
    pub fn of(sources: &Sources, action: &Summary, scope: &Scope) -> Changes {
        // A macro that is defined among the rules can do whatever an action can.
        let is_local = |name: &str| {
            scope.get(name) == Some(Declared::LocalMacro)
                || action.bound.iter().any(|&own| &sources[own] == name)
        };
        let macros = action.macros.iter().filter(|&&(name, _)| is_local(&sources[name]));
        let macros =
            macros.map(|&(_, busy)| Change { busy, alters: Alters::Text, is_deferred: true });
        let all: Vec<Change> = action.names.iter().filter_map(change).chain(macros).collect();

        let mut busy: Vec<Span> = all.iter().map(|change| change.busy).collect();
        busy.sort_unstable();
        (1..busy.len()).for_each(|at| busy[at].end = busy[at].end.max(busy[at - 1].end));
        let altering = |least: Alters| all.iter().filter(move |change| change.alters >= least);
        let kinds = [Alters::State, Alters::Text];
        let mut made = kinds.map(|least| Vec::from_iter(altering(least).map(|it| it.busy.end)));
        made.iter_mut().for_each(|ends| ends.sort_unstable());
        let first =
            |least| altering(least).filter(|it| it.is_deferred).map(|it| it.busy.start).min();
        Changes { busy, made, deferred: kinds.map(first) }
    }

    /// Whether the scanner is lent for a change at any time after `from`, up to `to`.
    fn fall(&self, from: usize, to: usize) -> bool {
        let count = self.busy.partition_point(|busy| busy.start <= to);
        self.busy[..count].last().is_some_and(|busy| busy.end > from)
    }

    /// The places before which the value of `name` could be taken instead, the earliest last.
    fn anchors(&self, action: &Summary, name: &Name, is_text: bool) -> Vec<usize> {
        let (made, deferred) =
            (&self.made[usize::from(is_text)], self.deferred[usize::from(is_text)]);
        // In a loop or a closure, what comes later in the text can come earlier in time.
        let mut limit =
            if name.setting == Setting::Closure { name.lasts - 1 } else { name.span.start };
        let is_unaltered = |start: usize, limit: usize| {
            let next = made.get(made.partition_point(|&end| end <= start));
            next.is_none_or(|&end| end > limit)
        };
        let mut anchors = Vec::new();
        let frames = std::iter::successors(name.frame, |&frame| action.frames[frame].parent);
        for frame in frames.map(|frame| action.frames[frame]) {
            if frame.is_loop {
                limit = limit.max(frame.span.end);
            } else if is_unaltered(frame.span.start, limit) {
                anchors.push(frame.span.start);
            }
        }
        anchors.extend(is_unaltered(action.start, limit).then_some(action.start));
        // Past a deferred change, only the statement itself is sure to see the same.
        if deferred.is_some_and(|start| start <= limit) {
            anchors.truncate(usize::from(name.setting == Setting::Action));
        }
        anchors
    }

    /// Gives a variable to each reading word that needs one, unless its value `lasts`.
    pub fn take_early(
        &self,
        action: &Summary,
        lasts: impl Fn(&Word) -> bool,
        rewrite: &mut Rewrite,
    ) {
        if self.busy.is_empty() {
            return rewrite.bind_text("yyscanner.yytext()");
        }
        let mut variables = FxHashMap::default();
        let reads = action.words().filter(|(_, name)| name.setting != Setting::Template);
        for (word, name) in reads.filter(|(word, name)| !is_change(name) && !lasts(word)) {
            let Some(value) = read(word.is) else { continue };
            let is_view = matches!(word.is, Classic::Text | Classic::Str | Classic::Bytes);
            let lasts = if is_view || name.setting == Setting::Closure {
                name.lasts
            } else {
                name.span.start
            };
            if !self.fall(name.span.start, lasts) && (name.is_fleeting || !is_view) {
                continue;
            }
            let anchors = self.anchors(action, name, is_view || word.is == Classic::Length);
            let Some(&earliest) = anchors.last() else { continue };
            // A view is best taken late, but where its variable is in scope to the end.
            let late = anchors.iter().rev().find(|&&anchor| anchor != action.start);
            let late = late.filter(|_| anchors.len() > 1 && earliest == action.start);
            let view =
                [Some(&earliest), late].into_iter().flatten().find(|&&at| !self.fall(at, lasts));
            let (anchor, is_copy) = view.map_or((earliest, true), |&anchor| (anchor, false));
            let variable = format!("yy_kept_{}", variables.len());
            let variable = variables.entry((anchor, word.is, is_copy)).or_insert_with(|| {
                rewrite.declare(anchor, &match word.is {
                    Classic::Text if is_copy => format!(
                        "let {variable} = {value}.to_vec(); let {variable} = YYText::from(&*{variable});"
                    ),
                    Classic::Bytes if is_copy => format!("let {variable} = &*{value}.to_vec();"),
                    Classic::Str if is_copy => format!("let {variable} = &*yyscanner.yytext().to_string();"),
                    _ => format!("let {variable} = {};", value.strip_prefix('(').map_or(value, |it| &it[..it.len() - 1])),
                });
                variable
            });
            rewrite.name(name, &Meaning::Value(variable.clone()));
        }
    }
}
