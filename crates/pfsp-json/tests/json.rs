//! Round trips, and what is refused on the way in.

use std::error::Error as _;

use pfsp_core::{Fault, Instance, Objective, Order, Schedule, Solution, TimeUnit, Violation};
use pfsp_json::{Cause, Error, ErrorKind, Json};
use pfsp_solver::backend::conformance::Lines;
use pfsp_solver::{OwnObjective, Solver};
use serde::{Deserialize, Serialize};

fn json(text: &str) -> Json {
    text.parse().unwrap()
}

fn shop() -> Instance {
    json(r#"{"times": [[3, 2], [1, 4.5]], "job_names": ["=\"a\"", "b"]}"#).instance().unwrap()
}

#[test]
fn all_four_round_trip_on_any_line_in_any_unit() {
    let units = [TimeUnit::WHOLE, TimeUnit::MINUTES, TimeUnit::decimal(2).unwrap()];
    for (shop, &unit) in Lines::new(5, 3).each_objective(1).step_by(2).zip(units.iter().cycle()) {
        let (shop, solver) =
            (shop.unwrap().with_unit(unit), Solver::new().threads(1).iterations(1));
        let again = |document: Json| json(&document.to_string());
        assert_eq!(again(Json::of_instance(&shop)).instance().unwrap(), shop);

        let outcome = solver.solve(&shop).unwrap();
        let solved = again(Json::of_outcome(&shop, &solver, &outcome)).outcome().unwrap();
        assert_eq!((&solved.instance, &solved.front[..]), (&shop, outcome.front().items()));
        assert_eq!(solved.run.stopped_by, outcome.stopped_by().name());

        let solution = &solved.front[0];
        assert_eq!(&again(Json::of_solution(&shop, solution)).solution(&shop).unwrap(), solution);
        let schedule = Schedule::new(&shop, solution.order()).unwrap();
        assert_eq!(again(Json::of_schedule(&shop, &schedule)).schedule(&shop).unwrap(), schedule);
    }
}

#[test]
fn documents_and_instances_can_be_fields_of_ones_own_types() {
    #[derive(Serialize, Deserialize)]
    struct Request {
        #[serde(with = "pfsp_json::instance")]
        shop: Instance,
        plan: Json,
    }
    let solution = Solution::new(&shop(), Order::identity(2)).unwrap();
    let request = Request { shop: shop(), plan: Json::of_solution(&shop(), &solution) };
    let read: Request = serde_json::from_value(serde_json::to_value(request).unwrap()).unwrap();
    assert_eq!((read.plan.solution(&read.shop).unwrap(), read.shop), (solution, shop()));
}

#[test]
fn errors_have_a_cause_a_place_and_a_source() {
    let refusal = |text: &str| text.parse().and_then(|json: Json| json.instance()).unwrap_err();
    let facts = |error: &Error| {
        let place = error.place();
        (
            error.cause(),
            place.key.clone().unwrap_or_default(),
            place.row.unwrap_or(0),
            place.column.unwrap_or(0),
        )
    };
    let cases = [
        ("{\"times\": [[1, 2],\n [3 4]]}", (Cause::Syntax, "", 2, 5)),
        (r#"{"times": [[1, 2], [3]]}"#, (Cause::Shape, "times", 2, 0)),
        (r#"{"times": [[1, 2], [-3, 4]]}"#, (Cause::Value, "times", 2, 1)),
        (r#"{"times": [[1, 2]], "stations": [1, 99]}"#, (Cause::Model, "stations", 0, 0)),
        (r#"{"times": [[1, 2]], "lags": [[1, "x"]]}"#, (Cause::Value, "lags", 1, 2)),
        (r#"{"times": [[1, 2]], "weights": [1, 2]}"#, (Cause::Shape, "weights", 0, 0)),
        (r#"{"times": [[1, 2]], "due": [1]}"#, (Cause::UnknownKey, "due", 0, 0)),
        (r#"{"times": [[1, 2]], "objectives": ["speed"]}"#, (Cause::Value, "objectives", 0, 0)),
        (r#"{"times": [[1, 2]], "objectives": "late-jobs"}"#, (Cause::Model, "objectives", 0, 0)),
        ("{\"name\": \"\",\n\"times\": [[1], 7]}", (Cause::Shape, "times", 0, 0)),
        (r#"{"times": [[1, 2]], "weights": [2000000]}"#, (Cause::Value, "weights", 1, 0)),
        (r#"{"times": [[1, 2]], "fingerprint": "0"}"#, (Cause::Value, "fingerprint", 0, 0)),
        ("{}", (Cause::Shape, "times", 0, 0)),
    ];
    for (text, (cause, key, row, column)) in cases {
        assert_eq!(facts(&refusal(text)), (cause, key.into(), row, column), "{text}");
    }
    let answer: serde_json::Value = Json::of_error(&refusal(cases[2].0)).as_str().parse().unwrap();
    assert_eq!([&answer["cause"], &answer["place"]["key"]], ["value", "times"]);
    assert!(refusal(cases[0].0).source().unwrap().is::<serde_json::Error>());
    let expected = pfsp_core::Error::StationCount { machine: 1, stations: 99 };
    assert_eq!(refusal(cases[3].0).source().unwrap().downcast_ref(), Some(&expected));
}

#[test]
fn a_solution_must_have_the_values_of_its_order() {
    let read = |text: &str| json(text).solution(&shop());
    assert_eq!(read(r#"{"order": [2, 1], "makespan": 7.5}"#).unwrap().makespan(), 75);
    assert_eq!(
        read(r#"{"order": [2, 1], "makespan": 7}"#).unwrap_err().kind(),
        ErrorKind::Mismatch
    );
    for order in ["[0, 1]", "[1, 1]", "[1]"] {
        assert_eq!(read(&format!(r#"{{"order": {order}}}"#)).unwrap_err().cause(), Cause::Model);
    }
    let solver = Solver::new().iterations(1);
    let result = Json::of_outcome(&shop(), &solver, &solver.solve(&shop()).unwrap()).to_string();
    let edited = json(&result.replace(r#""makespan": 7.5,"#, r#""makespan": 7,"#));
    assert_eq!(edited.outcome().unwrap_err().place().row, Some(1));
}

#[test]
fn another_solvers_timetable_is_checked() {
    let read = |operations: [(usize, usize, usize, f64); 4]| {
        let entries = operations.map(|(position, job, machine, start)| {
            format!(r#"{{"position": {position}, "job": {job}, "machine": {machine}, "start": {start}}}"#)
        });
        json(&format!(r#"{{"operations": [{}]}}"#, entries.join(","))).schedule(&shop())
    };
    let fault = |error: Error| {
        (error.source().unwrap().downcast_ref::<Violation>().unwrap().fault, error.place().row)
    };
    let slack = read([(2, 1, 1, 1.0), (2, 1, 2, 9.5), (1, 2, 1, 0.0), (1, 2, 2, 1.0)]);
    assert_eq!(slack.unwrap().makespan(), 115);
    let early = read([(2, 1, 1, 1.0), (2, 1, 2, 5.0), (1, 2, 1, 0.0), (1, 2, 2, 1.0)]);
    assert_eq!(fault(early.unwrap_err()), (Fault::Overlap, Some(2)));
    let crossed = read([(1, 1, 1, 0.0), (2, 1, 2, 20.0), (2, 2, 1, 3.0), (1, 2, 2, 4.0)]);
    assert_eq!(fault(crossed.unwrap_err()).0, Fault::Position);
}

#[test]
fn own_values_stand_under_their_own_names_and_open_as_no_result_file() {
    let (shop, solver) = (shop(), Solver::new().iterations(1));
    let objectives =
        [OwnObjective::of_ends("first job", |ends| ends[0]), Objective::Makespan.into()];
    let outcome = solver.solve_own(&shop, &objectives).unwrap();
    let document = json(Json::of_own_outcome(&shop, &solver, &objectives, &outcome).as_str());
    let read = document.own_outcome().unwrap();
    assert_eq!(read.objectives, ["first job", "makespan"]);
    assert_eq!((&read.front, read.front.points()), (outcome.front(), &[[50, 95], [75, 75]][..]));
    assert!(document.outcome().is_err());

    let again = Json::of_own_front(&read.instance, &read.objectives, &read.front, &read.run);
    assert_eq!(again.own_outcome().unwrap().front, read.front);
    let refusal = |old, new| json(&document.as_str().replace(old, new)).own_outcome().unwrap_err();
    assert_eq!(refusal("[50,95]", "[50,94]").kind(), ErrorKind::Mismatch);
    assert_eq!(refusal("[50,95]", "[80,95]").place().key.as_deref(), Some("front"));
}
