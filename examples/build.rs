fn main() -> Result<(), ryacc::BuildError> {
    ryacc::build([
        "src/formula.y",
        "src/formula.l",
        "src/settings.y",
        "src/settings.l",
        "src/repl.y",
        "src/repl.l",
    ])
}
