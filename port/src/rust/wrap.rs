//! Breaks long lines, much as rustfmt would.

/// Lines are indented after they are broken, so this leaves room for that.
pub const WIDTH: usize = 88;

/// `lines` one level further in. The later lines of a block comment keep their own indentation.
pub fn indent(lines: &[String], margin: &str) -> Vec<String> {
    lines
        .iter()
        .map(|line| if line.is_empty() { String::new() } else { format!("{margin}{line}") })
        .collect()
}

/// Each character of `line` that is outside literals, with its offset and the depth of brackets
/// around it.
fn code_characters(line: &str) -> Vec<(usize, char, usize)> {
    let (mut found, mut depth, mut skip_to) = (Vec::new(), 0usize, 0);
    for (at, c) in line.char_indices() {
        let rest = &line.as_bytes()[at..];
        match (c, rest) {
            _ if at < skip_to => {}
            ('"', _) => {
                let mut is_escaped = false;
                let closes = |byte: &u8| {
                    !std::mem::replace(&mut is_escaped, false) && {
                        is_escaped = *byte == b'\\';
                        *byte == b'"'
                    }
                };
                skip_to = at + 2 + rest[1..].iter().position(closes).unwrap_or(rest.len());
            }
            ('\'', [_, b'\\', ..]) => {
                skip_to = at + 4 + rest[3..].iter().position(|byte| *byte == b'\'').unwrap_or(0)
            }
            ('\'', [_, _, b'\'', ..]) => skip_to = at + 3,
            _ => {
                depth = depth.saturating_sub(usize::from(")]}".contains(c)));
                found.push((at, c, depth));
                depth += usize::from("([{".contains(c));
            }
        }
    }
    found
}

pub fn wrap(line: &str) -> Vec<String> {
    if line.chars().count() <= WIDTH {
        return vec![line.into()];
    }
    let characters = code_characters(line);
    let outer = || characters.iter().filter(|(.., depth)| *depth == 0).map(|(at, ..)| *at);
    let cuts =
        |operator: &str| outer().filter(|at| line[*at..].starts_with(operator)).collect::<Vec<_>>();
    if let Some(cuts) = [cuts(" || "), cuts(" && ")].into_iter().find(|cuts| !cuts.is_empty()) {
        let (line, open) =
            line.strip_suffix(" {").map_or((line, None), |head| (head, Some("{".to_string())));
        let parts = parts(line, 0, &cuts, line.len());
        return [parts[..1].to_vec(), indent(&parts[1..], "    "), open.into_iter().collect()]
            .concat();
    }
    let ends = outer().collect::<Vec<_>>();
    let lists = ends
        .windows(2)
        .filter(|pair| line[pair[0]..].starts_with('(') && pair[1] - pair[0] > WIDTH / 2);
    let Some(&[open, close]) = lists.max_by_key(|pair| pair[1] - pair[0]) else {
        return vec![line.into()];
    };
    let commas: Vec<usize> = characters
        .iter()
        .filter(|(at, c, depth)| (open..close).contains(at) && *c == ',' && *depth == 1)
        .map(|it| it.0)
        .collect();
    // Parentheses that only group take no comma.
    let callee = line[..open].strip_suffix('!').unwrap_or(&line[..open]);
    let end = if callee.ends_with(|c: char| c.is_alphanumeric() || c == '_') { "," } else { "" };
    let arguments: Vec<String> = parts(line, open + 1, &commas, close)
        .iter()
        .flat_map(|part| wrap(&format!("{part}{end}")))
        .collect();
    [vec![line[..=open].into()], indent(&arguments, "    "), vec![line[close..].into()]].concat()
}

/// The text from `start` to `end`, without the character at each of `cuts`.
fn parts(line: &str, start: usize, cuts: &[usize], end: usize) -> Vec<String> {
    let starts = [start].into_iter().chain(cuts.iter().map(|cut| cut + 1));
    starts
        .zip(cuts.iter().copied().chain([end]))
        .map(|(from, to)| line[from..to].trim().to_string())
        .collect()
}
