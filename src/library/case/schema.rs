//! The two uses of the list of keys: checking a document's layout, and a JSON schema for editors.

use serde_json::json;

use super::keys::{CASE, Key, Kind};
use rans2d_input::document::{Node, Value};
use rans2d_input::{InputError, Result, nearest, suggestion};

/// Refuses unknown keys, and values that stand where a table or a list of tables belongs.
pub fn check_layout(document: &Node) -> Result<()> {
    check(document, CASE, "")
}

fn check(node: &Node, kind: Kind, path: &str) -> Result<()> {
    let inside = |entry: &Node| if path.is_empty() { entry.key.clone() } else { format!("{path}.{}", entry.key) };
    let misshapen =
        |what: &str, remedy| Err(InputError::new(format!("`{path}` must be {what}")).at(&node.place).help(remedy));
    match (kind, &node.value) {
        (Kind::Table(keys), Value::Table(entries)) => entries.iter().try_for_each(|entry| {
            let key = keys.iter().find(|key| key.name == entry.key).ok_or_else(|| unknown(entry, keys, path))?;
            check(entry, key.kind, &inside(entry))
        }),
        (Kind::Map(kind), Value::Table(entries)) => {
            entries.iter().try_for_each(|entry| check(entry, *kind, &inside(entry)))
        }
        (Kind::List(kind), Value::List(list)) => list.iter().try_for_each(|element| check(element, *kind, path)),
        (Kind::Either(&[.., table @ Kind::Table(_)]), Value::Table(_)) => check(node, table, path),
        (Kind::Either(&[Kind::Choice(_), Kind::Table(_)]), Value::Text(_)) => Ok(()),
        (Kind::Either(&[Kind::Choice(_), table @ Kind::Table(_)]), _) => check(node, table, path),
        (Kind::Table(keys), _) => misshapen("a table", format!("write `{} = {{ {} = ... }}`", node.key, keys[0].name)),
        (Kind::Map(_), _) => misshapen("a table", format!("write `{} = {{ NAME = ... }}`", node.key)),
        (Kind::List(Kind::Table(_)), _) => {
            misshapen("a list of tables", format!("head each with [[{path}]], in double brackets"))
        }
        (Kind::List(Kind::Text), _) => misshapen("a list", format!("write `{} = [\"...\"]`", node.key)),
        _ => Ok(()),
    }
}

fn unknown(entry: &Node, keys: &[Key], path: &str) -> InputError {
    let within = if path.is_empty() { String::new() } else { format!(" in `{path}`") };
    let error = InputError::new(format!("unknown key `{}`{within}", entry.key)).at(&entry.key_place);
    let known = || keys.iter().map(|key| key.name);
    let homes = all_keys().into_iter().filter(|(_, name)| *name == entry.key);
    let homes: Vec<String> = homes
        .map(|(table, _)| {
            if table.is_empty() { "at the top of the file, above every table".into() } else { format!("in `{table}`") }
        })
        .collect();
    // A key with a like name may be in other units, so its meaning goes with it.
    let error = match keys.iter().find(|key| Some(key.name) == nearest(&entry.key, known())) {
        Some(Key { name, meaning, .. }) => error.help(format!("did you mean `{name}`? {meaning}")),
        None if homes.is_empty() => error.help(suggestion(&entry.key, known())),
        None => error,
    };
    if homes.is_empty() {
        error
    } else {
        error.help(format!("`{}` belongs {}", entry.key, homes[..homes.len().min(3)].join(" or ")))
    }
}

/// Every key, after the path of its table.
pub fn all_keys() -> Vec<(String, &'static str)> {
    fn collect(kind: Kind, path: &str, found: &mut Vec<(String, &'static str)>) {
        match kind {
            Kind::Table(keys) => {
                for key in keys {
                    found.push((path.trim_start_matches('.').into(), key.name));
                    collect(key.kind, &format!("{path}.{}", key.name), found);
                }
            }
            Kind::Map(kind) => collect(*kind, &format!("{path}.NAME"), found),
            Kind::List(kind) => collect(*kind, path, found),
            Kind::Either(kinds) => kinds.iter().for_each(|kind| collect(*kind, path, found)),
            _ => {}
        }
    }
    let mut found = Vec::new();
    collect(CASE, "", &mut found);
    found
}

/// The JSON schema of a case file.
pub fn json_schema() -> serde_json::Value {
    let mut schema = describe(CASE);
    schema["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    schema["title"] = json!("rans2d case");
    schema["required"] = json!(["fluid", "turbulence", "mesh", "boundary"]);
    schema
}

fn describe(kind: Kind) -> serde_json::Value {
    match kind {
        Kind::Number => json!({ "type": ["number", "string"] }),
        Kind::Text => json!({ "type": "string" }),
        Kind::Flag => json!({ "type": "boolean" }),
        Kind::Choice(names) => json!({ "enum": names() }),
        Kind::List(kind) => json!({ "type": "array", "items": describe(*kind) }),
        Kind::Map(kind) => json!({ "type": "object", "additionalProperties": describe(*kind) }),
        Kind::Either(kinds) => json!({ "anyOf": kinds.iter().copied().map(describe).collect::<Vec<_>>() }),
        Kind::Table(keys) => {
            let property = |key: &Key| {
                let mut schema = describe(key.kind);
                schema["description"] = json!(key.meaning);
                (key.name.to_owned(), schema)
            };
            let properties: serde_json::Map<_, _> = keys.iter().map(property).collect();
            json!({ "type": "object", "properties": properties, "additionalProperties": false })
        }
    }
}
