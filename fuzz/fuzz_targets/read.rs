//! Fuzzes the readers of the formats that `TAIT_FUZZ_FORMATS` names, or else format recognition.

#![no_main]

use std::sync::LazyLock;

use tait_formats::Format;

#[path = "../../crates/formats/tests/readers/invariants.rs"]
mod invariants;

static FORMATS: LazyLock<Vec<Option<Format>>> = LazyLock::new(|| {
    let Ok(names) = std::env::var("TAIT_FUZZ_FORMATS") else { return vec![None] };
    let named =
        |name| Format::ALL.iter().copied().find(|format| format.name() == name).expect(name);
    names.split(',').map(named).map(Some).collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    FORMATS.iter().for_each(|&format| invariants::check(bytes, format));
});
