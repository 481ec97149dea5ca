use proptest::prelude::*;

use super::*;

/// Each row replaces the first of some text in the duct, and gives words of the message.
#[test]
fn a_wrong_file_gets_its_line_cause_and_remedy() {
    let faults: &[(&str, &str, &[&str])] = &[
        ("viscosity", "viscocity", &["duct.toml:6:1", "unknown key `viscocity`", "did you mean `viscosity`"]),
        ("model =", "tolerance = 1e-6\nmodel =", &["duct.toml:9:", "belongs in `solver`"]),
        ("model =", "title = 'A'\nmodel =", &["duct.toml:9:", "top of the file"]),
        ("k-epsilon", "kEpsilon", &["duct.toml:9:", "unknown model", "`k-epsilon`"]),
        ("1e-5", "-1e-5", &["duct.toml:6:13", "`viscosity` must be positive"]),
        ("1e-5", "nan", &["duct.toml:6:13", "not a finite number"]),
        ("1e-5", "'0/0'", &["duct.toml:6:13", "NaN"]),
        ("1e-5", "'1e-5 * hieght'", &["duct.toml:6:21", "`height`"]),
        ("viscosity = 1e-5", "", &["duct.toml:5:", "`viscosity` is missing"]),
        ("west = \"inlet\"", "", &["duct.toml:12:", "west side of block 1 has neither a name nor a neighbour"]),
        ("[6, 8]", "[6, 9]", &["duct.toml:12:", "19 |", "nodes do not match"]),
        ("[6, 8]", "[6, 8.5]", &["duct.toml:20:", "whole number"]),
        ("[6, 8]", "[6, 0]", &["duct.toml:20:", "whole number"]),
        ("[6, 8]", "[1000000, 1000000]", &["duct.toml:20:", "limit of 20000000"]),
        ("[6, 8]", "[6, 8]\nspacing_i = { first = 3 }", &["duct.toml:21:", "do not fit"]),
        ("[4, 0], [4, \"height\"]", "[4, 1], [4, -1]", &["duct.toml:19:", "block 2 has a folded cell at i ="]),
        ("type = \"outlet\"", "type = \"wall\"", &["duct.toml:26:", "no way out"]),
        ("type = \"outlet\"", "type = \"outflow\"", &["duct.toml:27:", "did you mean `outlet`"]),
        ("type = \"outlet\"", "type = \"outlet\", roughness = 1", &["duct.toml:27:", "has no `roughness`"]),
        ("type = \"wall\"", "type = \"axis\"", &["duct.toml:28:", "not axisymmetric"]),
        ("type = \"wall\"", "type = \"wall\", velocity = [0, 1]", &["duct.toml:28:", "moves across itself"]),
        ("south = \"wall\"", "south = \"wal\"", &["duct.toml:15:", "did you mean `wall`"]),
        ("[boundary]", "[boundary]\nlid = { type = 'wall' }", &["duct.toml:26:", "no side"]),
        (", k = 0.01", "", &["duct.toml:26:", "has no `k`"]),
        ("k = 0.01", "intensity = 5", &["duct.toml:26:", "0.05 for 5 %"]),
        ("k = 0.01", "k = 0.01, intensity = 0.05", &["duct.toml:26:", "cannot both"]),
        ("k = 0.01", "k = 'y - 0.5'", &["duct.toml:26:", "must be positive", "at (0, 0.0625)"]),
        ("[1, 0]", "['ln(y - 0.5)', 0]", &["duct.toml:26:", "must be finite"]),
        ("[1, 0]", "[1,5, 0,5]", &["duct.toml:26:", "two or three"]),
        ("[1, 0]", "[1, 0, 1]", &["duct.toml:26:", "no third velocity component"]),
        ("[parameters]", "format = 2\nnovelty = 1\n[parameters]", &["duct.toml:2:", "format 2"]),
        ("[parameters]", "[line]\nx = 1\n[parameters]", &["duct.toml:2:", "[[line]]"]),
        ("height = 1", "height = 1\ny = 2", &["duct.toml:4:", "cannot be named `y`"]),
    ];
    for (right, wrong, words) in faults {
        assert_refused(Case::from_text("duct", &DUCT.replacen(right, wrong, 1), "", &Overrides::default()), words);
    }
}

#[test]
fn a_wrong_override_is_named() {
    let faults: &[(&[&str], &[&str])] = &[
        (&["fluid.viscosty=1"], &["--set:1:7", "did you mean `viscosity`"]),
        (&["parameters.hight=1"], &["no parameter `hight`", "`height`"]),
        (&["height=2"], &["`parameters.height`"]),
        (&["turbulence.coefficients.cmu=1"], &["`c_mu`"]),
        (&["turbulence.model=custom", "turbulence.relation.c_mu=1/(4 + etta)"], &["--set:1:33", "`eta`"]),
        (&["solver.relaxation=1.5"], &["between 0 and 1"]),
        (&["mesh.refine=1e9"], &["limit"]),
        (&["mesh.map=a.nmf"], &["no effect"]),
        (&["mesh.geometry=axisymmetric"], &["`wall` lies on the axis"]),
        (&["mesh.geometry=axisymmetric", "parameters.height=-1"], &["negative radius"]),
        (&["mesh.geometry=cross-section"], &["is an opening"]),
        (&["drive.bulk_velocity=1"], &["no periodic direction"]),
        (&["frame.angular_velocity=[1, 0, 0]"], &["only turn about z"]),
        (&[PERIODIC[0]], &["exactly one partner"]),
        (&["turbulence.model=laminar", "boundary.wall.roughness=0.01"], &["wall functions"]),
        (&["line=[{name='a', x=9}]"], &["outside the mesh"]),
        (&["reference.pressure_at=inlt"], &["did you mean `inlet`"]),
        (&["mesh.block.1.curves.south.y=0.1*x"], &["misses the corner (2, 0)"]),
    ];
    for (set, words) in faults {
        assert_refused(load_with(&[], set), words);
    }
    for factor in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        assert_refused(Case::from_text("duct", DUCT, "", &Overrides::default().refine(factor)), &["positive"]);
    }
}

proptest! {
    #![proptest_config(ProptestConfig::with_cases(1500))]

    #[test]
    fn any_value_for_any_key_gives_a_case_or_a_message(
        keys in proptest::collection::vec(proptest::sample::select(schema::all_keys()), 1..3),
        name in proptest::sample::select(&["inlet", "wall", "outlet"][..]),
        values in proptest::collection::vec("-1|0|0.3|2|1e29|1e-300|true|x|wall|1/y|\\[\\]|\\{\\}|\\[[012], [01]\\]|\\[\\[0, 0\\]\\]|\\[\\{\\}\\]", 2),
    ) {
        let assignment = |((table, key), value): (&(String, &str), &String)| {
            let table = table.replace("NAME", name).replace("block", "block.2");
            format!("{}={value}", format!("{table}.{key}").trim_start_matches('.'))
        };
        let set = keys.iter().zip(&values).map(assignment).collect();
        match Case::from_text("duct", DUCT, "", &Overrides { set, ..Overrides::default() }) {
            Ok(case) => prop_assert!(Case::from_text("again", &case.resolved, "", &Overrides::default()).is_ok(), "{}", case.resolved),
            Err(error) => prop_assert!(error.to_string().contains("help:"), "{}", error),
        }
    }
}
