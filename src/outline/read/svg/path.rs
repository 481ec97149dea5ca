//! The data of an SVG path.

use std::f64::consts::TAU;

use crate::read::pen::{Affine, Drawn, Pen};
use rans2d_mesh::Xy;
use rans2d_mesh::plane::{self, add, between, dot, left_of, scale, subtract};

/// What is left of a list of numbers, which need nothing between them where a sign or a second point parts them.
pub struct Numbers<'a>(pub &'a str);

impl Numbers<'_> {
    fn skip_separators(&mut self) {
        self.0 = self.0.trim_start_matches(|letter: char| letter.is_whitespace() || letter == ',');
    }

    pub fn next(&mut self) -> Option<f64> {
        self.skip_separators();
        let (bytes, mut has_point) = (self.0.as_bytes(), false);
        let is_exponent = |at: usize| bytes[at].eq_ignore_ascii_case(&b'e');
        let belongs = |&at: &usize| match bytes[at] {
            b'+' | b'-' => at == 0 || is_exponent(at - 1),
            b'.' => !std::mem::replace(&mut has_point, true),
            b'e' | b'E' => {
                has_point = true;
                true
            }
            byte => byte.is_ascii_digit(),
        };
        let (word, rest) = self.0.split_at((0..bytes.len()).take_while(belongs).count());
        word.parse().ok().filter(|value: &f64| value.is_finite()).inspect(|_| self.0 = rest)
    }

    fn point(&mut self, origin: Xy) -> Option<Xy> {
        Some(add(origin, [self.next()?, self.next()?]))
    }

    /// The next letter, if it passes a test.
    fn letter(&mut self, passes: fn(&u8) -> bool) -> Option<u8> {
        self.skip_separators();
        self.0.bytes().next().filter(passes).inspect(|_| self.0 = &self.0[1..])
    }

    fn flag(&mut self) -> Option<bool> {
        self.letter(|letter| b"01".contains(letter)).map(|digit| digit == b'1')
    }
}

struct Cursor<'a> {
    numbers: Numbers<'a>,
    pen: Pen<'a>,
    start: Xy,
    at: Xy,
    /// The last control point of the piece before, after the degree of that.
    control: (usize, Xy),
}

pub fn draw<'a>(data: &'a str, pen: Pen<'a>) -> Drawn {
    let (mut cursor, mut command) =
        (Cursor { numbers: Numbers(data), pen, start: [0.0; 2], at: [0.0; 2], control: (1, [0.0; 2]) }, 0);
    loop {
        command = match (cursor.numbers.letter(u8::is_ascii_alphabetic), command) {
            (Some(letter), _) => letter,
            (None, _) if cursor.numbers.0.is_empty() => return Ok(()),
            // Further points after a move are lines; no number follows a closing.
            (None, b'M' | b'm') => command - 1,
            (None, b'Z' | b'z') => 0,
            (None, _) => command,
        };
        let rest = cursor.numbers.0;
        cursor
            .follow(command)
            .ok_or_else(|| format!("this path cannot be read at `{}`", rest.chars().take(20).collect::<String>()))??;
    }
}

impl Cursor<'_> {
    fn follow(&mut self, command: u8) -> Option<Drawn> {
        let (from, numbers) = (self.at, &mut self.numbers);
        let origin = if command.is_ascii_lowercase() { from } else { [0.0; 2] };
        let (degree, control) = std::mem::replace(&mut self.control, (1, from));
        let mirrored = |wanted: usize| if degree == wanted { between(control, from, 2.0) } else { from };
        self.at = match command.to_ascii_uppercase() {
            b'M' => {
                self.start = numbers.point(origin)?;
                self.at = self.start;
                return Some(Ok(()));
            }
            b'Z' => self.start,
            b'L' => numbers.point(origin)?,
            b'H' => [origin[0] + numbers.next()?, from[1]],
            b'V' => [from[0], origin[1] + numbers.next()?],
            letter @ (b'C' | b'S') => {
                let first = if letter == b'C' { numbers.point(origin)? } else { mirrored(3) };
                (self.control, self.at) = ((3, numbers.point(origin)?), numbers.point(origin)?);
                return Some(self.pen.bezier([from, first, self.control.1, self.at]));
            }
            letter @ (b'Q' | b'T') => {
                self.control = (2, if letter == b'Q' { numbers.point(origin)? } else { mirrored(2) });
                self.at = numbers.point(origin)?;
                return Some(self.pen.bezier([from, self.control.1, self.at]));
            }
            b'A' => {
                let (radii, tilt, flags) =
                    (numbers.point([0.0; 2])?, numbers.next()?, [numbers.flag()?, numbers.flag()?]);
                self.at = numbers.point(origin)?;
                return Some(arc(&mut self.pen, [from, self.at], radii.map(f64::abs), tilt, flags));
            }
            _ => return None,
        };
        Some(self.pen.line(from, self.at))
    }
}

/// It is worked out where the ellipse is a circle. Radii that are too short to span the ends are lengthened.
fn arc(pen: &mut Pen, [from, to]: [Xy; 2], radii: Xy, tilt: f64, [is_large, is_positive]: [bool; 2]) -> Drawn {
    if radii.contains(&0.0) || from == to {
        return pen.line(from, to);
    }
    let half = Affine::scaling(radii.map(|radius| 0.5 / radius)).after(Affine::turn(-tilt)).of(subtract(to, from));
    let rise = (1.0 / dot(half, half) - 1.0).max(0.0).sqrt();
    let centre = scale(left_of(half), if is_large == is_positive { -rise } else { rise });
    let (first, last) = (subtract(scale(half, -1.0), centre), subtract(half, centre));
    let sense = if is_positive { 1.0 } else { -1.0 };
    let shape = Affine::shift(between(from, to, 0.5)).after(Affine::turn(tilt)).after(Affine::scaling(radii));
    pen.ellipse(
        shape.after(Affine([first, left_of(first), centre])),
        0.0,
        sense * (sense * plane::angle(first, last)).rem_euclid(TAU),
    )
}
