//! The examples in the README, the manual and the help are run as they stand.

use crate::harness::{Shell, root};

/// Stands in for nauty, which need not be installed: the connected cubic graphs of the order asked for.
const GENG: &str = r#"nauty-geng() { gzip -dc data/census.g6.gz | grep "^$(printf "\\$(printf %o $((63 + ${!#})))")"; }"#;

/// In a `console` block, a line that begins with `$ ` is a command, and the lines after it its output.
#[test]
fn console_blocks_print_what_they_show() {
    let pages = std::fs::read_dir(root().join("docs")).unwrap().map(|page| page.unwrap().path());
    let mut examples = 0;
    for page in pages
        .chain([root().join("README.md")])
        .filter(|page| page.extension().is_some_and(|e| e == "md"))
    {
        let (text, shell) = (std::fs::read_to_string(&page).unwrap(), Shell::new());
        shell.ok("cp data/formats/reported/toluene.mol .");
        for block in text.split("```console").skip(1).filter_map(|rest| rest.split("\n```").next())
        {
            for example in block.split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                let ran = shell.run(&format!(
                    "exec 2>&1; {GENG}; {}",
                    command.replace("cargo run --release --", "tait")
                ));
                // Tables are shown aligned, and printed to a pipe with tabs.
                let words = |text: &str| {
                    text.lines()
                        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
                        .collect::<Vec<_>>()
                };
                assert_eq!(words(&ran.stdout), words(shown), "{}: {command}", page.display());
                examples += 1;
            }
        }
    }
    assert!(examples > 20);
}

#[test]
fn each_command_has_examples_that_run() {
    let shell = Shell::new();
    let manual = shell.ok("tait generate man");
    for command in [
        "count",
        "list",
        "find",
        "sample",
        "filter",
        "invariants",
        "verify",
        "plan",
        "draw",
        "merge",
        "graphs",
        "generate",
    ] {
        let help = shell.ok(&format!("tait {command} --help"));
        let examples = help.split_once("\nExample").expect(command).1.split_once('\n').unwrap().1;
        shell.ok(&format!("set -e; {GENG}\n{examples}"));
        assert!(manual.contains(&format!("TAIT {}", command.to_uppercase())));
    }
    assert!(shell.ok("bash -n tait.bash && cat tait.bash").contains("--non-hamiltonian"));
}
