//! Reads a command line as getopt_long does, and spells it out for clap.
//!
//! Makefiles are written for getopt, and clap differs: it lets `-W` take the spec's name for its
//! value, and has no `-Cfe`. A command's own flags are declared to clap alone. Those that it only
//! accepts or refuses are in a [`Dialect`], which is also printed in its help.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use crate::names;

/// The flags of flex or bison that a command has no use for.
pub struct Dialect {
    pub flags: &'static [Flag],
    /// Long flags that the other tool lacks. They never make one of its abbreviations ambiguous.
    pub own: &'static str,
    /// The extensions of the command's specs.
    pub extensions: &'static [&'static str],
}

pub struct Flag {
    names: &'static str,
    takes: Takes,
    effect: Effect,
}

/// `names` have their dashes, and spaces between them.
pub const fn flag(names: &'static str, takes: Takes, effect: Effect) -> Flag {
    Flag { names, takes, effect }
}

/// Whether `name` is that of a header for C or C++.
pub fn is_header(name: &str) -> bool {
    Path::new(name).extension().is_some_and(|end| end.as_encoded_bytes().starts_with(b"h"))
}

#[derive(Clone, Copy)]
pub enum Takes {
    Nothing,
    Value,
    /// An optional value, in the same word.
    Attached,
    /// An optional value, which may also be the next word if the test says so, or if that word
    /// cannot be a spec.
    Optional(fn(&str) -> bool),
}

#[derive(Clone, Copy)]
pub enum Effect {
    Needless,
    /// Undoes this long flag, where it came earlier.
    Cancels(&'static str),
    /// With the reason.
    Refused(&'static str),
    /// Needless with the values that pass the test, and refused with others.
    Only(fn(&str) -> bool, &'static str),
}

/// A command line in which each flag is one word, spelt in full, with its value after `=`.
#[derive(Default)]
pub struct Line {
    pub subcommand: Option<OsString>,
    pub operands: Vec<OsString>,
    flags: Vec<OsString>,
    /// What follows `--`.
    rest: Option<Vec<OsString>>,
}

impl Line {
    /// With the operands first, where no flag can take one for its value.
    pub fn words(self, program: &str) -> Vec<OsString> {
        let rest = self.rest.into_iter().flat_map(|rest| ["--".into()].into_iter().chain(rest));
        let head = [program.into()].into_iter().chain(self.subcommand);
        head.chain(self.operands).chain(self.flags).chain(rest).collect()
    }
}

impl Dialect {
    /// The flags by their effect, for the end of the help.
    pub fn help(&self) -> String {
        let heading = |effect: Effect| match effect {
            Effect::Cancels(_) => "These undo the opposite flag:",
            Effect::Needless | Effect::Only(..) => "These are accepted, and change nothing:",
            Effect::Refused(_) => "These are refused, and say why:",
        };
        let mut text = String::new();
        for group in self.flags.chunk_by(|a, b| heading(a.effect) == heading(b.effect)) {
            let mut line = String::from(" ");
            text += heading(group[0].effect);
            for name in group.iter().flat_map(|flag| flag.names.split_whitespace()) {
                if line.len() + name.len() >= 100 {
                    text.extend(["\n", &std::mem::replace(&mut line, " ".into())]);
                }
                line.extend([" ", name]);
            }
            text.extend(["\n", &line, "\n\n"]);
        }
        text
    }

    /// `args` are without the program's name. Flags may stand before a subcommand.
    pub fn read(&self, mut command: clap::Command, args: &[OsString]) -> Result<Line, String> {
        command.build();
        let main = Reader { dialect: self, main: &command, command: &command, table: self.flags };
        let head = main.read(args, true)?;
        match head.operands.first().and_then(|word| command.find_subcommand(word)) {
            None => main.read(args, false),
            Some(command) => {
                let mut line = Reader { command, table: &[], ..main }.read(args, false)?;
                if line.operands.first() != head.operands.first() {
                    return Err(format!("write `{}` before its flags", command.get_name()));
                }
                line.subcommand = Some(line.operands.remove(0));
                Ok(line)
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    dialect: &'a Dialect,
    main: &'a clap::Command,
    /// The main command, or a subcommand.
    command: &'a clap::Command,
    table: &'a [Flag],
}

#[derive(Clone, Copy)]
enum Meaning<'a> {
    Honoured(&'a clap::Arg),
    Other(&'a Flag),
}

impl<'a> Reader<'a> {
    /// A `glance` looks only for the first operand, and lets flags pass that would be refused.
    fn read(&self, args: &[OsString], glance: bool) -> Result<Line, String> {
        let (mut line, mut parser) = (Line::default(), lexopt::Parser::from_args(args));
        while !glance || line.operands.is_empty() {
            if let Some(mut raw) = parser.try_raw_args()
                && raw.next_if(|word| word == "--").is_some()
            {
                line.rest = Some(raw.collect());
            }
            let typed = match parser.next().map_err(|error| error.to_string())? {
                None => break,
                Some(lexopt::Arg::Short(letter)) => format!("-{letter}"),
                Some(lexopt::Arg::Long(name)) => format!("--{name}"),
                Some(lexopt::Arg::Value(operand)) => {
                    line.operands.push(operand);
                    continue;
                }
            };
            let (name, meaning) = match self.find(&typed) {
                // It may be a subcommand's.
                Err(_) if glance => {
                    parser.optional_value();
                    continue;
                }
                found => found?,
            };
            let value = self.value(&name, meaning, &mut parser)?;
            if !glance {
                self.apply(&name, meaning, value, &mut line.flags)?;
                if matches!(meaning, Meaning::Honoured(arg) if arg.get_num_args().is_some_and(|it| it.max_values() > 1))
                {
                    for value in parser.values().into_iter().flatten() {
                        self.apply(&name, meaning, Some(value), &mut line.flags)?;
                    }
                }
            }
        }
        Ok(line)
    }

    fn spellings(&self) -> Vec<(String, Meaning<'a>)> {
        let mut all = Vec::new();
        for arg in self.command.get_arguments() {
            let short = arg.get_short_and_visible_aliases().into_iter().flatten();
            let long = arg.get_long_and_visible_aliases().into_iter().flatten();
            let names = short.map(|c| format!("-{c}")).chain(long.map(|name| format!("--{name}")));
            all.extend(names.map(|name| (name, Meaning::Honoured(arg))));
        }
        for flag in self.table {
            let names = flag.names.split_whitespace();
            all.extend(names.map(|name| (name.to_owned(), Meaning::Other(flag))));
        }
        all
    }

    /// The full name of the flag that `typed` is, or abbreviates.
    fn find(&self, typed: &str) -> Result<(String, Meaning<'a>), String> {
        let all = self.spellings();
        let mut found: Vec<_> = all.iter().filter(|(name, _)| name == typed).collect();
        if found.is_empty() && typed.starts_with("--") {
            found.extend(all.iter().filter(|(name, _)| name.starts_with(typed)));
        }
        let is_own = |name: &str| self.dialect.own.split_whitespace().any(|own| own == name);
        if !self.table.is_empty() && found.iter().any(|(name, _)| !is_own(name)) {
            found.retain(|(name, _)| !is_own(name));
        }
        let is_same = |a: Meaning, b: Meaning| match (a, b) {
            (Meaning::Honoured(a), Meaning::Honoured(b)) => a.get_id() == b.get_id(),
            (Meaning::Other(a), Meaning::Other(b)) => a.names == b.names,
            _ => false,
        };
        match found[..] {
            [] => Err(self.unknown(typed, &all)),
            [first, ..] if found.iter().all(|other| is_same(first.1, other.1)) => Ok(first.clone()),
            _ => {
                let names: Vec<&str> = found.iter().map(|(name, _)| name.as_str()).collect();
                Err(format!("`{typed}` could be any of {}", names.join(", ")))
            }
        }
    }

    fn unknown(&self, typed: &str, all: &[(String, Meaning)]) -> String {
        let command = self.command.get_bin_name().unwrap_or(self.command.get_name());
        let long = all.iter().filter_map(|(name, _)| name.strip_prefix("--"));
        let advice = match typed.strip_prefix("--").and_then(|name| names::nearest(name, long)) {
            Some(nearest) => format!("did you mean `--{nearest}`?"),
            None if self.command.get_arguments().any(clap::Arg::is_last_set) => {
                "the program's own arguments go after `--`".to_owned()
            }
            None => format!("`{command} --help` lists them"),
        };
        format!("`{command}` has no flag `{typed}`; {advice}")
    }

    fn value(
        &self,
        name: &str,
        meaning: Meaning,
        parser: &mut lexopt::Parser,
    ) -> Result<Option<OsString>, String> {
        let takes = match meaning {
            Meaning::Other(flag) => flag.takes,
            Meaning::Honoured(arg) => match arg.get_num_args().unwrap_or_default() {
                count if !count.takes_values() => Takes::Nothing,
                count if count.min_values() > 0 => Takes::Value,
                _ if arg.is_require_equals_set() => Takes::Attached,
                _ => Takes::Optional(|_| false),
            },
        };
        match takes {
            Takes::Nothing if name.starts_with("--") && parser.optional_value().is_some() => {
                Err(format!("`{name}` takes no value"))
            }
            Takes::Nothing => Ok(None),
            Takes::Value => parser.value().map(Some).or(Err(format!("`{name}` needs a value"))),
            Takes::Attached => Ok(parser.optional_value()),
            Takes::Optional(is_value) => Ok(parser.optional_value().or_else(|| {
                parser.try_raw_args()?.next_if(|word| {
                    let is_valid = match meaning {
                        Meaning::Honoured(arg) => accepts(arg, word),
                        Meaning::Other(_) => word.to_str().is_some_and(is_value),
                    };
                    let is_flag = word.as_encoded_bytes().starts_with(b"-");
                    !is_flag && (is_valid || !self.may_be_operand(word))
                })
            })),
        }
    }

    fn may_be_operand(&self, word: &OsStr) -> bool {
        let extension = Path::new(word).extension().unwrap_or_default();
        self.dialect.extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
            || Path::new(word).exists()
            || self.main.find_subcommand(word).is_some()
    }

    fn apply(
        &self,
        name: &str,
        meaning: Meaning,
        value: Option<OsString>,
        flags: &mut Vec<OsString>,
    ) -> Result<(), String> {
        let effect = match meaning {
            Meaning::Other(flag) => flag.effect,
            Meaning::Honoured(arg) => {
                let long = arg.get_long().map(|long| format!("--{long}"));
                let mut word = OsString::from(long.as_deref().unwrap_or(name));
                word.extend(value.into_iter().flat_map(|value| ["=".into(), value]));
                flags.push(word);
                return Ok(());
            }
        };
        let value = value.unwrap_or_default();
        match (effect, value.to_string_lossy()) {
            (Effect::Needless, _) => {}
            (Effect::Cancels(opposite), _) => flags.retain(|flag| flag != opposite),
            (Effect::Only(passes, _), value) if passes(&value) => {}
            (Effect::Only(_, reason), value) => {
                return Err(format!("`{name} {value}` is not supported: {reason}"));
            }
            (Effect::Refused(reason), _) => {
                return Err(format!("`{name}` is not supported: {reason}"));
            }
        }
        Ok(())
    }
}

/// Whether clap would take `word` for the value of `arg`.
fn accepts(arg: &clap::Arg, word: &OsStr) -> bool {
    let value = clap::Arg::new("value")
        .value_parser(arg.get_value_parser().clone())
        .value_delimiter(arg.get_value_delimiter());
    clap::Command::new("").no_binary_name(true).arg(value).try_get_matches_from([word]).is_ok()
}
