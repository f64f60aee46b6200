//! The assignment problem, by shortest augmenting paths (the Hungarian method).

/// A cheapest assignment of the columns of a square matrix to its rows: for each column, its row.
/// The columns' `prices` become ones with which every row's own column is its cheapest. They may begin
/// as anything, and those of a similar matrix save work. If it `must_stop`, both are of the rows so far.
pub fn assign(
    prices: &mut [i64],
    cost: impl Fn(usize, usize) -> i64,
    must_stop: impl Fn() -> bool,
) -> Vec<Option<usize>> {
    let size = prices.len();
    let mut owners = vec![None::<usize>; size];
    for new_row in (0..size).take_while(|_| !must_stop()) {
        // By column: the cheapest way to it from the new row, and the column before it on that way.
        let mut ways: Vec<(i64, Option<usize>)> =
            (0..size).map(|column| (cost(new_row, column) + prices[column], None)).collect();
        let (mut open, mut reached): (Vec<usize>, _) = ((0..size).collect(), Vec::new());
        let mut column = loop {
            let nearest =
                (0..open.len()).min_by_key(|&at| (ways[open[at]].0, owners[open[at]].is_some()));
            let column = open.swap_remove(nearest.unwrap_or(0));
            let Some(row) = owners[column] else { break column };
            let base = ways[column].0 - cost(row, column) - prices[column];
            for &next in &open {
                let length = base + cost(row, next) + prices[next];
                if length < ways[next].0 {
                    ways[next] = (length, Some(column));
                }
            }
            reached.push(column);
        };
        reached.iter().for_each(|&other| prices[other] += ways[column].0 - ways[other].0);
        while let Some(before) = ways[column].1 {
            (owners[column], column) = (owners[before], before);
        }
        owners[column] = Some(new_row);
    }
    owners
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn cheapest(costs: &[Vec<i64>], taken: u32) -> i64 {
        let Some((row, rest)) = costs.split_first() else { return 0 };
        let free = (0..row.len()).filter(|column| taken >> column & 1 == 0);
        free.map(|column| row[column] + cheapest(rest, taken | 1 << column)).min().unwrap()
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn the_prices_prove_the_cheapest_assignment(
            size in 1..8_usize,
            numbers in prop::collection::vec(0..20_i64, 56),
        ) {
            let mut rows = numbers.chunks(size).map(Vec::from);
            let (mut prices, costs) = (rows.next().unwrap(), Vec::from_iter(rows.take(size)));
            let owners = assign(&mut prices, |row, column| costs[row][column], || false);
            let least = |row: &Vec<i64>| {
                row.iter().zip(&prices).map(|(cost, price)| cost + price).min().unwrap()
            };
            let proved = costs.iter().map(least).sum::<i64>() - prices.iter().sum::<i64>();
            let paid = owners.iter().enumerate().map(|(column, row)| costs[row.unwrap()][column]);
            prop_assert_eq!([proved, paid.sum()], [cheapest(&costs, 0); 2]);
        }
    }
}
