//! The assignment problem, by shortest augmenting paths (the Hungarian method).

/// For each column of a square matrix, its price in a cheapest assignment of columns to rows. With
/// them, every row's own column is its cheapest. If it `must_stop`, they are those of the rows so far.
pub(super) fn column_prices(
    size: usize,
    cost: impl Fn(usize, usize) -> i64,
    must_stop: impl Fn() -> bool,
) -> Vec<i64> {
    let (mut prices, mut owners) = (vec![0; size], vec![None::<usize>; size]);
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
    prices
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};

    use super::super::super::context::Random;
    use super::*;

    fn cheapest(costs: &[Vec<i64>], taken: u32) -> i64 {
        let Some((row, rest)) = costs.split_first() else { return 0 };
        let free = (0..row.len()).filter(|column| taken >> column & 1 == 0);
        free.map(|column| row[column] + cheapest(rest, taken | 1 << column)).min().unwrap()
    }

    #[test]
    fn the_prices_prove_the_cheapest_assignment() {
        let mut random = Random::seed_from_u64(1);
        for size in (1..8).cycle().take(70) {
            let costs: Vec<Vec<i64>> = (0..size)
                .map(|_| (0..size).map(|_| random.random_range(0..20)).collect())
                .collect();
            let prices = column_prices(size, |row, column| costs[row][column], || false);
            let least = |row: &Vec<i64>| {
                row.iter().zip(&prices).map(|(cost, price)| cost + price).min().unwrap()
            };
            assert_eq!(
                costs.iter().map(least).sum::<i64>() - prices.iter().sum::<i64>(),
                cheapest(&costs, 0)
            );
        }
    }
}
