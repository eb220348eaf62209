//! The server in a real editor, set up with the lines in the manual.

use std::fs;

use compat_tests::{Scratch, binary, have, repository, testdata};

#[test]
fn a_session_in_neovim() {
    if !have(&["nvim"]) {
        return;
    }
    let manual = fs::read_to_string(repository().join("docs/editors.md")).unwrap();
    let setup = manual.split_once("```lua\n").unwrap().1.split_once("```").unwrap().0;
    let scratch = Scratch::copy_of(testdata("calc"));
    scratch.write("init.lua", setup).write("session.lua", include_str!("session.lua"));
    scratch.write("calc.y", scratch.read("calc.y").replace('\n', "\r\n"));
    let path = std::env::var_os("PATH").unwrap();
    let path = [binary("ryacc").with_file_name("")].into_iter().chain(std::env::split_paths(&path));
    let mut nvim = scratch.command("nvim").env("PATH", std::env::join_paths(path).unwrap());
    for folder in ["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME", "XDG_STATE_HOME"] {
        nvim = nvim.env(folder, scratch.path("home"));
    }
    nvim.args(["--headless", "-n", "-u", "init.lua", "calc.y", "-c", "luafile session.lua"])
        .run()
        .ok();

    assert!(
        scratch
            .read("calc.y")
            .contains("| /* 𐐀é */ WORD '=' expr end   { variables.insert($1, $3); }\r\n")
    );
    assert!(scratch.read("calc.l").contains("return WORD;"));
    scratch.ryacc(&["check", "calc.y"]).clean();
    scratch.ryacc(&["fmt", "--check", "calc.y", "calc.l"]).ok();
}
