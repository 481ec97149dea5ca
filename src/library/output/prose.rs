//! Plain text as HTML.

use std::fmt::Write;

use crate::plot::escape;

/// `text` as HTML, with what stands between two backticks as code.
pub(super) fn prose(mut text: &str) -> String {
    let mut html = String::new();
    while let Some((before, rest)) = text.split_once('`')
        && let Some((code, after)) = rest.split_once('`')
    {
        let _ = write!(html, "{}<code>{}</code>", escape(before), escape(code));
        text = after;
    }
    html + &escape(text)
}
