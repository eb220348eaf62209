//! `-t`: the parser's moves on standard error, in bison's words.

// if never
use super::step::{Rule, State, Tables};
use super::symbols::{NONE, Symbol};
use super::tables::Lr;
use super::token::TOKEN;

// The generator writes these: the name of each symbol, and the line and the text of each rule.
const SYMBOLS: &[&str] = &[];
const RULES: &[(usize, &str)] = &[];

// end
pub struct Trace {
    /// `yydebug`. It starts as true, unless the environment variable `YYDEBUG` is 0.
    pub on: bool,
    /// The symbol that has just been pushed, and whose line waits for its value.
    pub pushed: Option<Symbol>,
}

impl Trace {
    pub fn start() -> Trace {
        Trace { on: std::env::var_os("YYDEBUG").is_none_or(|value| value != "0"), pushed: None }
    }

    fn write(&self, text: std::fmt::Arguments<'_>) {
        if self.on {
            drop(std::io::Write::write_fmt(&mut std::io::stderr(), text));
        }
    }

    pub fn say(&self, line: &str) {
        self.write(format_args!("{}\n", line));
    }

    fn name(&self, what: &str, symbol: Symbol, end: &str) {
        let kind = if symbol < TOKEN.len() { "token" } else { "nterm" };
        self.write(format_args!("{} {} {}{}", what, kind, SYMBOLS[symbol], end));
    }

    pub fn symbol(&self, what: &str, symbol: Symbol) {
        if symbol != NONE {
            self.name(what, symbol, "\n");
        }
    }
    // if error_rules || panic

    pub fn popping(&self, state: State) {
        self.write(format_args!("Error: popping state {}\n", state));
    }
    // end

    /// Starts the line for the symbol that has just been pushed, if one has.
    pub fn open(&mut self) -> Option<Symbol> {
        let symbol = self.pushed.take().filter(|_| self.on)?;
        self.name(if symbol < TOKEN.len() { "Shifting" } else { "-> $$ =" }, symbol, " (");
        Some(symbol)
    }

    /// Ends that line.
    pub fn close(&self, below: &[State], top: State) {
        let states: String = below.iter().map(|state| format!(" {}", state)).collect();
        self.write(format_args!(")\nEntering state {}\nStack now{} {}\n", top, states, top));
    }

    pub fn reduce(&mut self, rule: Rule) {
        let (line, text) = RULES[rule];
        if rule == 0 {
            return self.say("Accepting");
        }
        self.write(format_args!("Reducing stack by rule {} (line {}): {}\n", rule, line, text));
        self.pushed = Some(Lr.rule(rule).0);
    }
}
