fn main() -> Result<(), ryacc::BuildError> {
    ryacc::build(["src/lua.y", "src/lua.l"])
}
