//! Reading the file of `--palette-file`.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use tait_core::Palette;
use tait_formats::printable;
use tait_parallel::Error;

use crate::input::is_stdin;
use crate::status::{Failure, refuse};

/// Room for the most triples that a palette can have, at 16 bytes each.
const MOST_BYTES: usize = 16 * Palette::MAX_TRIPLES;

pub fn read(path: &Path) -> Result<Palette, Failure> {
    if is_stdin(path) {
        return refuse("--palette-file takes a file, and not standard input");
    }
    let (name, mut bytes) = (printable(&path.to_string_lossy()), Vec::new());
    File::open(path)
        .and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(Error::io(format_args!("read {name}")))?;
    decode(bytes)
        .and_then(|text| Palette::parse(&text).map_err(|error| error.to_string()))
        .or_else(|cause| refuse(format!("{name}: {cause}")))
}

/// UTF-8, or UTF-16 after a byte-order mark.
fn decode(bytes: Vec<u8>) -> Result<String, String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let (units, rest) = bytes.as_chunks();
        let text = String::from_utf16(&Vec::from_iter(units.iter().copied().map(unit)));
        text.ok().filter(|_| rest.is_empty()).ok_or_else(|| "its UTF-16 text is damaged".into())
    };
    match bytes[..] {
        _ if bytes.len() > MOST_BYTES => {
            Err(format!("a palette file has at most {} MiB", MOST_BYTES >> 20))
        }
        [0xff, 0xfe, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] => utf16(u16::from_be_bytes),
        _ => {
            let valid = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
            let text = valid.split('\0').next().unwrap_or(valid);
            match text.len() == bytes.len() {
                true => Ok(text.into()),
                false => Err(format!("line {}: this is not UTF-8 text", text.split('\n').count())),
            }
        }
    }
}
