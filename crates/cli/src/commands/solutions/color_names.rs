//! The colors of a palette, ready to be written as text or as JSON.

use tait_core::{Graph, Palette, PaletteColoring};
use tait_formats::Label;

/// A name of up to this many bytes is copied as one word.
const WORD: usize = 8;

pub struct ColorNames(Vec<Name>);

/// A name with a separator after it.
enum Name {
    Short { padded: [u8; WORD], padding: usize },
    Long(Vec<u8>),
}

impl ColorNames {
    pub fn new(palette: &Palette, json: bool) -> Self {
        let write = |color| match palette.color_name(color) {
            name if json => Label::Text(name.into()).to_json() + ",",
            name => format!("{name} "),
        };
        Self((0..palette.color_count()).map(write).map(Name::new).collect())
    }

    /// Appends the color of each edge, with a separator between them.
    #[inline]
    pub fn put(&self, text: &mut Vec<u8>, graph: &Graph, coloring: PaletteColoring) {
        for edge in graph.edges() {
            match &self.0[coloring.color(edge)] {
                Name::Short { padded, padding } => {
                    text.extend_from_slice(padded);
                    text.truncate(text.len() - padding);
                }
                Name::Long(bytes) => text.extend_from_slice(bytes),
            }
        }
        if graph.edge_count() > 0 {
            text.pop();
        }
    }
}

impl Name {
    fn new(written: String) -> Self {
        let Some(padding) = WORD.checked_sub(written.len()) else {
            return Self::Long(written.into());
        };
        let mut padded = [0; WORD];
        padded[..written.len()].copy_from_slice(written.as_bytes());
        Self::Short { padded, padding }
    }
}
