//! The colours of a Gantt chart's bars.

use pfsp_core::Instance;

/// A light colour, far in hue from those of nearby numbers.
pub(crate) fn colour(number: usize) -> String {
    const GOLDEN_ANGLE: f64 = 137.508;
    let hue = (205.0 + number as f64 * GOLDEN_ANGLE).to_radians();
    let channel =
        |third: f64| (188.0 + 52.0 * (hue - third * std::f64::consts::TAU / 3.0).cos()) as u8;
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(1.0), channel(2.0))
}

/// Light forms of the colours that paint shops have, with their names in the languages of the headings.
const NAMED: [(&str, &str); 11] = [
    ("#f29a9a", "red rot rouge rojo czerwony"),
    ("#9ad9a0", "green grün vert verde zielony"),
    ("#96bdf2", "blue blau bleu azul niebieski"),
    ("#f4e47e", "yellow gelb jaune amarillo żółty"),
    ("#f7bd80", "orange naranja pomarańczowy"),
    ("#c9a8ec", "purple violet lila violett morado fioletowy"),
    ("#f8c3dd", "pink rosa rose różowy"),
    ("#cfad8e", "brown braun marron marrón brązowy"),
    ("#ece9e0", "white weiß weiss blanc blanco biały"),
    ("#c4c9cf", "grey gray silver grau silber gris szary"),
    ("#8f969e", "black schwarz noir negro czarny"),
];

/// By family. One that is called after a colour has that colour, unless another has taken it.
pub(crate) fn family_colours(instance: &Instance) -> Vec<String> {
    let mut free = NAMED.to_vec();
    let mut take = |name: &str| {
        let name = name.to_lowercase();
        let is_said =
            |word| name.split(|letter: char| !letter.is_alphabetic()).any(|own| own == word);
        let place = free.iter().position(|(_, words)| words.split(' ').any(is_said))?;
        Some(free.remove(place).0.to_owned())
    };
    let names = instance.setups().family_names().unwrap_or_default();
    let families =
        (0..instance.jobs()).map(|job| instance.setups().family(job) + 1).max().unwrap_or(0);
    let own = |family| {
        names.get(family).and_then(|name: &String| take(name)).unwrap_or_else(|| colour(family))
    };
    (0..families).map(own).collect()
}

/// The number and the label of each family that has a job; none unless some jobs share one.
pub(crate) fn families(instance: &Instance) -> Vec<(usize, String)> {
    let mut used = instance.setups().families().unwrap_or_default().to_vec();
    used.sort_unstable();
    used.dedup();
    used.truncate(if used.len() < instance.jobs() { usize::MAX } else { 0 });
    let labels = instance.family_labels();
    used.into_iter().map(|family| (family, labels[family].clone())).collect()
}
