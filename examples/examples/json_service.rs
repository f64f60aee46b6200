//! Takes an instance in JSON, and gives its front in JSON. With the argument `-`, it answers each line of
//! standard input. Otherwise it answers two requests of its own.

use std::error::Error;
use std::io::stdin;

use pfsp::prelude::*;

const REQUESTS: [&str; 2] = [
    r#"{"times": [[5, 9], [9, 3], [2, 4]], "due_dates": [15, 12, 30], "objectives": ["makespan", "late_jobs"]}"#,
    r#"{"times": [[5, 9], [9, -3]]}"#,
];

fn answer(request: &str) -> Result<Json, Box<dyn Error>> {
    let (shop, solver) = (request.parse::<Json>()?.instance()?, Solver::new());
    Ok(Json::of_outcome(&shop, &solver, &solver.solve(&shop)?))
}

/// Each answer is one line, so that a client can pair it with its request.
fn serve(request: &str) {
    let reply = answer(request).unwrap_or_else(|error| Json::of_error(&*error));
    println!("{}", reply.as_str().replace('\n', ""));
}

fn main() -> std::io::Result<()> {
    if std::env::args().nth(1).as_deref() == Some("-") {
        return stdin().lines().try_for_each(|line| line.map(|request| serve(&request)));
    }
    REQUESTS.into_iter().for_each(serve);
    Ok(())
}
