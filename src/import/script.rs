//! The programs that a case's scripts name. The scripts are only read.

use std::path::Path;

use rans2d_input::text;

/// The usual names of a script that runs all, and then of those that only make the mesh.
const SCRIPTS: [&str; 12] = [
    "Allrun",
    "AllRun",
    "Allrun.sh",
    "allrun",
    "run.sh",
    "run",
    "Run.sh",
    "run_all.sh",
    "Allrun.pre",
    "Allmesh",
    "makeMesh",
    "mesh.sh",
];
/// Words that may stand before a program.
const LAUNCHERS: [&str; 10] =
    ["runApplication", "runParallel", "mpirun", "mpiexec", "sh", "bash", "time", "nohup", "foamJob", "pyFoamRunner.py"];
/// Their options that take a value.
const OPTIONS: [&str; 5] = ["-s", "-suffix", "-np", "-n", "-l"];

/// A program, and its arguments without quotes and brackets.
pub struct Command {
    pub name: String,
    pub arguments: Vec<String>,
}

impl Command {
    /// The words after an option.
    pub fn after(&self, option: &str) -> Option<&[String]> {
        self.arguments.iter().position(|own| own == option).map(|place| &self.arguments[place + 1..])
    }
}

/// In the order in which they stand; none if there is no script.
pub fn read(root: &Path) -> Option<Vec<Command>> {
    let first = SCRIPTS.iter().find(|name| root.join(name).is_file())?;
    let mut commands = Vec::new();
    follow(root, first, &mut Vec::new(), &mut commands);
    Some(commands)
}

fn follow(root: &Path, script: &str, seen: &mut Vec<String>, commands: &mut Vec<Command>) {
    seen.push(script.into());
    let Ok(source) = text::read(&root.join(script)) else { return };
    let text = source.text.replace("\\\n", " ");
    let statements = text.lines().flat_map(|line| line.split('#').next()).flat_map(|line| line.split([';', '&', '|']));
    for command in statements.filter_map(command) {
        let is_script = !command.name.contains('/') && root.join(&command.name).is_file();
        match is_script && !seen.contains(&command.name) && seen.len() < SCRIPTS.len() {
            true => follow(root, &command.name, seen, commands),
            false => commands.push(command),
        }
    }
}

fn command(statement: &str) -> Option<Command> {
    let plain = statement.split('>').next()?.replace(['"', '\'', '(', ')'], " ");
    let mut words = plain.split_whitespace();
    let name = loop {
        match words.next()? {
            option if OPTIONS.contains(&option) => _ = words.next(),
            word if LAUNCHERS.contains(&word) || word.starts_with('-') => {}
            name => break name.trim_start_matches("./").into(),
        }
    };
    Some(Command { name, arguments: words.map(String::from).collect() })
}
