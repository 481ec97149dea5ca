//! The files that only an unsteady run has: its history, its mean flow and its series of fields.

use std::io::{self, Write};

use super::{Csv, Folder, WriteError, vtk};
use crate::post::{History, Record, Results, Series};

pub const HISTORY: &str = "history.csv";
const COLLECTION: &str = "solution.pvd";

/// The path of a file of the series within the output folder.
pub fn series_path(number: usize) -> String {
    format!("series/solution_{number:05}.vtu")
}

/// Each of the `columns` is a recorded quantity, or a figure of the whole run with its value.
pub fn write_history(history: &History, columns: &[(String, f64)], file: &mut dyn Write) -> io::Result<()> {
    let mut file = io::BufWriter::with_capacity(1 << 16, file);
    let names = columns.iter().map(|(name, _)| name.as_str());
    file.write_all(Csv::new(["t"].into_iter().chain(names)).finish().as_bytes())?;
    let sources: Vec<_> = columns.iter().map(|(name, value)| (history.column(name), *value)).collect();
    history.try_for_rows(&mut |row| {
        let mut line = Csv::default();
        line.row([row[0]].into_iter().chain(sources.iter().map(|&(column, value)| column.map_or(value, |at| row[at]))));
        file.write_all(line.finish().as_bytes())
    })?;
    file.flush()
}

/// Adds an instant to the series in a folder, at once.
pub fn extend_series(series: &mut Series, time: f64, instant: &Results, folder: &Folder) -> Result<(), WriteError> {
    let home = folder.full_path();
    // Those of a run that is continued in another folder come along.
    for (number, (_, source)) in series.files.iter_mut().enumerate() {
        if *source != home.join(series_path(number)) {
            folder.publish(&series_path(number), |file| copy(source, file))?;
            *source = home.join(series_path(number));
        }
    }
    let name = series_path(series.files.len());
    folder.publish(&name, |file| vtk::write_solution(instant, file))?;
    series.files.push((time, home.join(name)));
    folder.publish(COLLECTION, |file| file.write_all(collection(series).as_bytes()))
}

pub fn stage(results: &Results, record: &Record, folder: &Folder) -> Result<(), WriteError> {
    folder.stage_with("mean.vtu", |file| vtk::write_solution(results, file))?;
    folder.stage_with(HISTORY, |file| write_history(record.history(), &results.history_columns(), file))?;
    let (series, home) = (&record.resumption.series, folder.full_path());
    let files = || (0..).map(series_path).zip(&series.files).map(|(name, (_, source))| (name, source));
    let kept = folder.keep(&files().filter(|(name, source)| **source == home.join(name)).map(|file| file.0).collect());
    for (name, source) in files().filter(|(name, _)| !kept.contains(name)) {
        folder.stage_with(&name, |file| copy(source, file))?;
    }
    if series.files.is_empty() { Ok(()) } else { folder.stage(COLLECTION, collection(series)) }
}

fn copy(source: &std::path::Path, file: &mut dyn Write) -> io::Result<()> {
    file.write_all(&std::fs::read(source)?)
}

/// ParaView's list of files and their times.
fn collection(series: &Series) -> String {
    let entry = |(number, (time, _)): (usize, &(f64, _))| {
        format!("<DataSet timestep=\"{time}\" part=\"0\" file=\"{}\"/>\n", series_path(number))
    };
    let entries: String = series.files.iter().enumerate().map(entry).collect();
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"0.1\">\n<Collection>\n{entries}</Collection>\n</VTKFile>\n"
    )
}
