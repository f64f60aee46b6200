//! Campaigns: folders with runs on the same instances.

mod folder;
mod study;

use std::path::Path;

use pfsp_core::{ObjectivePair, TimeUnit};
use pfsp_pareto::Point;
use pfsp_settings::Doubt;

use crate::{Entry, Error, Fronts, Options, Yardstick};
pub use study::{Contest, Group, Indicator, Means, Study};

/// The instances that several campaigns share.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Campaigns {
    /// The folders' names.
    pub labels: Vec<String>,
    /// What all points are.
    pub objectives: ObjectivePair,
    /// In the order of their names.
    pub trials: Vec<Trial>,
    /// What was left out.
    pub notes: Vec<String>,
    /// Where the reading may be wrong, each with the option that settles it.
    pub warnings: Vec<String>,
    /// The warnings as data.
    pub doubts: Vec<Doubt>,
}

/// Every campaign's runs on one instance.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// The instance's name.
    pub name: String,
    /// Its jobs and machines, if a file or the name says.
    pub size: Option<(usize, usize)>,
    /// What the ticks stand for.
    pub unit: TimeUnit,
    /// One for each campaign.
    pub entries: Vec<Entry>,
    /// From all those runs, or from the instance's reference front.
    pub yardstick: Yardstick,
}

impl Campaigns {
    /// Reads folders of ours or of another tool's. An instance's runs are the files `NAME.EXT`,
    /// `NAME.run1.EXT`, `NAME_seed1.EXT` or those in a folder `NAME`, and a file may hold several.
    /// `references` is a folder with a reference front for each instance.
    pub fn read(
        folders: &[impl AsRef<Path>],
        references: Option<&Path>,
        options: &Options,
    ) -> Result<Self, Error> {
        let all: Vec<&Path> = folders.iter().map(AsRef::as_ref).chain(references).collect();
        let (mut notes, mut doubts, mut trials) = (Vec::new(), Vec::new(), Vec::new());
        let labels: Vec<String> = all.iter().map(|folder| folder.display().to_string()).collect();
        let listings = folder::list(&all, &mut notes)?;
        let is_shared = |key: &String| listings.iter().all(|listing| listing.contains_key(key));
        for (listing, label) in listings.iter().zip(&labels).take(folders.len()) {
            let mut lone = listing.iter().filter(|(key, _)| !is_shared(key));
            if let Some((_, (name, _))) = lone.next() {
                let count = 1 + lone.count();
                notes.push(format!("{label}: {count} of its instances, such as {name}, are not in every folder, and were left out"));
            }
        }
        let mut first: Option<(ObjectivePair, String)> = None;
        for (key, (name, _)) in
            listings.first().into_iter().flatten().filter(|(key, _)| is_shared(key))
        {
            let files = || listings.iter().map(|listing| &listing[key].1);
            let mut fronts = Fronts::read(&files().flatten().collect::<Vec<_>>(), options)?;
            let (others, other) = first.get_or_insert((fronts.objectives, name.clone())).clone();
            if others != fronts.objectives {
                return Err(Error::OtherObjectives {
                    front: name.clone(),
                    own: fronts.objectives,
                    other,
                    others,
                });
            }
            let mut entries: Vec<Entry> = Vec::new();
            for (own, label) in files().zip(&labels) {
                let runs = fronts.entries.drain(..own.len()).flat_map(|entry| entry.runs).collect();
                entries.push(Entry { label: label.clone(), runs, trace: Vec::new() });
            }
            let reference = entries.split_off(folders.len()).pop();
            let runs: Vec<&[Point]> =
                entries.iter().flat_map(|entry| &entry.runs).map(Vec::as_slice).collect();
            let mut yardstick = Yardstick::new(&runs);
            if let Some(reference) = &reference {
                yardstick = yardstick.against(&reference.pooled());
            }
            let size = fronts.size.or_else(|| folder::size_in(name));
            trials.push(Trial { name: name.clone(), size, unit: fronts.unit, entries, yardstick });
            fronts.notes.retain(|note| !notes.contains(note));
            notes.extend(fronts.notes);
            doubts.extend(fronts.doubts);
        }
        let (objectives, _) = first.ok_or(Error::NoSharedInstance)?;
        let warnings = doubts.iter().map(Doubt::to_string).collect();
        Ok(Self {
            labels: labels[..folders.len()].into(),
            objectives,
            trials,
            notes,
            warnings,
            doubts,
        })
    }

    /// Keeps only the instances that have one of these names.
    pub fn select(&mut self, names: &[impl AsRef<str>]) -> Result<(), Error> {
        let keys: Vec<String> = names.iter().map(|name| folder::key(name.as_ref())).collect();
        let has = |key: &String| self.trials.iter().any(|trial| folder::key(&trial.name) == *key);
        if let Some(missing) = keys.iter().find(|key| !has(key)) {
            let why = format!("not all of them have the instance {missing}");
            return Err(Error::Folder { folder: self.labels.join(", "), why });
        }
        self.trials.retain(|trial| keys.contains(&folder::key(&trial.name)));
        Ok(())
    }
}
