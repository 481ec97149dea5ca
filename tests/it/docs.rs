//! Runs every command and loads every case in README.md and docs/.
//!
//! Each page has a folder of its own that holds the shipped cases. The tag of a block says what it is:
//!
//! | tag | what is done |
//! | --- | --- |
//! | `sh` | Each line that starts with `rans2d` must exit with 0, or with N if it ends in `# exit N`. |
//! | `toml` | A whole case is loaded. A fragment is laid over the page's last whole case, or the main one. |
//! | `toml on=PATH` | The fragment is laid over that case. |
//! | `toml other` | It must be TOML. |
//! | `LANGUAGE file=NAME` | It is written to that file. |

use std::path::{Path, PathBuf};
use std::process::Command;

use rans2d::{Case, Overrides};
use toml::{Table, Value};

use crate::workspace::Workspace;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn pages() -> Vec<PathBuf> {
    let docs = std::fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    docs.chain([Path::new(ROOT).join("README.md")])
        .filter(|path| path.is_file() && path.extension() == Some("md".as_ref()))
        .collect()
}

fn copy_tree(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in std::fs::read_dir(from).into_iter().flatten().flatten() {
        match entry.path().is_dir() {
            true => copy_tree(&entry.path(), &to.join(entry.file_name())),
            false => drop(std::fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

/// The words of each block's tag, and its text.
fn blocks(page: &str) -> Vec<(Vec<&str>, String)> {
    let mut lines = page.lines();
    let mut blocks = Vec::new();
    while let Some(tag) = lines.find_map(|line| line.trim_start().strip_prefix("```")) {
        let body = lines.by_ref().take_while(|line| line.trim() != "```").flat_map(|line| [line, "\n"]);
        blocks.push((tag.split_whitespace().collect(), body.collect()));
    }
    blocks
}

fn run_line(here: &Workspace, line: &str) -> Result<(), String> {
    let expected = line.rsplit_once("# exit ").map_or(0, |(_, status)| status.trim().parse().unwrap());
    let script = format!("rans2d() {{ \"$PROGRAM\" \"$@\"; }}\n{line}");
    let mut shell = Command::new("sh");
    let output = shell
        .args(["-c", &script])
        .env("PROGRAM", env!("CARGO_BIN_EXE_rans2d"))
        .current_dir(here.path(""))
        .output()
        .unwrap();
    match output.status.code() {
        Some(status) if status == expected => Ok(()),
        status => Err(format!("`{line}` ended with {status:?}\n{}", String::from_utf8_lossy(&output.stderr))),
    }
}

/// Tables merge, but for those of boundaries; all else is replaced.
fn lay_over(base: &mut Table, fragment: Table, are_boundaries: bool) {
    for (key, value) in fragment {
        match (base.get_mut(&key), value) {
            (Some(Value::Table(below)), Value::Table(above)) if !are_boundaries => {
                lay_over(below, above, key == "boundary")
            }
            (_, value) => drop(base.insert(key, value)),
        }
    }
}

/// A case as text. A `Table` sorts its keys, but the parameters must keep the order that they have in `source`.
fn to_text(mut case: Table, source: &str) -> String {
    let Some(Value::Table(parameters)) = case.remove("parameters") else { return case.to_string() };
    let mut parameters: Vec<_> = parameters.into_iter().collect();
    parameters.sort_by_key(|(name, _)| source.lines().position(|line| line.starts_with(&format!("{name} ="))));
    let lines: String = parameters.iter().map(|(name, value)| format!("{name} = {value}\n")).collect();
    format!("{case}\n[parameters]\n{lines}")
}

fn load_block(here: &Workspace, text: &str, on: Option<&str>, last_whole: &mut Option<String>) -> Result<(), String> {
    let block: Table = text.parse().map_err(|error| format!("{error}"))?;
    let (case, folder) = if ["fluid", "mesh", "boundary"].iter().all(|key| block.contains_key(*key)) {
        *last_whole = Some(text.into());
        (text.to_string(), here.path(""))
    } else {
        let (source, folder) = match (on, &last_whole) {
            (None, Some(whole)) => (whole.clone(), here.path("")),
            _ => {
                let path = on.unwrap_or("cases/driver_seegmiller.toml");
                (here.text(path), here.path(path).parent().unwrap().into())
            }
        };
        let mut base = source.parse().unwrap();
        lay_over(&mut base, block, false);
        (to_text(base, &(source + text)), folder)
    };
    Case::from_text("snippet", &case, folder, &Overrides::default()).map(drop).map_err(|error| error.to_string())
}

/// The outcome of each command and each case on a page.
fn try_page(page: &str) -> Vec<Result<(), String>> {
    let here = Workspace::empty();
    for folder in ["cases", "meshes", "validation"] {
        copy_tree(&Path::new(ROOT).join(folder), &here.path(folder));
    }
    let blocks = blocks(page);
    let (mut outcomes, mut last_whole) = (Vec::new(), None);
    let option = |tag: &[&str], name: &str| tag.iter().find_map(|word| word.strip_prefix(name)).map(String::from);
    // A table may be shown after the case that names it.
    for (tag, text) in blocks.iter().rev() {
        option(tag, "file=").inspect(|name| here.write(name, text));
    }
    for (tag, text) in &blocks {
        option(tag, "file=").inspect(|name| here.write(name, text));
        match tag[..] {
            ["sh", ..] => {
                let text = text.replace("\\\n", "");
                outcomes.extend(
                    text.lines()
                        .map(str::trim)
                        .filter(|line| line.starts_with("rans2d "))
                        .map(|line| run_line(&here, line)),
                );
            }
            ["toml", "other", ..] => outcomes.push(text.parse::<Table>().map(drop).map_err(|error| error.to_string())),
            ["toml", ..] => outcomes.push(load_block(&here, text, option(tag, "on=").as_deref(), &mut last_whole)),
            _ => {}
        }
    }
    outcomes
}

#[test]
fn every_command_runs_and_every_case_loads() {
    let (mut tried, mut faults) = (0, Vec::new());
    for page in pages() {
        let outcomes = try_page(&std::fs::read_to_string(&page).unwrap());
        tried += outcomes.len();
        faults.extend(outcomes.into_iter().filter_map(Result::err).map(|fault| format!("{}: {fault}", page.display())));
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
    assert!(tried >= 10, "only {tried} snippets were found");
}

#[test]
fn a_wrong_snippet_is_caught() {
    let page = "```sh\nrans2d runn\nrans2d runn # exit 2\n```\n```toml\nfluid.viscosty = 1\n```\n```toml\nfluid.viscosity = 1\n```\n";
    assert_eq!(try_page(page).iter().map(Result::is_ok).collect::<Vec<_>>(), [false, true, false, true]);
}

#[test]
fn every_link_to_a_file_leads_to_one() {
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split([')', '#']).next());
        for target in targets.filter(|target| !target.contains("://") && !target.contains(' ') && target.contains('.'))
        {
            assert!(page.parent().unwrap().join(target).exists(), "{}: {target}", page.display());
        }
    }
}

#[test]
fn every_link_to_a_section_leads_to_one() {
    let anchor = |heading: &str| -> String {
        let kept = heading.trim_start_matches('#').trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
        kept.collect::<String>().to_lowercase().replace(' ', "-")
    };
    for page in pages() {
        let text = std::fs::read_to_string(&page).unwrap();
        let targets = text.split("](").skip(1).filter_map(|rest| rest.split(')').next()?.split_once('#'));
        for (file, section) in targets.filter(|(file, _)| !file.contains("://")) {
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let target = std::fs::read_to_string(target).unwrap();
            let is_there = target.lines().any(|line| line.starts_with('#') && anchor(line) == section);
            assert!(is_there, "{}: {file}#{section}", page.display());
        }
    }
}

#[test]
fn every_command_is_in_the_manual_and_has_an_example_in_its_help() {
    let here = Workspace::empty();
    let manual = std::fs::read_to_string(Path::new(ROOT).join("docs/commands.md")).unwrap();
    let help = here.run("--help", 0).out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    let commands: Vec<&str> = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next()).collect();
    assert!(commands.contains(&"run"));
    for command in commands.into_iter().filter(|command| !["", "help"].contains(command)) {
        assert!(manual.contains(&format!("| `{command}")), "docs/commands.md lacks `{command}`");
        let help = here.run(&format!("{command} --help"), 0).out;
        assert!(help.contains("Example") || help.contains("Commands:"), "`{command} --help` has no example");
    }
}
