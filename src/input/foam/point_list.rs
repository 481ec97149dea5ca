//! The vertices that a `#codeStream` stands for, if it only lists points and then adds an image of each, as in OpenFOAM's
//! tutorial of a cylinder. The text is read and never run.

use regex_lite::Regex;

use super::arithmetic::{Dialect, Operand, translate};
use super::term::Term;

/// These fit the code once it is without its comments and blanks.
const LISTED: &str = r"^pointFieldpoints(?:\((\d+)\);((?:points\[\d+\]=[^;]*;)*)|\(\{(.*?),?\}\);)(.*)os<<points;$";
const IMAGES: &str = r"^(?:const)?labelsz=points\.size\(\);points\.(?:setSize|resize)\(2\*sz\);for\(labeli=0;i<sz;(?:i\+\+|\+\+i)\)\{constpoint&pt=points\[i\];points\[i\+sz\]=([^;]*);\}$";

fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the patterns of this file are sound")
}

/// `names` gives the values of macros. None if the code does anything else.
pub fn listed_points(code: &str, names: &dyn Fn(&str) -> Option<Operand>) -> Option<Vec<[f64; 3]>> {
    let code = pattern(r"//.*|(?s:/\*.*?\*/)|\s").replace_all(code, "");
    let parts = pattern(LISTED).captures(&code)?;
    let point = |text: &str, names: &dyn Fn(&str) -> Option<Operand>| {
        let terms = translate(text, Dialect::Cpp, names).ok()?.components();
        <[f64; 3]>::try_from(terms.iter().map(Term::as_number).collect::<Option<Vec<f64>>>()?).ok()
    };
    let mut points: Vec<[f64; 3]> = match parts.get(3) {
        Some(list) => {
            let inside = list.as_str().strip_prefix('{')?.strip_suffix('}')?;
            inside.split("},{").map(|own| point(&format!("point({own})"), names)).collect::<Option<_>>()?
        }
        None => {
            let assigned = |(place, own): (usize, &str)| point(own.strip_prefix(&format!("points[{place}]="))?, names);
            let points: Vec<_> = parts[2].split_terminator(';').enumerate().map(assigned).collect::<Option<_>>()?;
            (parts[1].parse() == Ok(points.len())).then_some(points)?
        }
    };
    if !parts[4].is_empty() {
        let image = pattern(IMAGES).captures(&parts[4])?;
        for own in points.clone() {
            let with_point =
                |name: &str| (name == "pt").then(|| Operand::Vector(own.map(Term::from))).or_else(|| names(name));
            points.push(point(&image[1], &with_point)?);
        }
    }
    Some(points)
}
