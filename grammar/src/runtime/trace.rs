//! `-t`: the parser's moves on standard error, in bison's words.

// if never
use super::simulate::{Rule, State, Symbol};

// end
pub struct Trace {
    /// `yydebug`. It starts as true, unless the environment variable `YYDEBUG` is 0.
    pub on: bool,
    pub names: &'static [&'static str],
    pub tokens: usize,
    /// For each rule, its line and its text.
    pub rules: &'static [(usize, &'static str)],
    /// The symbol that has just been pushed, and whose line waits for its value.
    pub pushed: Option<Symbol>,
}

impl Trace {
    pub fn new(
        names: &'static [&'static str],
        tokens: usize,
        rules: &'static [(usize, &'static str)],
    ) -> Trace {
        let on = std::env::var_os("YYDEBUG").is_none_or(|value| value != "0");
        Trace { on, names, tokens, rules, pushed: None }
    }

    pub fn say(&self, text: std::fmt::Arguments<'_>) {
        if self.on {
            let _ = std::io::Write::write_fmt(&mut std::io::stderr(), text);
        }
    }

    pub fn symbol(&self, what: &str, symbol: Symbol, end: &str) {
        let kind = if symbol < self.tokens { "token" } else { "nterm" };
        self.say(format_args!("{} {} {}{}", what, kind, self.names[symbol], end));
    }

    /// Starts the line for the symbol that has just been pushed, if one has.
    pub fn open(&mut self) -> Option<Symbol> {
        let symbol = self.pushed.take().filter(|_| self.on)?;
        self.symbol(if symbol < self.tokens { "Shifting" } else { "-> $$ =" }, symbol, " (");
        Some(symbol)
    }

    /// Ends that line.
    pub fn close(&self, below: &[State], top: State) {
        let states: String = below.iter().map(|state| format!(" {}", state)).collect();
        self.say(format_args!(")\nEntering state {}\nStack now{} {}\n", top, states, top));
    }

    pub fn reduce(&self, rule: Rule) {
        let (line, text) = self.rules[rule];
        match rule {
            0 => self.say(format_args!("Accepting\n")),
            _ => self
                .say(format_args!("Reducing stack by rule {} (line {}): {}\n", rule, line, text)),
        }
    }
}
