//! Tests of the program and the library from outside. They are one binary, which links once.

mod aerofoils;
mod calibrate;
mod closures;
mod command_lines;
mod corrections;
mod docs;
mod flow;
mod gradient;
mod headline;
mod heat;
mod import;
mod input;
mod lab;
mod meshes;
mod polar;
mod post;
mod refining;
mod run;
mod safety;
mod scalar;
mod solving;
mod study;
mod sweep;
mod units;
mod vtk;
mod workspace;
