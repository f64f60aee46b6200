use pfsp_backend::conformance::Lines;
use pfsp_core::{Error, Instance, taillard};

/// Small shops on both sides of each change of kernel. Together they reach every kernel.
pub fn edge_shops() -> Result<Vec<Instance>, Error> {
    let dated = |machines| Lines::new(5, machines).each_objective(1).skip(1).step_by(5);
    let mut shops = Vec::new();
    for machines in [1, 8, 9, 12, 13, 20, 21, 32, 33, 48, 49, 64, 65] {
        shops.push(taillard::generate(6, machines, 1));
        shops.extend(dated(machines).nth(machines % 28));
    }
    // One width of registers gets seven pairs, since each objective has a branch of its own.
    shops.extend(dated(20).take(7));
    // The longest makespan that 32 bits hold, and the next.
    for extra in [0, 1] {
        let third = u32::MAX / 3;
        shops.push(Instance::from_rows(&[[third], [third], [third + extra]]));
    }
    for longest in [99, u32::MAX] {
        let lines = Lines::new(5, 3).longest(longest, longest);
        shops.push(Instance::from_rows(&[[longest, 1], [7, longest], [3, 5]]));
        shops.extend(lines.each(1).nth(95));
        shops.extend(lines.each_with_rules(1).step_by(46));
        shops.extend(lines.each_with_unlike_stations(1).step_by(17));
    }
    shops.into_iter().collect()
}
