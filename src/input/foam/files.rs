//! Finding a file, and reading its header.

use std::path::{Path, PathBuf};

use super::entry::Value;
use super::lexer::{Lexer, Token};
use crate::Result;
use crate::scanner::RawFile;

/// The most words in a header.
const MAX_WORDS: usize = 1000;

/// The file `name` in `folder`; or its gzipped copy, or the original from which a script would copy it.
pub fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    let endings = ["", ".gz", ".orig", ".orig.gz", ".org", ".org.gz"];
    endings.iter().map(|ending| folder.join(format!("{name}{ending}"))).find(|path| path.is_file())
}

/// Reads the header, if there is one. Gives the class that it names, and a lexer at the data.
pub fn open_list(file: &RawFile) -> Result<(String, Lexer<'_>)> {
    let (mut lexer, mut words) = (Lexer::new(file), Vec::new());
    lexer.peek()?;
    if lexer.scanner.rest().starts_with(b"FoamFile") {
        while !lexer.accept(b'}')? {
            match lexer.token()?.filter(|_| words.len() < MAX_WORDS) {
                Some(Token::Value(Value::Word(word) | Value::Text(word))) => words.push(word),
                Some(_) => {}
                None => return Err(lexer.scanner.expected("`}`")),
            }
        }
    }
    let value = |key: &str| words.windows(2).find(|pair| pair[0] == key).map(|pair| pair[1].as_str());
    if value("format") == Some("binary") {
        lexer.expect_binary(value("arch").unwrap_or_default());
    }
    Ok((value("class").unwrap_or_default().into(), lexer))
}
