//! Hamiltonian paths and perfect matchings, as the commands write and read them.

use crate::harness::Shell;

#[test]
fn they_are_written_as_the_manual_says() {
    let shell = Shell::new();
    shell.write("line", "a \"b c\"\n\"b c\" d\nd e\n");
    let find = |line: &str| shell.ok(&format!("tait find {line} --format edges line"));
    assert_eq!(find("path"), "1\ta \"b c\" d e\n");
    assert_eq!(find("matching"), "1\ta-\"b c\" d-e\n");
    assert_eq!(
        find("path --json --end e"),
        "{\"graph\":1,\"path\":[\"a\",\"b c\",\"d\",\"e\"],\"edges\":[0,1,2]}\n"
    );
    assert_eq!(
        find("matching --json"),
        "{\"graph\":1,\"matching\":[[\"a\",\"b c\"],[\"d\",\"e\"]],\"edges\":[0,2]}\n"
    );
    let none = shell.fails("tait find path --end d --json --format edges line", 1, "");
    assert_eq!(none, "{\"graph\":1,\"path\":null,\"edges\":null}\n");
}

#[test]
fn lists_are_verified() {
    let shell = Shell::new();
    shell.write("theta", "0 1\n0 1\n0 1\n");
    for (kind, input, count) in [
        ("paths", "-g petersen", 120),
        ("paths", "-g petersen --end 0", 24),
        ("paths", "--format edges theta", 3),
        ("matchings", "-g c60", 12500),
        ("matchings", "--format edges theta", 3),
    ] {
        for json in ["", "--json"] {
            let script = format!(
                "tait list {kind} {input} {json} | tait verify {kind} {input} --solutions -"
            );
            assert_eq!(shell.ok(&script), format!("{count} {kind} verified\n"));
        }
    }
}

#[test]
fn faults_are_named() {
    let shell = Shell::new();
    for (what, claim, fault) in [
        ("path", "0 1 2 3 4 5 6", "vertex 7 is left out"),
        ("path", "0 1 2 3 4 5 7 6", "no edge between 5 and 7"),
        ("path --end 1", "0 1 2 3 4 5 6 7", "lacks an end at 1"),
        ("matching", "0-1 2-3 4-5 6-5", "vertex 5 comes twice"),
        ("matching", "0-2 1-3 4-5 6-7", "no edge between 0 and 2"),
        ("matching", "0 1 2 3 4 5 6 7", "expected pairs"),
        ("matching --forbid 0-1", "0-1 2-3 4-5 6-7", "forbidden"),
    ] {
        shell.fails(
            &format!("printf '1\t{claim}\n' | tait verify {what} -g cube --solutions -"),
            1,
            fault,
        );
    }
    shell.fails("tait count -g k4 --what cycles --end 0", 2, "--end applies to paths");
    shell.fails("tait count -g k4 --end 4", 2, "no such vertex");
    shell.fails("tait count -g k4 --end 0 --end 1 --end 2", 2, "two ends");
    shell.fails("tait find path -g k4 --proof folder", 2, "not for paths");
}

#[test]
fn shards_of_paths_add_up() {
    let shell = Shell::new();
    let job = "tait count -g c60 --what paths,cycles";
    shell.ok(&format!("for i in 0 1 2; do {job} --shard $i/3 --checkpoint $i.tait || exit; done"));
    assert_eq!(shell.ok("tait merge 0.tait 1.tait 2.tait"), shell.ok(job));
}
