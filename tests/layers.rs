//! No module of `core` or `parallel` uses one that its `lib.rs` declares after it. The same holds
//! among the modules of the plan, of the planner and of its drafts.

use std::fs::{read_dir, read_to_string};
use std::path::{Path, PathBuf};

/// The code of a module's own file, without comments and tests.
fn own_code(path: &Path) -> String {
    let text = read_to_string(path.with_extension("rs")).unwrap_or_default();
    let lines = text.split("#[cfg(test)]\nmod tests").next().unwrap().lines();
    Vec::from_iter(lines.filter(|line| !line.trim_start().starts_with("//"))).join("\n")
}

/// The same with all its children.
fn code(path: &Path) -> String {
    let children = read_dir(path).into_iter().flatten().map(|child| child.unwrap().path());
    let is_source =
        |file: &PathBuf| !file.is_dir() && !file.to_string_lossy().ends_with("tests.rs");
    let children = children.filter(is_source).map(|file| code(&file.with_extension("")));
    [own_code(path)].into_iter().chain(children).collect::<Vec<_>>().join("\n")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty())
}

/// The names that follow each `start` of a path: one, or several in braces.
fn names_after<'a>(start: &'a str, code: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(start).skip(1).flat_map(|rest| match rest.starts_with('{') {
        true => words(rest.split(';').next().unwrap()).collect(),
        false => Vec::from_iter(words(rest).next()),
    })
}

#[test]
fn each_module_uses_only_those_below_it() {
    for name in ["core", "parallel"] {
        check_layers(&crate::harness::root().join("crates").join(name).join("src"));
    }
}

#[test]
fn so_do_the_modules_of_the_plan_and_the_planner() {
    for path in ["plan", "planner", "planner/draft"] {
        let folder = core().join(path);
        let (root, from_crate) = (
            read_to_string(folder.with_extension("rs")).unwrap(),
            format!("crate::{}::", path.replace('/', "::")),
        );
        let layers = Layers::of(&root);
        let mut uses = 0;
        for (height, layer) in layers.modules.iter().enumerate() {
            // Below a module, `super` is that module, and its siblings are reached from the crate.
            let (own, all) = (own_code(&folder.join(layer)), code(&folder.join(layer)));
            for name in names_after("super::", &own).chain(names_after(&from_crate, &all)) {
                assert!(layers.height_of(name) <= height, "{path}/{layer} uses {name}");
                uses += 1;
            }
        }
        assert!(uses > 3, "{path}");
    }
}

#[test]
fn the_chooser_and_the_race_name_no_engine_and_no_kind() {
    for module in ["choose", "race", "entrant", "entrants", "state", "decide"] {
        let code = code(&core().join("planner").join(module)).replace("Kind::ALL", "");
        for name in ["Engine::", "EngineSetup", "Kind::", "Coverage::", "crate::engines"] {
            assert!(!code.contains(name), "{module} names {name}");
        }
    }
}

fn core() -> PathBuf {
    crate::harness::root().join("crates/core/src")
}

/// The modules that a file declares, in order, and the names that it exports from each.
struct Layers<'a> {
    modules: Vec<&'a str>,
    exports: Vec<Vec<&'a str>>,
}

impl<'a> Layers<'a> {
    fn of(root: &'a str) -> Self {
        let declared = |line: &'a str| {
            line.trim_start_matches("pub(super) ").strip_prefix("mod ")?.strip_suffix(';')
        };
        let exported = |rest: &'a str| words(rest.split(';').next().unwrap()).collect();
        let exports = ["\npub use ", "\npub(crate) use ", "\npub(super) use "]
            .into_iter()
            .flat_map(|start| root.split(start).skip(1));
        Self {
            modules: root.lines().filter_map(declared).collect(),
            exports: exports.map(exported).collect(),
        }
    }

    fn height_of(&self, name: &str) -> usize {
        let export = self.exports.iter().find(|export| export.contains(&name));
        let module = export.map_or(name, |export| export[0]);
        self.modules
            .iter()
            .position(|&layer| layer == module)
            .unwrap_or_else(|| panic!("what is {name}?"))
    }
}

fn check_layers(source: &Path) {
    let root = read_to_string(source.join("lib.rs")).unwrap();
    let (layers, mut uses) = (Layers::of(&root), 0);
    for (height, layer) in layers.modules.iter().enumerate() {
        for name in names_after("crate::", &code(&source.join(layer))) {
            assert!(layers.height_of(name) <= height, "{layer} uses {name}");
            uses += 1;
        }
    }
    assert!(uses > 20);
}
