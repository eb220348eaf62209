//! Seeded inputs, made once for each size.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::measure::Job;
use crate::model::Workload;
use crate::sql::Sql;
use crate::{cache, repository};

/// Those that this machine has are preprocessed together for the C11 workload.
const HEADERS: &str = "assert complex ctype errno fenv inttypes locale math setjmp signal stdarg \
    stdatomic stddef stdio stdlib string threads time uchar wchar wctype aio arpa/inet dirent dlfcn \
    elf fcntl glob grp netdb netinet/tcp poll pthread pwd regex sched semaphore spawn sys/epoll \
    sys/mman sys/resource sys/socket sys/stat sys/wait termios unistd bzlib expat gcrypt lzma png \
    sqlite3 yaml zlib openssl/ssl X11/Xlib GL/gl python3.11/Python";

const WORDS: &str = "the of and a to in is that for it with as was on be by at this from or have an \
    not are but river market window between morning service number station through language \
    picture weather question distance together important delivery conference international \
    Lisbon Nairobi Osaka café naïve größe 東京";

/// The path of an input of about `bytes` bytes.
pub fn file(workload: Workload, bytes: usize) -> Result<PathBuf> {
    type Make = fn(&mut Rng, usize) -> Result<Vec<u8>>;
    let (name, make): (_, Make) = match workload {
        Workload::CTokens | Workload::Conditions => ("headers", headers),
        Workload::C11 | Workload::Print => ("preprocessed", preprocessed),
        Workload::Arithmetic | Workload::Locations | Workload::Offsets => {
            ("arithmetic", arithmetic)
        }
        Workload::Lua => ("lua", lua),
        Workload::Logs => ("logs", logs),
        Workload::Keywords => ("keywords", queries),
        Workload::Filter => ("prose", prose),
        // Two bytes stand for a token, where text would have about five.
        Workload::Sql => ("sql", |random, bytes| Ok(Sql::new().sentences(random, bytes * 2 / 5))),
        Workload::JsonTokens | Workload::JsonCount | Workload::JsonTree => ("json", json),
    };
    let mut version = DefaultHasher::new();
    [include_str!("inputs.rs"), include_str!("sql.rs"), include_str!("../specs/sql.txt")]
        .hash(&mut version);
    let path = cache(&format!("inputs/{name}-{bytes}-{:08x}", version.finish() as u32));
    if !path.exists() {
        eprintln!("making {}", path.display());
        fs::create_dir_all(cache("inputs"))?;
        fs::write(cache("inputs/unfinished"), make(&mut Rng::with_seed(1), bytes)?)?;
        fs::rename(cache("inputs/unfinished"), &path)?;
    }
    Ok(path)
}

/// The C headers of this machine as they stand, comments and all, in a random order.
fn headers(random: &mut Rng, bytes: usize) -> Result<Vec<u8>> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new("/usr/include").sort_by_file_name().into_iter().flatten() {
        if entry.file_type().is_file() && entry.path().extension().is_some_and(|it| it == "h") {
            let text = fs::read_to_string(entry.path()).unwrap_or_default();
            let is_c = !text.contains("\nnamespace ") && !text.contains("\nclass ");
            files.extend((is_c && !text.is_empty() && !text.contains('\0')).then_some(text));
        }
    }
    ensure!(!files.is_empty(), "there are no C headers in /usr/include");
    let mut text = String::new();
    while text.len() < bytes {
        text.extend([&files[random.usize(..files.len())], "\n"]);
    }
    Ok(text.into_bytes())
}

/// The Lua files of this machine that `luac` takes, in a random order, each ended by a NUL.
fn lua(random: &mut Rng, bytes: usize) -> Result<Vec<u8>> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new("/usr/share").sort_by_file_name().into_iter().flatten() {
        if entry.file_type().is_file() && entry.path().extension().is_some_and(|it| it == "lua") {
            let text = fs::read_to_string(entry.path()).unwrap_or_default();
            let luac =
                Job::new(&cache("inputs"), "luac5.4", &["-p", &entry.path().to_string_lossy()]);
            let is_plain = !text.is_empty() && !text.starts_with('#') && !text.contains('\0');
            files.extend((is_plain && luac.run().is_ok()).then_some(text));
        }
    }
    ensure!(!files.is_empty(), "there is no luac5.4, or there are no Lua files in /usr/share");
    let mut text = String::new();
    while text.len() < bytes {
        text.extend([&files[random.usize(..files.len())], "\0"]);
    }
    Ok(text.into_bytes())
}

fn preprocessed(_: &mut Rng, bytes: usize) -> Result<Vec<u8>> {
    let include = |name| format!("#if __has_include(<{name}.h>)\n#include <{name}.h>\n#endif\n");
    fs::write(cache("inputs/all.c"), HEADERS.split_whitespace().map(include).collect::<String>())?;
    let standard = repository("testdata/c11/standard.h").display().to_string();
    let arguments = ["-std=c11", "-D_GNU_SOURCE", "-w", "-E", "-P", "-include", &standard, "all.c"];
    let output = Job::new(&cache("inputs"), "gcc", &arguments).run()?.stdout;
    let is_code = |line: &&str| !line.trim_start().starts_with('#');
    let unit: String = output.split_inclusive('\n').filter(is_code).collect();
    Ok(unit.repeat(bytes.div_ceil(unit.len())).into_bytes())
}

/// Lines made by `line`, which is given a way to draw words.
fn lines(
    random: &mut Rng,
    bytes: usize,
    line: impl Fn(&mut Rng, &dyn Fn(&mut Rng) -> &'static str) -> String,
) -> Result<Vec<u8>> {
    let words = Vec::from_iter(WORDS.split_whitespace().filter(|word| word.is_ascii()));
    let mut text = String::new();
    while text.len() < bytes {
        text.extend([&line(random, &|random| words[random.usize(..words.len())]), "\n"]);
    }
    Ok(text.into_bytes())
}

fn prose(random: &mut Rng, bytes: usize) -> Result<Vec<u8>> {
    lines(random, bytes, |random, word| {
        let part = |_| if random.u8(..40) == 0 { number(random) } else { word(random).to_owned() };
        Vec::from_iter((0..12).map(part)).join(" ")
    })
}

fn logs(random: &mut Rng, bytes: usize) -> Result<Vec<u8>> {
    lines(random, bytes, |random, word| {
        let [a, b, c] = [(); 3].map(|()| random.u8(1..60));
        let level = ["INFO", "INFO", "DEBUG", "WARN", "ERROR"][random.usize(..5)];
        let mut line = format!("2024-03-{:02}T12:{b:02}:{c:02}Z {level}", a / 2);
        for _ in 0..random.usize(4..12) {
            let (first, second, n) = (word(random), word(random), random.u32(..));
            line += &match random.u8(..12) {
                0 => format!(" from=10.{a}.{b}.{}:{}", n % 256, n % 9000),
                1 => format!(" took={}ms", number(random)),
                2 => format!(" id={n:08x}-{:04x}-{:012x}", n % 60_000, random.u64(..1 << 48)),
                3 => format!(" {first}.{second}@example.org").to_lowercase(),
                4 => format!(" /{first}/{second}/{a}.html").to_lowercase(),
                5 => format!(" \"{first} {second}\""),
                6 => format!(" [{}]", number(random)),
                _ => format!(" {first}"),
            };
        }
        line
    })
}

/// 400 different words of 4 to 12 letters.
pub fn keywords() -> Vec<String> {
    let parts = ["al", "ter", "in", "dex", "con", "se", "lect", "gr", "oup", "va", "tion", "re"];
    let (mut random, mut all) = (Rng::with_seed(2), std::collections::BTreeSet::new());
    while all.len() < 400 {
        let count = random.usize(2..=3);
        all.insert(String::from_iter((0..count).map(|_| parts[random.usize(..parts.len())])));
    }
    all.into_iter().collect()
}

/// Two words in five are keywords, in either case.
fn queries(random: &mut Rng, bytes: usize) -> Result<Vec<u8>> {
    let keywords = keywords();
    lines(random, bytes, |random, word| {
        let part = |_| match (random.u8(..10), &keywords[random.usize(..keywords.len())]) {
            (0..3, keyword) => keyword.to_uppercase(),
            (3, keyword) => keyword.clone(),
            (4, _) => number(random),
            (5, _) => format!("'{}',", word(random)),
            (6, _) => format!("({}_{})", word(random), word(random)),
            _ => word(random).to_owned(),
        };
        Vec::from_iter((0..10).map(part)).join(" ")
    })
}

/// One expression to a line, with about ten numbers in each.
fn arithmetic(random: &mut Rng, bytes: usize) -> Result<Vec<u8>> {
    let mut text = String::new();
    while text.len() < bytes {
        expression(random, 0, &mut text);
        text.push('\n');
    }
    Ok(text.into_bytes())
}

/// Only a positive number follows `/`, so that every result is finite.
fn expression(random: &mut Rng, depth: usize, text: &mut String) {
    for at in 0..random.usize(2..if depth == 0 { 10 } else { 5 }) {
        let operator = if at == 0 { "" } else { [" + ", " - ", " * ", " / "][random.usize(..4)] };
        text.push_str(operator);
        match random.u8(..20) {
            0..4 if depth < 5 && operator != " / " => {
                text.push('(');
                expression(random, depth + 1, text);
                text.push(')');
            }
            4 if operator != " / " => text.extend(["-", &number(random)]),
            _ => text.push_str(&number(random)),
        }
    }
}

fn number(random: &mut Rng) -> String {
    let digits = random.u32(1..=4);
    let whole = random.u32(1..10u32.pow(digits));
    if random.u8(..4) == 0 { format!("{whole}.{:02}", random.u8(..100)) } else { whole.to_string() }
}

/// An array of records such as a web service gives. Half of them are indented, half compact.
fn json(random: &mut Rng, bytes: usize) -> Result<Vec<u8>> {
    let mut writer = Json { random, words: WORDS.split_whitespace().collect(), is_indented: false };
    let mut text = String::from("[");
    while text.len() < bytes {
        writer.is_indented = writer.random.bool();
        text.extend([if text.len() == 1 { "\n" } else { ",\n" }, &writer.object(0)]);
    }
    Ok((text + "\n]\n").into_bytes())
}

struct Json<'a> {
    random: &'a mut Rng,
    words: Vec<&'static str>,
    is_indented: bool,
}

impl Json<'_> {
    /// The same keys in the same order, with some left out.
    fn object(&mut self, depth: usize) -> String {
        let keys: &[&str] = match depth {
            0 => &["id", "name", "active", "price", "text", "tags", "position", "owner", "replies"],
            _ => &["id", "name", "created_at", "verified", "score", "reply_to"],
        };
        let mut members = Vec::new();
        for key in keys {
            if self.random.u8(..8) != 0 {
                let space = if self.is_indented { " " } else { "" };
                members.push(format!("\"{key}\":{space}{}", self.value(key, depth + 1)));
            }
        }
        self.bracketed('{', &members, '}', depth)
    }

    fn value(&mut self, key: &str, depth: usize) -> String {
        let mut array = |most: usize, element: &dyn Fn(&mut Self) -> String| {
            let elements: Vec<_> = (0..self.random.usize(..=most)).map(|_| element(self)).collect();
            self.bracketed('[', &elements, ']', depth)
        };
        match key {
            "tags" => array(5, &|json| json.string(1)),
            "position" => array(3, &|json| format!("{:.6}", json.random.f64() * 360.0 - 180.0)),
            "replies" => array(3, &|json| json.object(depth + 1)),
            "owner" => self.object(depth),
            "name" => self.string(3),
            "text" => self.string(30),
            "created_at" => format!(
                "\"2024-{:02}-{:02}T12:00:00Z\"",
                self.random.u8(1..13),
                self.random.u8(1..29)
            ),
            "active" | "verified" => self.random.bool().to_string(),
            "score" if self.random.u8(..20) == 0 => format!("{:.3e}", self.random.f64() / 1e4),
            "price" | "score" => number(self.random),
            "reply_to" if self.random.bool() => "null".to_owned(),
            _ => self.random.u32(..100_000_000).to_string(),
        }
    }

    fn string(&mut self, most_words: usize) -> String {
        let length = self.random.usize(1..=most_words);
        let word = |_| match self.random.u8(..100) {
            0 => r#"\"so\""#,
            1 => r"\u2014\n",
            _ => self.words[self.random.usize(..self.words.len())],
        };
        format!("\"{}\"", (0..length).map(word).collect::<Vec<_>>().join(" "))
    }

    fn bracketed(&self, open: char, items: &[String], close: char, depth: usize) -> String {
        if !self.is_indented || items.is_empty() {
            return format!("{open}{}{close}", items.join(","));
        }
        let line = format!("\n{}", "  ".repeat(depth));
        format!("{open}{line}  {}{line}{close}", items.join(&format!(",{line}  ")))
    }
}
