//! Fronts from result files.

use pfsp_io::{FrontFile, RunInfo};
use pfsp_settings::{Error as Refusal, ErrorKind, Setting, phrase};
use pfsp_solver::Front;

use crate::error::Error;
use crate::plan::Plan;
use crate::planned::Planned;

impl Plan {
    /// The front of a file's plans, which are evaluated again. Another instance's file is refused.
    pub fn open(&self, file: &FrontFile) -> Result<Planned, Error> {
        self.suited_to(std::slice::from_ref(file))?.evaluate_file(file)
    }

    /// With overtaking if one of the files has that, unless the settings rule it out.
    fn suited_to(&self, files: &[FrontFile]) -> Result<Self, Error> {
        if self.settings().line.overtaking != Some(false) {
            let is_allowed = files.iter().any(FrontFile::allows_overtaking);
            return if is_allowed { self.with_overtaking() } else { Ok(self.clone()) };
        }
        match files.iter().find(|file| file.sections().iter().any(|own| !own.is_empty())) {
            Some(file) => {
                let problem = phrase![
                    "jobs overtake in its plans. Leave out ",
                    Setting::Overtaking.to("no"),
                    "."
                ];
                Err(Refusal::new(ErrorKind::Mismatch, problem).in_file(file.name()).into())
            }
            None => Ok(self.clone()),
        }
    }

    fn evaluate_file(&self, file: &FrontFile) -> Result<Planned, Error> {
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
        run.chosen = run.chosen.filter(|_| holds);
        // Nor does one among single orders say anything about overtaking.
        let holds = holds && (file.allows_overtaking() || !self.instance().allows_overtaking());
        (run.proved, run.first_end_proved) = (run.proved && holds, run.first_end_proved && holds);
        run.single_orders |= self.instance().allows_overtaking()
            && !file.allows_overtaking()
            && !run.algorithm.is_empty();
        Ok(Planned { notes, ..Planned::new(self, front, run) })
    }

    /// The non-dominated union of several files' fronts. It is proved if one of them was, and is all of it.
    pub fn merge(&self, files: &[FrontFile]) -> Result<Planned, Error> {
        let plan = self.suited_to(files)?;
        let parts: Vec<Planned> =
            files.iter().map(|file| plan.evaluate_file(file)).collect::<Result<_, _>>()?;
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
            .filter(|&first| heads().all(|head| head == first))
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
        Ok(Planned { notes, ..Planned::new(&plan, front, run) })
    }
}
