use pfsp_backend::conformance::Lines;
use pfsp_core::{Instance, taillard};

/// Small shops on both sides of each change of kernel.
pub(crate) fn shops() -> Vec<Instance> {
    let mut shops = Vec::new();
    for machines in [1, 8, 9, 12, 13, 20, 21, 32, 33, 48, 49, 64, 65] {
        shops.push(taillard::generate(6, machines, 1).unwrap());
        let dated = Lines::new(5, machines).each_objective(1).skip(1).step_by(5).nth(machines % 28);
        shops.push(dated.unwrap().unwrap());
    }
    // One width of registers gets seven pairs, since each objective has a branch of its own.
    let dated = Lines::new(5, 20).each_objective(1).skip(1).step_by(5);
    shops.extend(dated.take(7).map(Result::unwrap));
    // The longest makespan that 32 bits hold, and the next.
    for extra in [0, 1] {
        let third = u32::MAX / 3;
        shops.push(Instance::from_rows(&[[third], [third], [third + extra]]).unwrap());
    }
    for longest in [99, u32::MAX] {
        let lines = Lines::new(5, 3).longest(longest, longest);
        shops.push(Instance::from_rows(&[[longest, 1], [7, longest], [3, 5]]).unwrap());
        shops.extend(lines.each(1).skip(95).take(1).map(Result::unwrap));
        shops.extend(lines.each_with_rules(1).step_by(46).map(Result::unwrap));
    }
    shops
}
