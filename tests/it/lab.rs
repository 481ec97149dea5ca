//! The commands that need no mesh.

use serde_json::Value;

use crate::workspace::{STEP, Workspace, assert_near, finish};

const SHEAR: &str = "0,3.3,0;0,0,0;0,0,0";

fn json(workspace: &Workspace, arguments: &str) -> Value {
    serde_json::from_str(&workspace.run(&format!("{arguments} --json"), 0).out).unwrap()
}

#[test]
fn closure_gives_the_stress_of_the_paper_and_that_of_the_limiter() {
    let workspace = Workspace::empty();
    let mut command = workspace.command("closure --model shih-zhu-lumley --json --gradient");
    let printed: Value = serde_json::from_str(&finish(command.arg("-0.5 0 0; 0 0.5 0; 0 0 0"), 0).out).unwrap();
    assert_near(printed["stress"][0][0].clone(), 0.7695, 1e-4);
    let steep = json(&workspace, "closure --model juntasaro --gradient 0,20,0;0,0,0;0,0,0");
    assert_near(steep["stress"][1][1].clone(), -0.596298, 1e-5);
    assert!(steep["realizable"] == false && steep["limited_stress"][1][1].as_f64().unwrap() >= 0.0);
    let isotropic = json(&workspace, &format!("closure --model ssg --gradient {SHEAR}"));
    assert_near(isotropic["pressure_strain"][0][1].clone(), 0.4 * 3.3, 1e-6);
}

#[test]
fn every_listed_model_can_be_evaluated() {
    let workspace = Workspace::empty();
    let listing = json(&workspace, "models");
    for model in listing["models"].as_array().unwrap().iter().skip(1) {
        let stress = &json(
            &workspace,
            &format!("closure --gradient {SHEAR} --model {}", model["name"].as_str().unwrap()),
        )["stress"];
        assert_near((0..3).map(|i| stress[i][i].as_f64().unwrap()).sum::<f64>(), 2.0, 1e-12);
    }
    assert_eq!(listing["left_out"][0]["name"], "abe-jang-leschziner");
    assert!(workspace.run("models", 0).out.contains("speziale *"));
    assert!(workspace.run("models --all", 0).out.contains("Pressure-strain parts"));
    assert_eq!(json(&workspace, "models LRR")["name"], "gibson-launder");
    assert_eq!(json(&workspace, "models lrr+lumley")["coefficients"]["c2"], 0.4);
    assert_eq!(json(&workspace, "models launder")["coefficients"]["c1"], 3.2);
}

#[test]
fn equilibrium_says_how_many_there_are() {
    let workspace = Workspace::empty();
    let at = |model: &str| json(&workspace, &format!("equilibrium --model {model} --production-ratio 1.8"));
    let ssg = at("ssg");
    assert_near(ssg["b11"].clone(), 0.218328, 1e-5);
    assert_near(ssg["sk_over_eps"].clone(), 5.500663, 1e-5);
    assert_eq!([&ssg["status"], &at("shih-choi-lumley")["status"]], ["unique", "several"]);
    let none = at("johansson-hallback+rotta");
    assert!(none["status"] == "none" && none["b11"].is_null(), "{none}");
}

#[test]
fn a_typed_closure_comes_from_its_case() {
    let workspace = Workspace::empty();
    let (_, rest) = STEP.split_once("[turbulence]").unwrap();
    let line = rest.lines().find(|line| line.starts_with("model")).unwrap();
    workspace.write("typed.toml", STEP.replace(line, "model = \"custom\"\nrelation.c_mu = \"0.3 / (1 + eta)\""));
    let stress = &json(&workspace, &format!("closure --case typed.toml --gradient {SHEAR}"))["stress"];
    assert_near(stress[0][1].clone(), -0.3 * 3.3 / 4.3, 1e-12);
    workspace.write("wrong.toml", workspace.text("typed.toml").replace("+ eta", "+ etta"));
    let message = workspace.run("equilibrium --case wrong.toml", 2).err;
    assert!(message.contains("wrong.toml:") && message.contains("^^^^") && message.contains("`eta`"), "{message}");
}

#[test]
fn homogeneous_writes_its_page_plots_and_history() {
    let workspace = Workspace::empty();
    let printed = json(&workspace, "homogeneous contraction --model lrr --rate 1 --time 1 --rapid --out out");
    assert_near(printed["b11"].clone(), -0.20228, 1e-4);
    assert_near(printed["rapid_distortion_theory"]["b11"].clone(), -0.254074, 1e-3);
    assert_eq!(workspace.json("out/homogeneous.json"), printed);
    assert!(workspace.text("out/homogeneous.html").contains("<svg"));
    assert!(workspace.path("out/plots/homogeneous_anisotropy_map.svg").exists());
}

#[test]
fn what_cannot_be_meant_is_refused() {
    let workspace = Workspace::empty();
    for (arguments, words) in [
        ("closure --model k-epsilon --gradient 1,0,0;0,0,0;0,0,0", "incompressible"),
        ("closure --model k-epsilon --gradient 0,1;0,0", "not 3"),
        ("closure --model k-epsilon --gradient 0,nan,0;0,0,0;0,0,0", "`nan` is not a number"),
        ("closure --model k-epsilom --gradient 0,1,0;0,0,0;0,0,0", "did you mean `k-epsilon`"),
        ("closure --model two-component --gradient 0,0,1;0,0,0;0,0,0", "x-y plane"),
        ("closure --gradient 0,1,0;0,0,0;0,0,0", "name one closure"),
        ("equilibrium --model spalart-allmaras", "has no k"),
        ("equilibrium --model laminar", "no turbulence"),
        ("equilibrium --model lrr --production-ratio -1", "positive"),
        ("equilibrium --model lrr --coefficient c_mu=1", "no coefficient `c_mu`"),
        ("homogeneous return-to-isotropy --model k-epsilon", "no memory"),
        ("homogeneous decay --anisotropy -0.5,0,0;0,0.5,0;0,0,0", "below -1/3"),
        ("homogeneous shear --gravity 0,-1,0", "--scalar-gradient"),
        ("homogeneous --data .", "no measurements"),
        ("apriori missing.csv", "missing.csv"),
    ] {
        let message = workspace.run(arguments, 2).err;
        assert!(message.contains(words), "{arguments}: {message}");
    }
}
