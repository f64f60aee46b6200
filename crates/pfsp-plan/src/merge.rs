//! Fronts from result files.

use pfsp_io::{FrontFile, RunInfo};
use pfsp_solver::Front;

use crate::error::Error;
use crate::plan::Plan;
use crate::planned::Planned;

impl Plan {
    /// The front of a file's orders, which are evaluated again. Another instance's file is refused.
    pub fn open(&self, file: &FrontFile) -> Result<Planned, Error> {
        let solutions = file.solutions(self.instance())?;
        let is_true = file.has_values_of(&solutions, self.instance().unit())?;
        let untrue = "some stored values are not those of their orders; the true ones are used";
        let unproved = file.contradiction().map(|fault| format!("{fault}, so it is not proved"));
        let faults = (!is_true).then(|| untrue.to_owned()).or(unproved);
        let notes = faults.iter().map(|fault| format!("{}: {fault}", file.name())).collect();
        let front = solutions.into_iter().map(|solution| (solution.point(), solution)).collect();
        let mut run = file.run().cloned().unwrap_or_default();
        // A proof is of the file's own objectives.
        let holds = is_true && file.objectives() == Some(self.instance().objective_pair());
        (run.proved, run.first_end_proved) = (run.proved && holds, run.first_end_proved && holds);
        run.chosen = run.chosen.filter(|_| holds);
        Ok(Planned { notes, ..Planned::new(self, front, run) })
    }

    /// The non-dominated union of several files' fronts. It is proved if one of them was, and is all of it.
    pub fn merge(&self, files: &[FrontFile]) -> Result<Planned, Error> {
        let parts: Vec<Planned> =
            files.iter().map(|file| self.open(file)).collect::<Result<_, _>>()?;
        let (mut front, mut run) = (Front::new(), RunInfo::default());
        (run.algorithm, run.backend, run.stopped_by) =
            ("merge".into(), "none".into(), "merged".into());
        for part in &parts {
            front.merge(&part.front);
            run.seconds = (run.seconds + part.run.seconds).min(f64::MAX);
            run.iterations = run.iterations.saturating_add(part.run.iterations);
        }
        // A proof among the orders with certain jobs first holds only while all orders have them.
        let heads = || parts.iter().map(|part| &part.run.first);
        run.first = heads()
            .next()
            .filter(|&first| heads().all(|it| it == first))
            .cloned()
            .unwrap_or_default();
        let alike = parts.iter().filter(|part| part.run.first == run.first);
        let mut alike = alike.map(|part| (&part.run, part.front.points()));
        let proved = alike.clone().any(|(own, points)| own.proved && points == front.points());
        let least = front.points().first().map(|point| point[0]);
        run.first_end_proved = !proved
            && alike.any(|(own, points)| own.first_end_proved && Some(points[0][0]) == least);
        run.proved = proved;
        run.chosen = parts.first().filter(|_| parts.len() == 1).and_then(|part| part.run.chosen);
        let notes = parts.into_iter().flat_map(|part| part.notes).collect();
        Ok(Planned { notes, ..Planned::new(self, front, run) })
    }
}
