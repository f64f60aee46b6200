//! Planning again, on random shops with every rule.

use pfsp_core::{Feature, Instance, Operation, Order, Schedule};
use pfsp_plan::{FrontFile, Inputs, Output, Plan, Planned, Setting, Settings};
use pfsp_solver::backend::conformance::Lines;

/// Short times make many ties among stations.
fn shops() -> impl Iterator<Item = Instance> {
    let (usual, ties) = (Lines::new(6, 3), Lines::new(7, 2).longest(3, 2));
    let all =
        usual.each_with_rules(1).chain(ties.each_with_rules(2)).chain(usual.each(3).step_by(7));
    all.map(Result::unwrap).map(|shop| {
        let names: Vec<String> = (0..shop.jobs()).map(|job| format!("Job {job}")).collect();
        shop.with_job_names(names).unwrap()
    })
}

fn settings(changes: &[(Setting, String)]) -> Settings {
    let mut settings = Settings::default();
    (settings.search.iterations, settings.search.threads) = (Some(1), Some(1));
    changes.iter().for_each(|(setting, value)| settings.set(*setting, value).unwrap());
    settings
}

fn first_plan(shop: &Instance) -> Planned {
    Plan::new(shop.clone(), &settings(&[])).unwrap().solve().unwrap()
}

/// Through the result's file.
fn again(earlier: &Planned, today: &Instance, changes: &[(Setting, String)]) -> Planned {
    let file = FrontFile::parse("earlier", &earlier.output(Output::ResultJson).unwrap()).unwrap();
    let plan = Plan::read(Inputs::from(today.clone()).replan(file), &settings(changes));
    plan.unwrap_or_else(|error| panic!("{error}\n{changes:?}\n{today:?}")).solve().unwrap()
}

/// By the job's name and the machine. It has passed the checker.
fn timetable(planned: &Planned) -> Vec<(String, Operation)> {
    let name = |it: &Operation| (planned.plan.instance().job_label(it.job), *it);
    planned.schedule().unwrap().operations().iter().map(name).collect()
}

/// What had begun by `now` is as it was, and nothing else lies before then. Ends after `steady` may move.
#[track_caller]
fn assert_keeps_the_past(old: &Planned, new: &Planned, now: u64, steady: u64) {
    let (before, context) = (timetable(old), format!("at {now}: {:?}", old.plan.instance()));
    for (name, it) in timetable(new) {
        let was =
            before.iter().find(|(own, was)| *own == name && was.machine == it.machine).unwrap().1;
        if was.start < now {
            assert_eq!(
                (it.start, it.station, it.setup),
                (was.start, was.station, was.setup),
                "{context}"
            );
            assert!(it.end == was.end || was.end > steady && it.end > was.end, "{context}");
        } else if was.setup_start < now {
            assert!(it.setup_start >= was.setup_start && it.start >= now, "{context}");
        } else {
            assert!(it.setup_start >= now, "{context}");
        }
    }
}

/// A few, among them some at which an operation starts or ends.
fn moments(planned: &Planned, case: usize) -> [u64; 3] {
    let (all, makespan) = (timetable(planned), planned.solution().unwrap().makespan());
    let it = all[case * 5 % all.len()].1;
    let mut moments = [
        [it.start, it.end, it.setup_start + 1][case % 3],
        makespan * (case as u64 % 7) / 6,
        makespan / 3,
    ];
    moments.sort_unstable();
    moments
}

#[test]
fn with_nothing_changed_the_old_plan_can_be_kept_at_any_moment_and_day_after_day() {
    for (case, shop) in shops().enumerate() {
        let mut old = first_plan(&shop);
        for now in moments(&old, case) {
            let new = again(&old, &shop, &[(Setting::At, now.to_string())]);
            assert_keeps_the_past(&old, &new, now, u64::MAX);
            let (point, order) = (old.solution().unwrap().point(), old.solution().unwrap().order());
            let kept = shop.objective_pair().point(new.plan.instance().evaluate(order).unwrap());
            assert!(kept[0] <= point[0] && kept[1] <= point[1], "at {now}: {shop:?}");
            assert!(new.front.covers(point), "at {now}: {shop:?}");
            old = new;
        }
    }
}

#[test]
fn after_a_breakdown_the_timetable_passes_the_checker_and_keeps_the_past() {
    let mut paused = 0;
    for (case, shop) in shops().filter(|shop| !shop.has(Feature::MaxWaits)).enumerate() {
        let old = first_plan(&shop);
        let (now, machine) = (moments(&old, case)[1], case % shop.machines());
        let down = format!("{}={now}..{}", machine + 1, now + 1 + case as u64 % 90);
        let new = again(&old, &shop, &[(Setting::At, now.to_string()), (Setting::Down, down)]);
        assert_keeps_the_past(&old, &new, now, now);
        assert!(new.plan.instance().downtime(machine).iter().any(|window| window.contains(&now)));
        let is_paused = |it: &Operation| it.machine == machine && it.start < now && it.end > now;
        paused += timetable(&new).iter().filter(|(_, it)| is_paused(it)).count();
    }
    assert!(paused > 30, "{paused}");
}

#[test]
fn finished_jobs_may_stay_or_go() {
    let mut gone = 0;
    for (case, shop) in shops().enumerate() {
        let old = first_plan(&shop);
        let (now, schedule) = (moments(&old, case)[2], old.schedule().unwrap());
        let open = schedule.by_job().filter_map(<[_]>::last).filter(|it| it.done >= now);
        let mut open: Vec<usize> = open.map(|it| it.job).collect();
        open.sort_unstable();
        let Ok(shorter) = shop.only(&open) else { continue };
        gone += shop.jobs() - open.len();
        let [with, without] =
            [&shop, &shorter].map(|today| again(&old, today, &[(Setting::At, now.to_string())]));
        assert_keeps_the_past(&old, &without, now, u64::MAX);
        // The same order then has the same future, changeovers from the jobs that have gone included.
        let ends = |planned: &Planned| {
            let (today, earlier) = (planned.plan.instance(), planned.plan.earlier().unwrap());
            let schedule =
                Schedule::new(today, &Order::new(earlier.order.clone()).unwrap()).unwrap();
            let ends = schedule.by_job().filter_map(<[_]>::last).filter(|it| it.done >= now);
            let mut ends: Vec<_> = ends.map(|it| (today.job_label(it.job), it.done)).collect();
            ends.sort();
            ends
        };
        assert_eq!(ends(&with), ends(&without), "at {now}: {shop:?}");
    }
    assert!(gone > 100, "{gone}");
}

#[test]
fn the_front_behind_the_past_is_that_of_enumeration() {
    fn extend(
        shop: &Instance,
        order: &mut Vec<usize>,
        front: &mut pfsp_solver::pareto::Archive<()>,
    ) {
        if order.len() == shop.jobs() {
            let schedule = Schedule::new(shop, &Order::new(order.clone()).unwrap()).unwrap();
            let values = shop.check_timetable(schedule.operations()).unwrap();
            assert!(shop.objectives().all(|it| shop.lower_bounds().get(it) <= values.get(it)));
            front.insert(shop.objective_pair().point(values), ());
        }
        for job in (0..shop.jobs()).filter(|job| !order.contains(job)).collect::<Vec<_>>() {
            order.push(job);
            extend(shop, order, front);
            order.pop();
        }
    }
    for shop in shops().step_by(3) {
        let old = first_plan(&shop);
        let now = old.solution().unwrap().makespan() / 5;
        let new = again(
            &old,
            &shop,
            &[(Setting::At, now.to_string()), (Setting::Iterations, "500".into())],
        );
        let (today, mut front) = (new.plan.instance(), Default::default());
        extend(today, &mut today.past().unwrap().jobs().collect(), &mut front);
        assert_eq!((new.front.points(), new.run.proved), (front.points(), true), "{shop:?}");
    }
}
