//! The base protocol of LSP 3.17: frames, errors and the fields of a request.
//!
//! The `lsp-server` crate ends the connection at the first message that it cannot parse, and takes
//! any `Content-Length` on trust. Here a bad message costs only itself.

use std::io::{self, BufRead, Read, Write};

use serde_json::{Value, json};

/// Far over the largest spec, so that a larger one can still be followed as it is cut down.
const MAX_MESSAGE: u64 = 128 << 20;
const MAX_HEADER: u64 = 4096;

/// A frame that holds no message.
#[derive(Debug, PartialEq, Eq)]
pub enum Unreadable {
    Malformed(String),
    TooLarge,
}

/// None at the end of the input.
pub fn read_message(input: &mut impl BufRead) -> Option<Result<Value, Unreadable>> {
    const LENGTH: &str = "content-length:";
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input
            .by_ref()
            .take(MAX_HEADER)
            .read_until(b'\n', &mut line)
            .ok()
            .filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // After a frame with a wrong length, the next header follows the rest of its content.
        match line.rsplit_once(LENGTH) {
            Some((_, number)) => length = number.trim().parse::<u64>().ok(),
            None if line.trim().is_empty() && has_header => break,
            None => {}
        }
        has_header |= !line.trim().is_empty();
    }
    let Some(length) = length else {
        return Some(Err(Unreadable::Malformed("the header has no Content-Length".to_owned())));
    };
    let mut content = input.take(length);
    if length > MAX_MESSAGE {
        return io::copy(&mut content, &mut io::sink()).ok().map(|_| Err(Unreadable::TooLarge));
    }
    let mut bytes = Vec::new();
    content.read_to_end(&mut bytes).ok().filter(|&read| read as u64 == length)?;
    Some(parse(bytes).map_err(|error| Unreadable::Malformed(error.to_string())))
}

/// An editor can hold bytes that are not UTF-8, or half of a surrogate pair, and sends them as they
/// are. Each becomes a character of the same width, so that later edits find their places.
fn parse(mut bytes: Vec<u8>) -> serde_json::Result<Value> {
    serde_json::from_slice(&bytes).or_else(|_| {
        let is_half = |at: usize, bytes: &[u8], second: &[u8]| {
            matches!(bytes.get(at..at + 6), Some([b'\\', b'u', b'd' | b'D', digit, ..])
                if second.contains(&digit.to_ascii_lowercase()))
        };
        let mut at = 0;
        while at < bytes.len() {
            if is_half(at, &bytes, b"89ab") && is_half(at + 6, &bytes, b"cdef") {
                at += 10;
            } else if is_half(at, &bytes, b"89abcdef") {
                bytes[at..at + 6].copy_from_slice(br"\ufffd");
            }
            at += if bytes[at] == b'\\' { 2 } else { 1 };
        }
        let chunks = bytes.utf8_chunks();
        let text =
            chunks.map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len()));
        serde_json::from_str(&text.collect::<String>())
    })
}

pub fn write_message(output: &mut impl Write, message: &Value) -> io::Result<()> {
    let content = message.to_string();
    output.write_all(format!("Content-Length: {}\r\n\r\n{content}", content.len()).as_bytes())?;
    output.flush()
}

#[derive(Clone, Copy, Debug)]
pub enum Code {
    ParseError = -32700,
    InvalidRequest = -32600,
    MethodNotFound = -32601,
    InvalidParams = -32602,
    InternalError = -32603,
    ServerNotInitialized = -32002,
    RequestCancelled = -32800,
    RequestFailed = -32803,
}

#[derive(Clone, Debug)]
pub struct Error(pub Code, pub String);

pub type Answer = Result<Value, Error>;

pub fn failed(message: impl Into<String>) -> Error {
    Error(Code::RequestFailed, message.into())
}

pub fn response(id: &Value, answer: Answer) -> Value {
    match answer {
        Ok(result) => {
            let mut response = json!({ "jsonrpc": "2.0", "id": id });
            response["result"] = result;
            response
        }
        Err(Error(code, message)) => {
            json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } })
        }
    }
}

pub fn notification(method: &str, params: Value) -> Value {
    json!({ "jsonrpc": "2.0", "method": method, "params": params })
}

/// A field that a message must have, by its JSON pointer.
pub fn field<'v, T>(
    params: &'v Value,
    pointer: &str,
    read: impl FnOnce(&'v Value) -> Option<T>,
) -> Result<T, Error> {
    params.pointer(pointer).and_then(read).ok_or_else(|| {
        let name = pointer[1..].replace('/', ".");
        Error(Code::InvalidParams, format!("`{name}` is missing, or has the wrong type"))
    })
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}
