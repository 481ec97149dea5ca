use proptest::prelude::*;

use super::*;

fn read(text: &str, zone: Option<usize>) -> Result<Vec<Vec<f64>>> {
    let source = Source::new("inlet.csv", text);
    let table = Table::parse(&source, &["y", "u"], zone)?;
    ["y", "u"]
        .into_iter()
        .map(|name| table.numbers(table.column(&[name])?.ok_or_else(|| table.missing(name))?))
        .collect()
}

#[test]
fn every_dialect_gives_the_clean_numbers() {
    for text in [
        "y,u\n0,1.5\n0.5,-2\n1,3e-2",
        "y, u,\n0, 1.5,\n0.5, -2,\n1, 3e-2,\n,,\n",
        "sep=;\nY;U\n0;1,5\n0,5;-2\n1;3,0E-02\n",
        "\"y\",\"u\"\n\"0\",\"1,5\"\n\"0,5\",\"-2\"\n\"1\",\"0,03\"\n",
        "y (m)\tu (m/s)\n0\t1,5\n0,5\t−2\n1\t0,03\n",
        "y\t\tu\n0\t\t1.5\n0.5\t-2\n1\t\t0.03\n",
        "  y [m]   u [m/s]\n  0.0D0 1.5D0\n  .5 -2.\n  1 0.03 # edge\n",
        "y u\n0 1,5\n0,5 -2\n1 0,03\n",
        "Profile of u against y, run 12 of 2024\n\nRe,5000\nu,note,y\nm/s,,m\n1.5,wall,0\n\n-2,,0.5\n0.03,\"a, b\",1\nSource: lab\n",
        "Profile of u against y at x = 3 in 2024\ny u\n--- ---\n0 1.5\n0.5 -2\n1 0.03\n",
        "# made by a script\n# y u\n0 1.5\n# halfway\n0.5 -2\n1 0.03\n",
        ",y,u\n0,0,1.5\n1,0.5,-2\n2,1,0.03\n",
        "```\ny,u\n0,1.5\n0.5,-2\n1,0.03\n```\n",
        "| y | u |\n|---|---|\n| 0 | 1.5 |\n| 0.5 | -2 |\n| 1 | 0.03 |\n",
        "TITLE = \"inlet 1 2\"\nVARIABLES = \"Y\"\n\"U\"\nZONE T=\"a\"\n I=3, J=1, F=POINT\nDT=(SINGLE SINGLE)\n0 1.5\n0.5 -2\n1 0.03\n",
        "VARIABLES = \"y\" \"u\"\nZONE T=\"i=2\"\n I = 3, J=1, ZONETYPE=Ordered\n DATAPACKING=BLOCK\n0 0.5\n1\n1.5 -2 0.03\n",
        "(title \"u\")\n(labels \"y\" \"u\")\n\n((xy/key/label \"line 1 2\")\n0\t1.5\n0.5\t-2\n1\t0.03\n)\n",
        "'y',\"u'\",u(rms),U (m/s),u',\"u (m/s, std. dev.)\"\n0,9,9,1.5,9,9\n0.5,9,9,-2,9,9\n1,9,9,0.03,9,9\n",
        "y (m) u (r.m.s.) u (m s-1) u''\n0 9 1.5 9\n0.5 9 -2 9\n1 9 0.03 9\n",
        "variables=y,u\n0, 1.5\n0.5, -2\n1, 0.03\n",
    ] {
        let columns = read(text, None).unwrap_or_else(|error| panic!("{text}\n{error}"));
        assert_eq!(columns, [[0.0, 0.5, 1.0], [1.5, -2.0, 0.03]], "{text}");
    }
}

#[test]
fn a_zone_can_be_picked() {
    let text = "variables=\"y\",\"u\"\nzone t=\"a\"\n0 1\n1 2\nzone t=\"b\"\n0 3\n1 4\n";
    assert_eq!(read(text, Some(2)).unwrap()[1], [3.0, 4.0]);
    assert!(read(text, None).unwrap_err().cause().contains("2 zones"));
    let text = "# y u\n0 1\n1 2\n\n\n# behind\n0 3\n1 4\n";
    assert_eq!(read(text, Some(2)).unwrap()[1], [3.0, 4.0]);
    assert!(read(text, Some(3)).unwrap_err().cause().contains("2 zones"));
}

#[test]
fn faults_are_refused_with_their_row() {
    for (text, words) in [
        ("y,u\n0,1\n1,\n2,3\n", "row 3 of `inlet.csv` has an empty cell in column `u`"),
        ("y\tu\tk\n0\t1\t1\n1\t\t1\n2\t3\t1\n", "row 3 of `inlet.csv` has an empty cell"),
        ("y,u\n0,n/a\n1,2\n2,3\n", "row 2 of `inlet.csv` has `n/a`"),
        ("y,u\n0,1\n1,2\n2,nan\n", "row 4 of `inlet.csv` has `nan`"),
        ("y,u\n0,1\n1,2\n2\n", "row 4 of `inlet.csv` has an empty cell"),
        ("y,u,k\n0,1,1\n1,2,1\n,3\n", "row 4 of `inlet.csv` has an empty cell"),
        ("y,u\n0,1\n#N/A,2\n2,3\n", "row 3 of `inlet.csv` has `#N/A`"),
        ("y;u\n0;1\n#¡VALOR!;2\n2;3\n", "row 3 of `inlet.csv` has `#¡VALOR!`"),
        ("y u k\n0 1 1\n1 2\n2 3 1\n", "row 3 of `inlet.csv` has 2 cells"),
        ("y,u\n0,1\n0,5,2\n1,3\n", "row 3 of `inlet.csv` has 3 cells"),
        ("y;u\n0;1.234\n0,5;2\n", "row 2 of `inlet.csv` has `1.234`"),
        ("y,u,U\n0,1,1\n1,2,2\n", "two columns"),
        ("0,1\n1,2\n", "no column `y`"),
        ("y,u\n", "no rows"),
        ("variables=y,u\nzone i=3, f=block\n0 1\n1 2\n", "blocks"),
        ("variables=y,u\nzone i=2, f=block\n0 1\n1 nan\n", "row 4 of `inlet.csv` has `nan`"),
    ] {
        let error = read(text, None).expect_err(text);
        assert!(error.cause().contains(words), "{text}\n{error}");
    }
}

#[test]
fn a_few_rows_may_have_spaces_for_tabs() {
    let rows = "0\t1.5\n".repeat(30);
    let columns = read(&format!("y\tu\n1.0 0.25\n{rows}2 -3\n"), None).unwrap();
    let (y, u) = (&columns[0], &columns[1]);
    assert_eq!((y.len(), [y[0], u[0], y[31], u[31]]), (32, [1.0, 0.25, 2.0, -3.0]));
    assert!(read(&format!("y\tu\n{rows}1 000\t2\n{rows}"), None).is_err());
}

#[test]
fn a_multitude_of_columns_is_refused() {
    for (start, cell) in [("", "1,"), ("", "1 "), ("", "1;"), ("# ", "a\t"), ("variables=", "\"a\"\n")] {
        let error = read(&format!("{start}{}\n0 1\n", cell.repeat(MAX_COLUMNS + 1)), None).unwrap_err();
        assert!(error.cause().contains("limit of 20000 columns"), "{cell}");
    }
}

proptest! {
    #[test]
    fn any_numbers_survive_any_dialect(
        rows in proptest::collection::vec([-1e6..1e6f64, -1e-6..1e-6], 1..12),
        separator in proptest::sample::select(&[",", ", ", ";", "\t", "   "][..]),
        [has_comma, has_title, is_swapped]: [bool; 3],
    ) {
        let mark = if has_comma && !separator.contains(',') { "," } else { "." };
        let line = |[y, u]: [String; 2]| (if is_swapped { [u, y] } else { [y, u] }).join(separator) + "\n";
        let mut text = String::from(if has_title { "Wind tunnel, run 7\n\n" } else { "" }) + &line(["Y".into(), "u".into()]);
        text.extend(rows.iter().map(|row| line(row.map(|value| format!("{value:?}").replace('.', mark)))));
        let expected = [0, 1].map(|column| rows.iter().map(|row| row[column]).collect::<Vec<_>>());
        prop_assert_eq!(read(&text, None).unwrap(), expected);
    }

    #[test]
    fn any_text_gives_numbers_or_a_message(text in "(y|u|[0-9]|[,;\t\n \"#.=é]|zone|variables=){0,40}") {
        match read(&text, None) {
            Ok(columns) => prop_assert!(!columns[0].is_empty() && columns[0].len() == columns[1].len()),
            Err(error) => prop_assert!(error.to_string().contains("help")),
        }
    }
}
