//! Formulas such as `24*y*(0.5-y)`, evaluated at one point or along a row of points.
//!
//! From loosest to tightest: `< <= > >=`, `+ -`, `* /`, a sign, `^`. So `-y^2` is -(y^2), and
//! `2^3^2` is 2^(3^2). A comparison gives 1 or 0.

mod expression;
mod functions;
mod parser;

use expression::{CHUNK, Expression};
pub use parser::{FormulaError, braced};

/// A parsed formula, with its constant parts already worked out.
#[derive(Clone, Debug)]
pub struct Formula(Expression);

impl Formula {
    /// Each of `variables` is bound to its place in that list. A variable hides a constant of the
    /// same name; `pi` is always known.
    pub fn parse(text: &str, variables: &[&str], constants: &[(String, f64)]) -> Result<Self, FormulaError> {
        parser::parse(text, variables, constants).map(Self)
    }

    pub fn constant(value: f64) -> Self {
        Self(Expression::Number(value))
    }

    /// With the variable that has this place added to it.
    pub fn plus_variable(self, variable: usize) -> Self {
        Self(Expression::binary(&functions::ADD, self.0, Expression::Variable(variable)))
    }

    /// The value, if it depends on no variable.
    pub fn as_constant(&self) -> Option<f64> {
        self.0.as_number()
    }

    /// Whether it reads the variable with this place.
    pub fn uses(&self, variable: usize) -> bool {
        self.0.uses(variable)
    }

    pub fn evaluate(&self, variables: &[f64]) -> f64 {
        self.0.at_point(variables)
    }

    /// Fills `values`, with the same bits as [`Self::evaluate`] and no allocation. The slice of each
    /// variable that the formula uses is at least as long as `values`.
    pub fn evaluate_row(&self, variables: &[&[f64]], values: &mut [f64]) {
        for (index, chunk) in values.chunks_mut(CHUNK).enumerate() {
            self.0.along_row(variables, index * CHUNK, chunk);
        }
    }
}

/// Whether a formula can refer to something by this name.
pub fn is_name(name: &str) -> bool {
    name.starts_with(parser::starts_name) && name.chars().all(parser::continues_name)
}

/// Whether the name is a word of the text, which need not be a formula.
pub fn names(text: &str, name: &str) -> bool {
    text.split(|letter| !parser::continues_name(letter)).any(|word| word == name)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::parser::MAX_LENGTH;
    use super::*;

    fn parse(text: &str) -> Result<Formula, FormulaError> {
        Formula::parse(text, &["x", "y"], &[("height".into(), 4.0)])
    }

    #[test]
    fn operators_bind_as_in_mathematics() {
        for (text, expected) in [
            ("-y^2", -9.0),
            ("exp(-y^2)", (-9f64).exp()),
            ("2^3^2", 512.0),
            ("x**-2", 0.25),
            ("1 - x - y", -4.0),
            ("12 / x / y", 2.0),
            ("2*-x + .5e1", 1.0),
            ("(-x)^5", -32.0),
            ("height^1.5 + height^0.5 + x^0", 11.0),
            ("min(x, y, 1) + max(x, y) + abs(−x)", 6.0),
            ("if(x + 1 >= y, 10, sqrt(-1)) + step(-x)", 10.0),
            ("cos(pi) + 1d1", 9.0),
        ] {
            assert_eq!(parse(text).unwrap().evaluate(&[2.0, 3.0]), expected, "{text}");
        }
    }

    #[test]
    fn constants_are_folded() {
        assert_eq!(parse("if(height > 1, 2^height, x)").unwrap().as_constant(), Some(16.0));
        let formula = parse("height * y").unwrap();
        assert!(formula.uses(1) && !formula.uses(0));
    }

    #[test]
    fn errors_have_their_position() {
        for (text, at, words) in [
            ("2*hieght", "hieght", "`height`"),
            ("2*{a.p", "{", "}"),
            ("2y", "y", "*"),
            ("sqr(x)", "sqr", "`sqrt`"),
            ("(x + 1", "(", ")"),
            ("0,5*x", ",", "decimal point"),
            ("x + ", "", "number"),
            ("atan2(x)", "atan2(x)", "atan2(a, b)"),
            ("1 < x < 2", "<", "multiply"),
            ("1e999", "1e999", "1.5e-3"),
        ] {
            let error = parse(text).unwrap_err();
            assert_eq!(&text[error.span.clone()], at, "{text}");
            assert!(error.remedy.contains(words), "{text}: {error:?}");
        }
    }

    #[test]
    fn limits_hold_and_the_longest_formula_fits_the_stack() {
        assert!(parse(&"(".repeat(1000)).unwrap_err().cause.contains("nested"));
        assert!(parse(&"-".repeat(1000)).unwrap_err().cause.contains("nested"));
        assert!(parse(&"1".repeat(MAX_LENGTH + 1)).unwrap_err().cause.contains("longer"));
        let mut values = [0.0];
        parse(&("x+".repeat(MAX_LENGTH / 2 - 1) + "x")).unwrap().evaluate_row(&[&[1.0]], &mut values);
        assert_eq!(values, [(MAX_LENGTH / 2) as f64]);
    }

    /// A formula, with its value at x = 2, y = 3 worked out independently.
    fn formulas() -> impl Strategy<Value = (String, f64)> {
        let leaf = prop_oneof![
            Just(("x".to_owned(), 2.0)),
            Just(("y".to_owned(), 3.0)),
            (0.0..9.0).prop_map(|value: f64| (value.to_string(), value)),
        ];
        leaf.prop_recursive(5, 40, 2, |inner| {
            (0..8, inner.clone(), inner).prop_map(|(kind, (s, a), (t, b))| match kind {
                0 => (format!("({s} + {t})"), a + b),
                1 => (format!("({s} - {t})"), a - b),
                2 => (format!("({s} * {t})"), a * b),
                3 => (format!("({s} / (1 + {t}^2))"), a / (1.0 + b * b)),
                4 => (format!("(-sin({s})^3)"), -(a.sin() * a.sin() * a.sin())),
                5 => (format!("max({s}, {t})"), a.max(b)),
                6 => (format!("tanh({s})"), a.tanh()),
                _ => (format!("if({s} < {t}, {t}, x)"), if a < b { b } else { 2.0 }),
            })
        })
    }

    proptest! {
        #[test]
        fn points_and_rows_give_the_right_value((text, expected) in formulas()) {
            prop_assume!(text.len() <= MAX_LENGTH);
            let formula = parse(&text).unwrap();
            prop_assert_eq!(formula.evaluate(&[2.0, 3.0]), expected);
            let x: Vec<f64> = (0..CHUNK + 7).map(|i| 0.1 * i as f64).collect();
            let y: Vec<f64> = x.iter().map(|x| 1.0 - x).collect();
            let mut row = vec![0.0; x.len()];
            formula.evaluate_row(&[&x, &y], &mut row);
            for i in 0..row.len() {
                prop_assert_eq!(row[i].to_bits(), formula.evaluate(&[x[i], y[i]]).to_bits());
            }
        }

        #[test]
        fn any_text_gives_a_formula_or_a_position(text in "[-+*/^(),.<=0-9edxy µ−]{0,12}|\\PC{0,12}") {
            if let Err(error) = parse(&text) {
                prop_assert!(text.get(error.span).is_some());
            }
        }
    }
}
