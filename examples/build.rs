fn main() -> Result<(), ryacc::BuildError> {
    ryacc::build(["src/repl.y", "src/repl.l", "src/sums.y"])?;
    ryacc::build(["src/formula.y", "src/formula.l", "src/settings.y", "src/settings.l"])
}
