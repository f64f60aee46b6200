//! From a planner's workbook to the timetable for the floor.

use pfsp_plan::{InputFile, Output, Plan, Setting, Settings};

fn main() -> anyhow::Result<()> {
    let mut settings = Settings::default();
    settings.set(Setting::Objectives, "makespan,weighted-tardiness")?;
    settings.set(Setting::Start, "2027-01-08 09:00")?;
    settings.set(Setting::Hours, "Mon-Fri 08:00-16:00")?;

    // `InputFile::open("plan.xlsx")` takes a workbook of your own.
    let workbook = InputFile::new("plan.xlsx", pfsp_io::template_xlsx()?);
    let plan = Plan::read(workbook, &settings)?;
    plan.doubts().iter().for_each(|doubt| eprintln!("warning: {doubt}"));

    let timetable = plan.solve()?.output(Output::TimetableCsv)?;
    print!("{}", String::from_utf8(timetable)?);
    Ok(())
}
