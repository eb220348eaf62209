//! How the command line spells the course's methods, formats and other choices.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use course::trace::{Order, Recovery};
use course::{Format, Method};

/// Values, each with its spellings and its line of help.
#[derive(Clone)]
pub struct Choices<T>(pub Vec<(T, PossibleValue)>);

impl<T: Copy + Send + Sync + 'static> Choices<T> {
    pub fn find(&self, name: &str) -> Option<T> {
        self.0.iter().find(|(_, spelling)| spelling.matches(name, true)).map(|choice| choice.0)
    }

    pub fn parser(self) -> impl TypedValueParser<Value = T> {
        PossibleValuesParser::new(self.0.iter().map(|choice| choice.1.clone()))
            .try_map(move |name| self.find(&name).ok_or("no such value"))
    }
}

/// Those without a table are only for `trace`, which takes `all`.
pub fn methods(all: bool) -> Choices<Method> {
    let spelt = |method: Method| {
        let aliases: &[&str] = match method.flag() {
            "ll1" => &["ll"],
            "slr" => &["slr1"],
            "lalr" => &["lalr1"],
            "lr1" => &["clr", "canonical-lr"],
            "backtrack" => &["descent"],
            "general" => &["earley"],
            _ => &[],
        };
        let spelling = PossibleValue::new(method.flag()).aliases(aliases);
        (method, spelling.alias(method.title()).help(method.title()))
    };
    let is_offered =
        |method: &Method| all || !matches!(method, Method::Backtrack | Method::General);
    Choices(Method::ALL.into_iter().filter(is_offered).map(spelt).collect())
}

pub fn formats() -> Choices<Format> {
    Choices(vec![
        (Format::Text, "text".into()),
        (Format::Markdown, PossibleValue::new("markdown").alias("md")),
        (Format::Json, "json".into()),
        (Format::Dot, "dot".into()),
        (Format::Html, "html".into()),
        (Format::Svg, "svg".into()),
    ])
}

pub fn orders() -> Choices<Order> {
    Choices(vec![(Order::Leftmost, "leftmost".into()), (Order::Rightmost, "rightmost".into())])
}

pub fn recoveries() -> Choices<Recovery> {
    let all = [
        (Recovery::None, "none", "Stop"),
        (Recovery::Error, "error", "Use the grammar's `error` rules, as yacc does"),
        (Recovery::Panic, "panic", "Pop and skip until the stack and the input fit"),
        (Recovery::Phrase, "phrase", "Insert, delete or replace one token"),
        (Recovery::Repair, "repair", "Find the fewest insertions and deletions"),
    ];
    Choices(
        all.map(|(recovery, name, help)| (recovery, PossibleValue::new(name).help(help))).into(),
    )
}
