//! The text of a palette file.

use super::builder::{Statement, is_keyword};
use super::{Palette, PaletteBuilder, PaletteError};

pub(super) fn parse(text: &str) -> Result<Palette, PaletteError> {
    let mut builder = PaletteBuilder::default();
    let lines = text.trim_start_matches('\u{feff}').lines().flat_map(|line| line.split('\r'));
    for (line, text) in (1..).map(Some).zip(lines) {
        let words = Vec::from_iter(text.split('#').next().unwrap_or("").split_whitespace());
        if !words.is_empty() {
            let statement = statement(&words).map_err(|cause| PaletteError { line, cause })?;
            builder.statements.push((statement, line));
        }
    }
    builder.build()
}

fn statement(words: &[&str]) -> Result<Statement, String> {
    match *words {
        ["weight:", color, number] => match number.parse() {
            Ok(weight) => Ok(Statement::Weight(color.into(), weight)),
            Err(error) => Err(format!("{number:?} is no weight: {error}")),
        },
        ["opposite:", a, b] => Ok(Statement::Opposite([a, b].map(Into::into))),
        [first, ..] if is_keyword(first) => {
            Err("expected `weight: COLOR N` or `opposite: A B`".into())
        }
        [a, b, c] => Ok(Statement::Triple([a, b, c].map(Into::into))),
        _ => Err(format!("expected three colors with spaces between, and found {}", words.len())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_read_in_any_order_and_with_any_line_ends() {
        let text = "\u{feff}weight: b -1.50 # light\r\n\r\n\ta b  b\ropposite: b a\nb a b";
        let palette = parse(text).unwrap();
        assert_eq!(Vec::from_iter(palette.triples()), [[0, 1, 1]]);
        assert_eq!((palette.opposite(0), palette.weight(1).to_string().as_str()), (1, "-1.5"));
        assert_eq!(parse(palette.definition()), Ok(palette));
    }

    #[test]
    fn a_fault_has_its_line_and_its_cause() {
        for (text, message) in [
            ("a b c\na b", "line 2: expected three colors"),
            ("a,b,c", "line 1: expected three colors"),
            ("a b c\n\nweight a 1", "line 3: expected `weight: COLOR N`"),
            ("wieght: a 1\na b c", "line 1: expected `weight: COLOR N`"),
            ("weight: d 1\na b c", "line 1: the color \"d\" is in no triple"),
            ("a b c\nweight: a one", "line 2: \"one\" is no weight"),
            ("a b c\nweight: a 1000000000", "line 2: the weight 1000000000 has over nine"),
            ("a b c\nweight: a 1\nweight: a 2", "line 3: the color \"a\" already has the weight 1"),
            ("a b c\nopposite: a b\nopposite: c b", "line 3: the color \"b\" already has the opp"),
            ("a, b, c", "line 1: \"a,\" cannot be a color; put only spaces"),
            ("{a,b} b c\n(a b c)", "line 2: \"(a\" cannot be a color"),
            ("// my palette", "line 1: \"//\" cannot be a color"),
            ("a b c\nopposites a b", "line 2: expected `weight: COLOR N`"),
            ("a b none", "line 1: `none` cannot be a color"),
            ("# empty", "there is no triple"),
        ] {
            let error = parse(text).unwrap_err().to_string();
            assert!(error.starts_with(message), "{error}");
        }
        let many = String::from_iter((0..400).map(|i| format!("a{i} b{i} c{i}\n")));
        assert_eq!(parse(&many).unwrap_err().line, Some(342));
    }
}
