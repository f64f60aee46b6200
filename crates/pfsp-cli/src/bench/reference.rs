//! Fronts to compare with: a folder with a file for each instance, or one table of all.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Result, ensure};
use pfsp_compare::points_in;
use pfsp_core::Instance;
use pfsp_io::internal::{objectives_cell, sections_cell};
use pfsp_io::{FrontFile, fingerprint};
use pfsp_pareto::Point;
use pfsp_plan::Plan;
use pfsp_solver::Front;

use super::store::{Run, file_stem};
use crate::console;
use crate::sheet::{Cell, Row};

pub(super) enum References<'a> {
    Folder(&'a Path),
    /// By the instance's name.
    Table(BTreeMap<String, FrontFile>),
}

impl<'a> References<'a> {
    pub(super) fn open(path: &'a Path) -> Result<Self> {
        ensure!(path.exists(), "--reference {}: there is no such folder or file", path.display());
        Ok(if path.is_dir() {
            Self::Folder(path)
        } else {
            Self::Table(FrontFile::read_many(path)?)
        })
    }

    /// The instance's front, if there is one.
    pub(super) fn of(&self, plan: &Plan) -> Result<Option<Vec<Point>>> {
        let instance = plan.instance();
        let file = match self {
            Self::Table(fronts) => fronts.get(instance.name()).cloned(),
            Self::Folder(folder) => {
                let paths = ["txt", "csv", "json"]
                    .map(|ending| folder.join(format!("{}.{ending}", file_stem(instance))));
                paths.iter().find(|path| path.is_file()).map(FrontFile::read_file).transpose()?
            }
        };
        let Some(file) = file else { return Ok(None) };
        if file.fingerprint().is_some() {
            let opened = plan.open(&file)?;
            opened.notes.iter().for_each(console::note);
            return Ok(Some(opened.front.points().to_vec()));
        }
        if file.run_ranges().count() > 1 {
            console::note(format_args!(
                "{}: the reference is the union of its {} runs",
                file.name(),
                file.run_ranges().count()
            ));
        }
        Ok(Some(points_in(instance, &file)?))
    }
}

/// An instance's rows in such a table.
pub(super) fn rows(instance: &Instance, runs: &[Run]) -> Vec<Row> {
    let mut front = Front::new();
    runs.iter().for_each(|run| front.merge(&run.front));
    let pair = instance.objective_pair();
    let is_proved = runs.iter().any(|run| run.info.proved);
    let rows = front.iter().map(|(point, solution)| {
        let mut row = Row::new([("instance", Cell::Text(instance.name().into()))]);
        let values = pair.each().zip(point);
        row.extend(values.map(|(objective, value)| {
            (objective.key(), Cell::Time(value, objective.unit(instance.unit())))
        }));
        row.push("order", Cell::order(solution.order()));
        row.extend(
            instance.allows_overtaking().then(|| ("sections", Cell::Text(sections_cell(solution)))),
        );
        row.push("proved", Cell::Text(is_proved.to_string()));
        row.push("fingerprint", Cell::Text(fingerprint(instance)));
        row.extend((!pair.is_basic()).then(|| ("objectives", Cell::Text(objectives_cell(pair)))));
        row
    });
    rows.collect()
}
