//! Self-contained HTML pages. Whatever text goes in stays text, and what it has in backticks is set as code.

use std::fmt::Write;

use super::Table;
use super::prose::prose;
use crate::plot::{Figure, escape};

/// A page with fewer headings has no contents.
const FEWEST_IN_CONTENTS: usize = 3;

/// What kind of news a notice brings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Good,
    Warning,
    Bad,
}

/// A page in the making, written from the top down.
#[derive(Clone, Debug)]
pub struct Page {
    html: String,
    figures: usize,
    /// Where the title ends, and the headings that the contents there will list.
    top: usize,
    headings: Vec<String>,
}

impl Page {
    pub fn new(title: &str) -> Self {
        let (title, style) = (escape(title), include_str!("page.css"));
        let html = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title}</title>\n<style>\n{style}</style>\n</head>\n<body>\n<h1>{title}</h1>\n"
        );
        Self { top: html.len(), html, figures: 0, headings: Vec::new() }
    }

    pub fn heading(&mut self, text: &str) -> &mut Self {
        self.headings.push(prose(text));
        let _ = writeln!(self.html, "<h2 id=\"section-{}\">{}</h2>", self.headings.len(), prose(text));
        self
    }

    pub fn paragraph(&mut self, text: &str) -> &mut Self {
        self.element("p", "", &prose(text))
    }

    /// A paragraph that stands out.
    pub fn notice(&mut self, tone: Tone, text: &str) -> &mut Self {
        let class = match tone {
            Tone::Good => "notice good",
            Tone::Warning => "notice warning",
            Tone::Bad => "notice bad",
        };
        self.element("p", class, &prose(text))
    }

    pub fn list(&mut self, items: impl IntoIterator<Item = impl AsRef<str>>) -> &mut Self {
        let items: String = items.into_iter().map(|item| ["<li>", &prose(item.as_ref()), "</li>"].concat()).collect();
        self.element("ul", "", &items)
    }

    /// A link to a file beside the page, by its relative path.
    pub fn link(&mut self, path: &str, text: &str) -> &mut Self {
        let path = path.replace('%', "%25").replace('#', "%23").replace('?', "%3F");
        self.element("p", "link", &format!("<a href=\"./{}\">{}</a>", escape(&path), escape(text)))
    }

    /// Adds a table, unless it has no rows.
    pub fn table(&mut self, table: &Table) -> &mut Self {
        if table.is_empty() { self } else { self.element("div", "table", &table.html()) }
    }

    /// Adds numbered figures, side by side where they fit.
    pub fn figures<'a>(&mut self, figures: impl IntoIterator<Item = &'a Figure>) -> &mut Self {
        self.html.push_str("<div class=\"figures\">\n");
        for Figure { svg, caption, .. } in figures {
            self.figures += 1;
            let (number, caption) = (self.figures, prose(caption));
            let _ =
                writeln!(self.html, "<figure>{svg}<figcaption><b>Figure {number}.</b> {caption}</figcaption></figure>");
        }
        self.html.push_str("</div>\n");
        self
    }

    /// Preformatted text, folded away under its `summary`.
    pub fn listing(&mut self, summary: &str, text: &str) -> &mut Self {
        self.element("details", "", &format!("<summary>{}</summary><pre>{}</pre>", escape(summary), escape(text)))
    }

    pub fn finish(mut self) -> String {
        if self.headings.len() >= FEWEST_IN_CONTENTS {
            let link = |(number, heading)| format!("<li><a href=\"#section-{number}\">{heading}</a></li>");
            let links: String = (1..).zip(&self.headings).map(link).collect();
            self.html.insert_str(self.top, &format!("<nav aria-label=\"Contents\"><ul>{links}</ul></nav>\n"));
        }
        self.element("footer", "", concat!("Written by rans2d ", env!("CARGO_PKG_VERSION")));
        self.html + "</body>\n</html>\n"
    }

    fn element(&mut self, tag: &str, class: &str, html: &str) -> &mut Self {
        let class = if class.is_empty() { String::new() } else { format!(" class=\"{class}\"") };
        let _ = writeln!(self.html, "<{tag}{class}>{html}</{tag}>");
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn backticks_set_code_and_let_no_markup_through() {
        assert_eq!(prose("on `<b>` and `a`, 5` <"), "on <code>&lt;b&gt;</code> and <code>a</code>, 5` &lt;");
        let (mut page, mut table) = (Page::new("title"), Table::new(["`a`"]));
        let figure = Figure { name: "name".into(), caption: "`a`".into(), svg: String::new() };
        page.heading("`a`").paragraph("`a`").notice(Tone::Bad, "`a`").list(["`a`"]).figures([&figure]);
        page.table(table.row(["`a`"]));
        assert_eq!(page.finish().matches("<code>a</code>").count(), 7);
    }
}
