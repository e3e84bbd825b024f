//! Pictures are well formed, show what was asked, and keep labels as text.

use roxmltree::Document;

use crate::harness::Shell;

/// How many elements have this value of an attribute, the legend's sample included.
fn times(svg: &str, attribute: &str, value: &str) -> usize {
    Document::parse(svg)
        .unwrap()
        .descendants()
        .filter(|node| node.attribute(attribute) == Some(value))
        .count()
}

#[test]
fn pictures_show_their_subject() {
    let shell = Shell::new();
    let partition = shell.ok("tait draw -g cube --engine paper -o cube.svg && cat cube.svg");
    assert_eq!(
        (times(&partition, "fill", "#f0e442"), times(&partition, "fill", "#0072b2")),
        (3 + 1, 5 + 1)
    );
    for (graph, vertices) in [("-g c60", 60), ("-g heawood", 14), ("<(echo :C_kQ)", 4)] {
        let coloring = shell.ok(&format!("tait draw {graph} --show coloring"));
        assert_eq!(
            ["#d55e00", "#009e73", "#0072b2"].map(|color| times(&coloring, "stroke", color)),
            [vertices / 2 + 1; 3]
        );
        assert_eq!(
            times(&shell.ok(&format!("tait draw {graph} --show cycle")), "stroke", "#d55e00"),
            vertices + 1
        );
    }
    for corner in
        crate::harness::table("corners.tsv").iter().map(|row| row[1].as_str()).chain(["?"])
    {
        let svg = shell.ok(&format!("tait draw <<<'{}'", corner));
        assert!(
            Document::parse(&svg).is_ok() && !svg.contains("NaN") && !svg.contains("inf"),
            "{corner}"
        );
    }
}

#[test]
fn a_given_solution_is_checked_and_drawn() {
    let shell = Shell::new();
    let dot = shell.ok("tait draw -g k4 --solution '0 2 1 3' -o k4.dot && cat k4.dot");
    assert!(dot.contains("0 -- 2 [color=\"#d55e00\"") && dot.contains("0 -- 1 [color=\"#999999\""));
    assert_eq!(
        shell.ok("tait draw -g k4 --solution \"$(tait find coloring -g k4)\""),
        shell.ok("tait draw -g k4 --solution rgbbgr")
    );
    shell.fails("tait draw -g k4 --solution rrrrrr", 2, "two edges at vertex 0");
}

#[test]
fn labels_cannot_become_markup() {
    let shell = Shell::new();
    shell.write("odd.csv", "</text><script>,a&b\na&b,\x07\\N\n\x07\\N,</text><script>\n");
    let svg = shell.ok("tait draw odd.csv");
    let document = Document::parse(&svg).unwrap();
    let texts: Vec<_> = document
        .descendants()
        .filter(|node| node.has_tag_name("text"))
        .filter_map(|node| node.text())
        .collect();
    assert_eq!(texts[..3], ["</text><script>", "a&b", r#""\u0007\\N""#]);
    assert!(
        shell
            .ok("tait draw odd.csv -o odd.dot && cat odd.dot")
            .contains(r#"label="\"\\u0007\\\\N\"""#)
    );
}
