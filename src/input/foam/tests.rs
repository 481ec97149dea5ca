use super::*;
use crate::Result;

fn read(files: &[(&str, &[u8])]) -> Result<Entry> {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    read_dictionary(&folder.path().join(files[0].0), folder.path())
}

fn refusal(text: &str) -> String {
    let number = |file: Entry| file.check_is_whole().and_then(|()| file.require("a")?.number());
    read(&[("U", text.as_bytes())]).and_then(number).unwrap_err().to_string()
}

#[test]
fn macros_and_included_files_are_expanded() {
    let text = br#"/* title */ #include "$FOAM_CASE/speeds" // a comment
        #sinclude "absent"
        base { type fixedValue; value uniform ($speed 0 ${lift.up}); }
        inlet { $base; speed 5; own $speed; outer $../speed; top $:speed; }
        inlet { type other; }
        functions { #includeFunc residuals(p, U) $unknown; }"#;
    let file = read(&[("U", text), ("speeds", b"speed 2; lift { up -1e-1; }")]).unwrap();
    let inlet = file.require("inlet").unwrap();
    assert_eq!(inlet.require("value").unwrap().vector().unwrap(), [2.0, 0.0, -0.1]);
    assert_eq!(inlet.require("type").unwrap().word().unwrap(), "other");
    assert_eq!(["own", "outer", "top"].map(|key| inlet.require(key).unwrap().number().unwrap()), [5.0, 2.0, 2.0]);
}

#[test]
fn a_name_goes_before_a_group_and_that_before_the_last_pattern() {
    let file = read(&[("U", br#"roof {} wall {} ".*" {} "(in|out)let" {} "side" {} "lid" {}"#)]).unwrap();
    for (name, group, key) in [
        ("roof", "wall", "roof"),
        ("floor", "wall", "wall"),
        ("inlets", "", ".*"),
        ("inlet", "", "(in|out)let"),
        ("front", "side", ".*"),
        ("lid", "wall", "wall"),
    ] {
        assert_eq!(file.matching(name, &[group.into()]).unwrap().key(), key);
    }
}

#[test]
fn directives_and_arithmetic_are_carried_out() {
    for (text, expected) in [
        ("n 5; a #calc \"$n / 2\";", 2.0),
        ("n 5.0; a #calc \"$n/2\";", 2.5),
        ("n 5; a #eval{ $n / 2 };", 2.5),
        ("a ${{ 7 % 4 > 2 && !0 ? -sqr(2) : 1 }};", -4.0),
        ("a #calc \"Foam::cos(degToRad(180)) * constant::mathematical::pi / M_PI\";", -1.0),
        ("v (3 4 0); a #eval \"mag($[(vector) v]) + $v.y()\";", 9.0),
        ("b 2; a -$b;", -2.0),
        ("a 3 [l/min];", 5e-5),
        ("a 1; #default a 2;", 1.0),
        ("a 1; \".*\" 2; #remove a", 2.0),
        ("b { c 1; } \"/b/c\" 2; a $b/c;", 2.0),
        ("b on; #if $b\n #ifeq $b off\n a 1; #else\n a 2; #endif\n #else\n a 3; #endif", 2.0),
        ("name a; $name 4;", 4.0),
        ("#   include \"other\"\n a $b/c;", 6.0),
        ("a ${other!b/c};", 6.0),
    ] {
        let file = read(&[("U", text.as_bytes()), ("other", b"b { c 6; }")]).unwrap();
        let found = file.require("a").and_then(Entry::number).unwrap();
        assert!((found / expected - 1.0).abs() < 1e-15, "{text}: {found}");
    }
}

#[test]
fn what_nothing_has_read_is_known() {
    let file = read(&[("U", b"speed 2; a { b $speed; c 1; } d 1; e { f 1; }")]).unwrap();
    file.require("a").and_then(|a| a.require("b")).unwrap();
    assert_eq!(file.unread(), ["a/c", "d", "e"]);
}

#[test]
fn code_is_a_formula_only_if_each_face_stands_alone() {
    let names = |name: &str| (name == "pos").then(|| Operand::Vector(["x", "y", "x"].map(Term::variable)));
    let value = |body: &str| {
        let code = format!("scalar s = 1; scalarField T(size()); forAll(T, i) {{ {body} }} operator==(T);");
        assigned_value(&code, &names).map(|value| value.components()[0].at(&["x", "y"], &[0.0, 3.0]))
    };
    assert_eq!(value("const scalar y = patch().Cf()[i][1]; if (y > 2) { T[i] = y / 2; } else T[i] = 0;"), Ok(1.5));
    for body in [
        "s = s + 1; T[i] = s;",
        "s += 1; T[i] = s;",
        "T[i] = i;",
        "T[0] = 1;",
        "T = 1;",
        "if (patch().Cf()[i].y() > 2) T[i] = 1;",
    ] {
        assert!(value(body).is_err(), "{body}");
    }
}

#[test]
fn a_constant_is_read_in_each_of_its_forms() {
    for form in ["2", "uniform 2", "a [0 2 -1 0 0 0 0] 2", "[0 2 -1 0 0] 2", "2 [m^2/s]", "{ type constant; value 2; }"]
    {
        let file = read(&[("U", format!("a {form};").as_bytes())]).unwrap();
        assert_eq!(file.require("a").unwrap().number().unwrap(), 2.0, "{form}");
    }
}

#[test]
fn a_binary_list_may_hold_any_bytes() {
    let tricky = f64::from_le_bytes(*b");/*\"#{?");
    let text = [b"FoamFile { format binary; } a nonuniform List<scalar> 1(", &tricky.to_le_bytes()[..], b"); b 1;"];
    let file = read(&[("U", &text.concat())]).unwrap();
    assert_eq!(file.require("a").unwrap().field(1).unwrap(), Field::OnFaces([tricky].into()));
    assert!(file.get("b").is_some());
}

#[test]
fn code_and_runaway_files_are_refused() {
    let doubling: String = (0..40).map(|level| format!("m{} $m{level} $m{level};", level + 1)).collect();
    for (text, cause) in [
        ("a #calc \"system(1)\";", "never runs"),
        ("a #codeStream { code #{ os << 1; #}; };", "never runs"),
        ("#codeStream { code #{ #}; }", "does not carry out"),
        ("\n\na $b;", "U:3:1"),
        ("a 1 [furlong];", "SI units"),
        ("a table ((0 1) (1 2));", "constant"),
        ("a 1", "`;`"),
        ("#include \"U\"", "limit"),
        (&"a {".repeat(100), "limit"),
        (&format!("m0 1; {doubling}"), "limit"),
        ("a nonuniform List<scalar> 4000000000{1};", "`(`"),
    ] {
        assert!(refusal(text).contains(cause), "{}", refusal(text));
    }
}
