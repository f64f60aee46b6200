//! A row for each operation.

use pfsp_io::{Reader, Rows};

use crate::{JOBS, MACHINES, TIMES, read, read_with, reading, refuses, times, warns};

/// A row for each operation, by job and then by machine.
fn list(header: &str, row: impl Fn(usize, usize, u32) -> String) -> String {
    let rows = (0..12).map(|at| row(at / 3, at % 3, TIMES[at / 3][at % 3]) + "\n");
    format!("{header}\n{}", rows.collect::<String>())
}

fn named(header: &str) -> String {
    list(header, |job, machine, time| format!("{},{},{time}", JOBS[job], MACHINES[machine]))
}

fn stepped() -> String {
    list("Order,Op,Work centre,Run time", |job, machine, time| {
        format!("{},{}0,{},{time}", JOBS[job], machine + 1, MACHINES[machine])
    })
}

#[test]
fn the_pattern_is_enough_in_any_language() {
    let texts = [
        named("Työ,Kone,Aika"),
        named("订单,机器,时间"),
        named(""),
        list("työ,kone,aika", |job, machine, time| format!("{job},{machine},{time}")),
        list("Aika,Kone,Vaihe,Työ", |job, machine, time| {
            format!("{time},{},{},{}", MACHINES[machine], machine + 1, JOBS[job])
        }),
        list("Order,Resource,Time", |job, machine, time| {
            format!("{},{},{time}", if machine == 0 { JOBS[job] } else { "" }, MACHINES[machine])
        }),
        list("Order,Machine,Min", |job, machine, time| {
            let above = if machine == 0 { format!("{}\n", JOBS[job]) } else { String::new() };
            let below = if machine == 2 {
                format!("\n,Total,{}", TIMES[job].iter().sum::<u32>())
            } else {
                String::new()
            };
            format!("{above},{},{time}{below}", MACHINES[machine])
        }),
        list("Order,Work center,Time", |job, machine, time| {
            format!("{},{},{time}", JOBS[job], [4100, 2300, 3100][machine])
        }),
    ];
    for text in texts {
        assert_eq!(times(&read(&text)), TIMES, "{text}");
    }
}

#[test]
fn numbered_work_centres_are_the_machines_and_not_their_steps() {
    let export = |centre: fn(usize, usize) -> usize| {
        list("Työ,Vaihe,Kone,Aika", |job, step, time| {
            format!(
                "{},00{}0,{},{time}",
                JOBS[job],
                step + 1,
                [4100, 2300, 3100][centre(job, step)]
            )
        })
    };
    let instance = read(export(|_, step| step));
    assert_eq!(times(&instance), TIMES);
    assert_eq!(instance.machine_names().unwrap(), ["4100", "2300", "3100"]);
    refuses(Reader::new(), export(|job, step| (job + step) % 3), "different routes");
}

#[test]
fn an_export_brings_its_extras() {
    let header = "Customer,Order,Material,Qty,Step,Machine,Setup time,Run time,Unit,Due,Family";
    let text = list(header, |job, machine, time| {
        let (time, unit) = if machine == 1 {
            (f64::from(time) / 120.0, "h")
        } else {
            (f64::from(time) / 2.0, "min")
        };
        let due = if machine == 2 { format!("{} h", job + 3) } else { String::new() };
        format!(
            "Acme,{},7041{job},2,{machine},{},{machine},{time},{unit},{due},F{}",
            JOBS[job],
            MACHINES[machine],
            job % 2
        )
    });
    refuses(Reader::new(), &text, "--quantity \"Qty\"");
    let instance = read_with(Reader::new().quantity("Qty"), &text);
    assert_eq!(times(&instance), TIMES);
    assert_eq!([1, 2].map(|machine| instance.setups().time(machine, None, 0)), [60, 2]);
    assert_eq!((instance.due_date(1), instance.setups().family(3)), (Some(240), 1));
    refuses(
        Reader::new().quantity("Qty"),
        text.replacen("F0", "F1", 1),
        "job \"Oak\" has another value",
    );
}

#[test]
fn different_routes_are_refused_with_the_reason() {
    let swapped = stepped().replace("Ash,10", "Ash,40");
    refuses(
        Reader::new(),
        swapped,
        "different routes: \"Oak\" passes Cut, Sand, Paint, but \"Ash\" passes Sand, Paint, Cut",
    );
    refuses(
        Reader::new(),
        stepped() + "Elm,40,Sand,5\n",
        "line 14: job \"Elm\" comes to \"Sand\" a second time",
    );
    let short = named("Työ,Kone,Aika").replace("Oak,Sand,40\n", "");
    refuses(Reader::new(), &short, "\"Oak\" has no operation on \"Sand\"");
    assert_eq!(read_with(Reader::new().empty_as_zero(true), short).job_times(0), [25, 0, 15]);
    assert_eq!(
        times(&read_with(Reader::new().ignore("Polish"), stepped() + "Elm,40,Polish,5\n")),
        TIMES
    );
}

#[test]
fn an_order_of_machines_that_the_rows_do_not_show_is_not_guessed() {
    let sorted = |key: fn(&&str) -> String| {
        let text = named("");
        let mut rows: Vec<&str> = text.lines().skip(1).collect();
        rows.sort_by_key(key);
        format!("Order,Machine,Time\n{}\n", rows.join("\n"))
    };
    let (by_machine, by_time) = (
        sorted(|row| row.split(',').nth(1).unwrap().into()),
        sorted(|row| row[row.len() - 2..].into()),
    );
    warns(Reader::new(), &by_machine, "--machines");
    refuses(Reader::new(), &by_time, "--machines");
    for text in [by_machine, by_time] {
        let instance = read_with(Reader::new().machines("Cut,Sand,Paint"), &text);
        assert_eq!(instance.machine_names().unwrap(), MACHINES);
        assert!(times(&instance).contains(&TIMES[1].into()));
        refuses(Reader::new().machines("Cut,Sand"), text, "must name each");
    }
}

#[test]
fn what_only_looks_like_a_list_is_asked_about() {
    let bare = list("", |job, machine, time| format!("{job},{machine},{time}"));
    refuses(Reader::new(), &bare, "--rows operations");
    assert_eq!(times(&read_with(Reader::new().rows(Rows::Operations), &bare)), TIMES);
    assert_eq!(reading(&Reader::new().rows(Rows::Jobs), bare).instance().jobs(), 12);

    let two = list("Order,Machine,Run time,Queue time", |job, machine, time| {
        format!("{},{},{time},{}", JOBS[job], MACHINES[machine], job + machine)
    });
    refuses(Reader::new(), &two, "--keep \"Run time\" or --keep \"Queue time\"");
    assert_eq!(times(&read_with(Reader::new().keep("Run time"), two)), TIMES);

    let variants = "Model,Colour,Cut,Sand\nA,red,5,7\nA,blue,2,9\nB,red,8,4\nB,blue,1,3\n";
    assert_eq!(warns(Reader::new(), variants, "--rows jobs").jobs(), 4);
    assert_eq!(
        read("Order,Department,Cut,Sand\nA,North,5,7\nB,North,2,9\nC,South,8,4\n").jobs(),
        3
    );
}

#[test]
fn a_list_may_have_more_rows_than_there_can_be_jobs() {
    let row = |at: usize| format!("J{},M{},{}\n", at % 2000, at / 2000 + 1, at % 97);
    let instance = read(format!("Job,Machine,Time\n{}", (0..10_000).map(row).collect::<String>()));
    assert_eq!(
        (instance.times().dim(), instance.job_times(1)),
        ((2000, 5), &[1, 61, 24, 84, 47][..])
    );
}

#[test]
fn a_job_shop_with_a_row_for_each_job_is_not_taken_for_a_line() {
    for [saw, oven] in [["1", "2"], ["Saw", "Oven"]] {
        let text = |second: [&str; 2]| {
            format!(
                "Job,Machine,Time,Machine,Time\nOak,{saw},25,{oven},40\nAsh,{},50,{},20\n",
                second[0], second[1]
            )
        };
        assert_eq!(times(&read(text([saw, oven]))), [[25, 40], [50, 20]]);
        refuses(Reader::new(), text([oven, saw]), "different routes");
    }
    let routed = "Job,Route,Saw,Oven\nOak,Saw > Oven,25,40\nAsh,Oven > Saw,50,20\n";
    warns(Reader::new(), routed, "the route \"Oven > Saw\"");
    assert_eq!(times(&read_with(Reader::new().ignore("Route"), routed)), [[25, 40], [50, 20]]);
    let backwards = routed.replace("Saw > Oven", "Oven > Saw");
    assert_eq!(times(&read_with(Reader::new().machines("Oven,Saw"), backwards))[0], [40, 25]);
}
